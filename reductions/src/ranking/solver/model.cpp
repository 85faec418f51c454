#include "reductions/src/ranking/solver/model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <unordered_set>

#include "fairset/error.hpp"

namespace fairset::ranking {
namespace {

using GroupRules = std::vector<std::vector<const Rule*>>;

/// Bands × positions; each takes about 60 bytes in the search.
constexpr std::size_t most_limits = 30'000'000;

/// Numbers the profiles by the keys of their groups, as they are asked for.
class Merger {
 public:
  Merger(const Problem& problem, const std::vector<std::vector<std::uint32_t>>& keys_of_group)
      : problem_(problem), keys_of_group_(keys_of_group), numbers_(problem.profile_groups.size(), nobody) {}

  std::uint32_t number(Item item) {
    std::uint32_t& number = numbers_[problem_.profiles[item]];
    if (number == nobody) number = known_.try_emplace(keys(item), known_.size()).first->second;
    return number;
  }

  std::vector<std::uint32_t> keys(Item item) const {
    std::vector<std::uint32_t> keys{0};
    for (std::uint32_t group : problem_.groups_of(item)) {
      keys.insert(keys.end(), keys_of_group_[group].begin(), keys_of_group_[group].end());
    }
    return keys;
  }

 private:
  const Problem& problem_;
  const std::vector<std::vector<std::uint32_t>>& keys_of_group_;
  std::vector<std::uint32_t> numbers_;
  std::map<std::vector<std::uint32_t>, std::uint32_t> known_;
};

/// The groups of the column that has most of them, if it has more than `top`, that ask for no member and allow one.
std::vector<bool> find_light_groups(const Problem& problem, const GroupRules& rules, int top) {
  std::vector<bool> light(rules.size());
  std::map<int, int> count_by_column;
  for (std::size_t group = 0; group < rules.size(); ++group) {
    light[group] = problem.groups[group].exclusive && !rules[group].empty() &&
                   std::ranges::all_of(rules[group], [](const Rule* rule) {
                     return !rule->is_minimum && rule->limit(rule->first) >= 1;
                   });
    if (light[group]) ++count_by_column[problem.groups[group].column];
  }
  const auto most = std::ranges::max_element(count_by_column, {}, [](const auto& entry) { return entry.second; });
  for (std::size_t group = 0; group < rules.size(); ++group) {
    light[group] = light[group] && most->second > top && problem.groups[group].column == most->first;
  }
  return light;
}

/// Drops an item once `top` better ones differ from it only in their light groups, and are each in another (or none):
/// in any ranking that holds it, one of those is free to take its place.
std::vector<Item> drop_replaceable(const Problem& problem, std::span<const Item> candidates, const GroupRules& rules,
                                   int top) {
  const std::vector<bool> light = find_light_groups(problem, rules, top);
  if (!problem.values.empty() || std::ranges::count(light, true) == 0) return {candidates.begin(), candidates.end()};
  std::vector<std::vector<std::uint32_t>> keys(rules.size());
  for (std::uint32_t group = 0; group < rules.size(); ++group) {
    if (!rules[group].empty() && !light[group]) keys[group] = {group + 1};
  }
  Merger merger(problem, keys);
  std::vector<int> substitutes;
  std::unordered_set<std::uint64_t> seen;
  std::vector<Item> kept;
  for (Item item : candidates) {
    const std::uint64_t rest = merger.number(item);
    if (rest == substitutes.size()) substitutes.push_back(0);
    if (substitutes[rest] >= top) continue;
    kept.push_back(item);
    const auto groups = problem.groups_of(item);
    const auto own = std::ranges::find_if(groups, [&](std::uint32_t group) { return light[group]; });
    if (own == groups.end() || seen.insert(rest << 32 | *own).second) ++substitutes[rest];
  }
  return kept;
}

/// Adds the bands that these items can break, and returns those of each group.
std::vector<std::vector<std::uint32_t>> add_bands(Model& model, const Problem& problem, std::span<const Item> items,
                                                  const GroupRules& rules) {
  std::vector<int> members(rules.size());
  for (Item item : items) {
    for (std::uint32_t group : problem.groups_of(item)) ++members[group];
  }
  Band everyone{Limits(model.top)};
  everyone.low = everyone.high;
  model.bands.push_back(everyone);
  std::vector<std::vector<std::uint32_t>> bands_of_group(rules.size());
  std::map<int, std::vector<std::uint32_t>> families;
  for (std::uint32_t group = 0; group < rules.size(); ++group) {
    std::vector<std::uint32_t>& own = bands_of_group[group];
    for (const Rule* rule : rules[group]) {
      if (!rule->is_minimum && rule->limit(rule->first) >= members[group]) continue;
      if (own.empty() || model.is_soft()) {
        if (model.bands.size() * model.top > most_limits) {
          throw InputError(
              fmt::format("the rules set more than {} limits (groups × positions); lower --top, or limit "
                          "fewer groups",
                          most_limits));
        }
        own.push_back(static_cast<std::uint32_t>(model.bands.size()));
        model.bands.push_back({Limits(model.top), group});
      }
      model.bands.back().add(*rule);
    }
    if (own.empty() || model.is_soft()) continue;
    model.bands.back().close();
    if (problem.groups[group].exclusive && model.bands.back().low.back() > 0) {
      families[problem.groups[group].column].push_back(own.front());
    }
  }
  for (auto& [column, family] : families) {
    if (family.size() > 1) model.families.push_back(std::move(family));
  }
  return bands_of_group;
}

/// Puts the last score that plain sorting takes at 0, and the scores around it about 1 apart from end to end.
void choose_units(Model& model, const Problem& problem, std::span<const Item> items) {
  if (items.empty()) return;
  const auto score = [&](std::size_t rank) { return problem.scores[items[std::min(rank, items.size() - 1)]]; };
  model.shift = score(model.top - 1);
  const double range = score(0) - score(items.size());
  double spread = 0;
  for (std::size_t reach = 4 * std::size_t(model.top); spread == 0 && reach < 8 * items.size(); reach *= 2) {
    spread = score(model.top / 8) - score(reach);
  }
  model.scale = range == 0 ? 1 : spread == 0 ? range : std::max(spread, range * 1e-12);
}

}  // namespace

Model::Model(const Problem& problem, std::span<const Item> candidates, std::span<const Rule> rules, int length,
             Rules kind)
    : top(length),
      weights(problem.weights.begin(), problem.weights.begin() + length),
      total_weight(std::accumulate(weights.begin(), weights.end(), 0.0)),
      penalty(kind == Rules::soft ? 1 : infinity) {
  GroupRules binding = rules_by_group(problem, rules);
  for (auto& own : binding) std::erase_if(own, [&](const Rule* rule) { return !problem.can_bind(*rule, top); });
  const std::vector<Item> kept = drop_replaceable(problem, candidates, binding, top);
  const auto bands_of_group = add_bands(*this, problem, kept, binding);
  choose_units(*this, problem, kept);

  Merger merger(problem, bands_of_group);
  for (Item item : kept) {
    const std::uint32_t number = merger.number(item);
    if (number == types.size()) types.push_back({{}, {}, merger.keys(item)});
    Type& type = types[number];
    if (problem.values.empty() && std::ssize(type.items) == top) continue;
    type.items.push_back(item);
    type.scores.push_back((problem.scores[item] - shift) / scale);
    if (std::ssize(sorted) < top) sorted.push_back(number);
  }
}

void Model::forget_scores() {
  for (Type& type : types) std::ranges::fill(type.scores, 0);
  std::ranges::fill(weights, 1);
  total_weight = top;
  step = 1;
}

std::vector<Item> Model::items(const Sequence& sequence) const {
  std::vector<int> taken(types.size());
  std::vector<Item> ranking;
  for (std::uint32_t type : sequence) ranking.push_back(types[type].items[taken[type]++]);
  return ranking;
}

std::vector<std::vector<int>> Model::counts(const Sequence& sequence) const {
  std::vector<std::vector<int>> counts(bands.size(), std::vector<int>(top));
  for (int position = 0; position < top; ++position) {
    for (std::uint32_t band : types[sequence[position]].bands) counts[band][position] = 1;
  }
  for (std::vector<int>& count : counts) std::partial_sum(count.begin(), count.end(), count.begin());
  return counts;
}

std::int64_t Model::violation(const Sequence& sequence) const {
  const std::vector<std::vector<int>> count = counts(sequence);
  std::int64_t total = 0;
  for (std::size_t band = 0; band < bands.size(); ++band) {
    for (int at = 0; at < top; ++at) {
      total += std::max(0, bands[band].low[at] - count[band][at]) + std::max(0, count[band][at] - bands[band].high[at]);
    }
  }
  return total;
}

double Model::penalty_of(const Sequence& sequence) const {
  const std::int64_t broken = violation(sequence);
  return broken == 0 ? 0 : penalty * static_cast<double>(broken);
}

double Model::value(const Sequence& sequence) const {
  std::vector<int> taken(types.size());
  double sum = 0;
  for (int at = 0; at < top; ++at) sum += weights[at] * types[sequence[at]].scores[taken[sequence[at]]++];
  return sum - penalty_of(sequence);
}

}  // namespace fairset::ranking
