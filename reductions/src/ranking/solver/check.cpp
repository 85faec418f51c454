#include "reductions/src/ranking/solver/check.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>
#include <unordered_map>

#include "core/src/weights/recount.hpp"

namespace fairset::ranking {
namespace {

std::vector<double> largest(std::vector<double> numbers, int count) {
  std::ranges::partial_sort(numbers, numbers.begin() + count, std::greater());
  numbers.resize(count);
  return numbers;
}

/// Keeps what each addition rounds away as a further, smaller part of the sum, so that nothing is lost until the end.
double sum_without_loss(std::span<const double> terms) {
  std::vector<double> parts;
  for (double term : terms) {
    std::size_t kept = 0;
    for (double part : parts) {
      const double sum = term + part;
      const double lost = std::abs(term) < std::abs(part) ? term - (sum - part) : part - (sum - term);
      if (lost != 0) parts[kept++] = lost;
      term = sum;
    }
    parts.resize(kept);
    parts.push_back(term);
  }
  return std::accumulate(parts.begin(), parts.end(), 0.0);
}

/// What each position adds to the plain bound.
std::vector<double> best_values(const Problem& problem) {
  std::vector<double> best(problem.top, -infinity);
  if (problem.values.empty()) {
    std::ranges::transform(largest(problem.scores, problem.top), problem.weights, best.begin(), std::multiplies());
  }
  for (std::size_t at = 0; at < problem.values.size(); ++at) {
    best[at % problem.top] = std::max(best[at % problem.top], problem.values[at]);
  }
  return best;
}

/// The most members in the window of this length that ends at each position.
Limits window_limits(std::span<const Rule* const> rules, int top, std::size_t window) {
  Limits limits(top);
  for (const Rule* rule : rules) {
    if (static_cast<std::size_t>(rule->window) != window) continue;
    for (int& high : limits.high) high = std::min(high, rule->limit(rule->first));
  }
  return limits;
}

}  // namespace

Item item_of_row(const Problem& problem, std::size_t row) {
  const auto found = std::lower_bound(problem.rows.begin(), problem.rows.end(), row);
  return found != problem.rows.end() && *found == row ? static_cast<Item>(found - problem.rows.begin()) : nobody;
}

bool is_well_formed(const Problem& problem, std::span<const Item> ranking) {
  std::vector<bool> placed(problem.size());
  for (Item item : ranking) {
    if (item == nobody) continue;
    if (item >= problem.size() || placed[item]) return false;
    placed[item] = true;
  }
  return std::ssize(ranking) == problem.top;
}

double objective(const Problem& problem, std::span<const Item> ranking) {
  std::vector<double> terms;
  terms.reserve(problem.top);
  for (int position = 0; position < problem.top; ++position) {
    if (ranking[position] != nobody) terms.push_back(problem.value(ranking[position], position));
  }
  // With no discount the terms are the user's own decimals, and their sum should read as one.
  return problem.weights.back() == 1 ? exact_sum(terms) : sum_without_loss(terms);
}

double gain(const Problem& problem, std::span<const Item> from, std::span<const Item> to) {
  std::vector<double> terms;
  for (int position = 0; position < problem.top; ++position) {
    if (from[position] == to[position]) continue;
    terms.push_back(problem.value(to[position], position));
    terms.push_back(-problem.value(from[position], position));
  }
  return sum_without_loss(terms);
}

std::vector<std::vector<int>> positions_by_group(const Problem& problem, std::span<const Item> ranking) {
  std::vector<std::vector<int>> positions(problem.groups.size());
  for (int position = 0; position < problem.top; ++position) {
    if (ranking[position] == nobody) continue;
    for (std::uint32_t group : problem.groups_of(ranking[position])) positions[group].push_back(position);
  }
  return positions;
}

std::vector<RankViolation> violations(const Problem& problem, std::span<const Item> ranking, Among among) {
  const std::vector<std::vector<int>> positions = positions_by_group(problem, ranking);
  std::vector<RankViolation> found;
  for (const Rule& rule : problem.rules) {
    if (among != Among::all && rule.is_best_effort != (among == Among::best_effort)) continue;
    const std::vector<int>& members = positions[rule.group];
    if (rule.is_minimum ? rule.limit(rule.last) == 0 : members.empty()) continue;
    RankViolation violation;
    int entered = 0;
    int left = 0;
    for (int prefix = rule.first; prefix <= rule.last; ++prefix) {
      while (entered < std::ssize(members) && members[entered] < prefix) ++entered;
      while (left < entered && members[left] < rule.start(prefix)) ++left;
      const int count = entered - left;
      const int excess = rule.excess(prefix, count);
      if (excess > 0 && violation.total == 0) {
        violation = {rule.text, problem.groups[rule.group].name, static_cast<std::size_t>(prefix), count,
                     rule.limit(prefix)};
        violation.window = rule.window;
        violation.best_effort = rule.is_best_effort;
      }
      violation.total += excess;
    }
    if (violation.total > 0) found.push_back(violation);
  }
  std::ranges::stable_sort(found, {}, &RankViolation::prefix);
  return found;
}

double plain_bound(const Problem& problem, bool may_be_empty) {
  std::vector<double> best = best_values(problem);
  for (double& value : best) value = may_be_empty ? std::max(0.0, value) : value;
  return sum_without_loss(best);
}

bool reaches_plain_bound(const Problem& problem, std::span<const Item> ranking) {
  std::vector<double> terms = best_values(problem);
  for (int position = 0; position < problem.top; ++position)
    terms.push_back(-problem.value(ranking[position], position));
  return sum_without_loss(terms) <= 0;
}

double price_bound(const Problem& problem, const RankPrices& prices) {
  const double plain = plain_bound(problem);
  if (std::ssize(prices.positions) != problem.top) return plain;
  double bound = 0;
  double magnitude = 0;
  const auto add = [&](double term) {
    bound += term;
    magnitude += std::abs(term);
  };
  for (double price : prices.positions) add(price);

  std::unordered_map<std::string_view, std::size_t> group_named;
  for (std::size_t group = 0; group < problem.groups.size(); ++group) group_named[problem.groups[group].name] = group;
  std::map<std::pair<std::size_t, std::size_t>, std::vector<double>> by_band;  // by group and window
  for (const RankPrices::Limit& limit : prices.limits) {
    if (!group_named.contains(limit.group) || limit.prefix < 1 || limit.prefix > prices.positions.size()) return plain;
    std::vector<double>& own = by_band[{group_named[limit.group], limit.window}];
    own.resize(problem.top);
    own[limit.prefix - 1] += limit.price;
    magnitude += std::abs(limit.price) * static_cast<double>(limit.prefix);
  }
  const auto rules = rules_by_group(problem, problem.rules);
  std::vector<std::vector<double>> charges(problem.groups.size());
  for (auto& [band, own] : by_band) {
    const auto [group, window] = band;
    const Limits limits = window > 0 ? window_limits(rules[group], problem.top, window)
                                     : limits_of(rules[group], problem.top,
                                                 static_cast<int>(problem.size()) - problem.groups[group].size);
    for (int at = 0; at < problem.top; ++at) add(own[at] * (own[at] > 0 ? limits.high[at] : limits.low[at]));
    std::partial_sum(own.rbegin(), own.rend(), own.rbegin());  // a position is in every longer prefix
    charges[group].resize(problem.top);
    for (std::size_t at = 0; at < own.size(); ++at) {
      charges[group][at] += own[at] - (window > 0 && window < own.size() - at ? own[at + window] : 0);
    }
  }
  if (!(magnitude < 1e200)) return plain;

  std::vector<double> profits;
  for (Item item : shortlist(problem)) {
    std::vector<double> paid = prices.positions;
    for (std::uint32_t group : problem.groups_of(item)) {
      std::ranges::transform(charges[group], paid, paid.begin(), std::plus());
    }
    double profit = -infinity;
    for (int at = 0; at < problem.top; ++at) profit = std::max(profit, problem.value(item, at) - paid[at]);
    profits.push_back(profit);
  }
  for (double profit : largest(profits, problem.top)) add(profit);
  return std::min(plain, bound + magnitude * (problem.top + 16) * std::numeric_limits<double>::epsilon());
}

}  // namespace fairset::ranking
