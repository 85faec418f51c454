#include "reductions/src/ranking/solver/problem.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <tuple>

namespace fairset::ranking {

int Rule::limit(int prefix) const {
  if (table) return (*table)[prefix - 1];
  constexpr std::int64_t beyond_any_table = 1'000'000'000;
  const bool rounds_down = is_minimum != rounds_strictly;
  return static_cast<int>(std::min(rounds_down ? amount.floor_of(prefix) : amount.ceil_of(prefix), beyond_any_table));
}

int Rule::excess(int prefix, int count) const {
  return std::max(0, is_minimum ? limit(prefix) - count : count - limit(prefix));
}

bool Problem::can_bind(const Rule& rule, int length) const {
  const int members = groups[rule.group].size;
  const int others = static_cast<int>(size()) - members;
  if (rule.is_minimum && rule.limit(rule.last) == 0) return false;
  if (!rule.is_minimum && rule.limit(rule.first) >= members) return false;
  if (rule.window > 0) return rule.limit(rule.first) < std::min(rule.window, length);
  for (int prefix = rule.first; prefix <= std::min(rule.last, length); ++prefix) {
    if (rule.excess(prefix, rule.is_minimum ? std::max(0, prefix - others) : std::min(prefix, members)) > 0)
      return true;
  }
  return false;
}

void include(Problem& problem, std::span<const Item> items, const std::string& group_name, const std::string& text) {
  const auto group = static_cast<std::uint32_t>(problem.groups.size());
  problem.groups.push_back({group_name, static_cast<int>(items.size())});
  problem.rules.push_back({text, group, true, Amount::count(std::ssize(items)), problem.top, problem.top, nullptr});
  problem.rules.back().is_inclusion = true;
  std::vector<std::uint32_t> twins(problem.profile_groups.size(), nobody);
  for (Item item : items) {
    std::uint32_t& twin = twins[problem.profiles[item]];
    if (twin == nobody) {
      twin = static_cast<std::uint32_t>(problem.profile_groups.size());
      problem.profile_groups.push_back(problem.profile_groups[problem.profiles[item]]);
      problem.profile_groups.back().push_back(group);
    }
    problem.profiles[item] = twin;
  }
}

Limits::Limits(int top) : low(top), high(top) { std::iota(high.begin(), high.end(), 1); }

void Limits::add(const Rule& rule) {
  if (rule.window > 0) {
    const int most = std::min(rule.limit(rule.first), rule.window);
    for (int at = 0; at < std::ssize(high); ++at) {
      high[at] = std::min(high[at], most + (at >= rule.window ? high[at - rule.window] : 0));
    }
    return;
  }
  for (int prefix = rule.first; prefix <= std::min<int>(rule.last, std::ssize(low)); ++prefix) {
    if (rule.is_minimum) {
      low[prefix - 1] = std::max(low[prefix - 1], rule.limit(prefix));
    } else {
      high[prefix - 1] = std::min(high[prefix - 1], rule.limit(prefix));
    }
  }
}

void Limits::close() {
  for (std::size_t at = 1; at < low.size(); ++at) {
    low[at] = std::max(low[at], low[at - 1]);
    high[at] = std::min(high[at], high[at - 1] + 1);
  }
  for (std::size_t at = low.size(); at-- > 1;) {
    low[at - 1] = std::max(low[at - 1], low[at] - 1);
    high[at - 1] = std::min(high[at - 1], high[at]);
  }
}

std::vector<std::vector<const Rule*>> rules_by_group(const Problem& problem, std::span<const Rule> rules) {
  std::vector<std::vector<const Rule*>> by_group(problem.groups.size());
  for (const Rule& rule : rules) by_group[rule.group].push_back(&rule);
  return by_group;
}

Limits limits_of(std::span<const Rule* const> rules, int top, int others) {
  Limits limits(top);
  for (const Rule* rule : rules) limits.add(*rule);
  limits.close();
  for (const Rule* rule : rules) {
    if (rule->window == 0) continue;
    limits.low.back() = std::max(limits.low.back(), top - others);
    for (int at = top - 1; at >= rule->window; --at) {
      int& earlier = limits.low[at - rule->window];
      earlier = std::max(earlier, limits.low[at] - rule->limit(rule->first));
    }
    limits.close();
  }
  return limits;
}

std::vector<Item> shortlist(const Problem& problem) {
  const auto precedes = [&](Item a, Item b) { return problem.precedes(a, b); };
  const std::size_t top = problem.values.empty() ? problem.top : problem.size();
  std::vector<std::vector<Item>> kept(problem.profile_groups.size());
  std::vector<double> to_beat(kept.size(), -std::numeric_limits<double>::infinity());
  std::vector<Item> last_kept(kept.size());
  const auto cut = [&](std::size_t profile) {
    std::vector<Item>& items = kept[profile];
    std::ranges::nth_element(items, items.begin() + top - 1, precedes);
    items.resize(top);
    to_beat[profile] = problem.scores[items.back()];
    last_kept[profile] = items.back();
  };
  for (Item item = 0; item < problem.size(); ++item) {
    const std::uint32_t profile = problem.profiles[item];
    if (problem.scores[item] < to_beat[profile]) continue;
    if (problem.scores[item] == to_beat[profile] && precedes(last_kept[profile], item)) continue;
    kept[profile].push_back(item);
    if (kept[profile].size() >= 2 * top) cut(profile);
  }
  std::vector<std::tuple<double, std::uint32_t, Item>> keyed;
  for (std::size_t profile = 0; profile < kept.size(); ++profile) {
    if (kept[profile].size() > top) cut(profile);
    for (Item item : kept[profile]) keyed.emplace_back(-problem.scores[item], problem.tie(item), item);
  }
  std::sort(keyed.begin(), keyed.end());
  std::vector<Item> items(keyed.size());
  std::ranges::transform(keyed, items.begin(), [](const auto& key) { return std::get<2>(key); });
  return items;
}

}  // namespace fairset::ranking
