#include "reductions/src/ranking/solver/check.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <unordered_map>

namespace fairset::ranking {
namespace {

std::vector<double> largest(std::vector<double> numbers, int count) {
  std::ranges::partial_sort(numbers, numbers.begin() + count, std::greater());
  numbers.resize(count);
  return numbers;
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
  double sum = 0;
  for (int position = 0; position < problem.top; ++position) {
    if (ranking[position] != nobody) sum += problem.value(ranking[position], position);
  }
  return sum;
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
      }
      violation.total += excess;
    }
    if (violation.total > 0) found.push_back(violation);
  }
  std::ranges::stable_sort(found, {}, &RankViolation::prefix);
  return found;
}

double plain_bound(const Problem& problem, bool may_be_empty) {
  std::vector<double> best(problem.top, -infinity);
  if (problem.values.empty()) {
    std::ranges::transform(largest(problem.scores, problem.top), problem.weights, best.begin(), std::multiplies());
  }
  for (std::size_t at = 0; at < problem.values.size(); ++at) {
    best[at % problem.top] = std::max(best[at % problem.top], problem.values[at]);
  }
  double sum = 0;
  for (double value : best) sum += may_be_empty ? std::max(0.0, value) : value;
  return sum;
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
  std::vector<std::vector<double>> charges(problem.groups.size());
  for (const RankPrices::Limit& limit : prices.limits) {
    if (!group_named.contains(limit.group) || limit.prefix < 1 || limit.prefix > prices.positions.size()) return plain;
    std::vector<double>& charge = charges[group_named[limit.group]];
    charge.resize(problem.top);
    charge[limit.prefix - 1] += limit.price;
    magnitude += std::abs(limit.price) * static_cast<double>(limit.prefix);
  }
  const auto rules = rules_by_group(problem, problem.rules);
  for (std::size_t group = 0; group < charges.size(); ++group) {
    std::vector<double>& charge = charges[group];
    if (charge.empty()) continue;
    const Limits limits = limits_of(rules[group], problem.top);
    for (int at = 0; at < problem.top; ++at) add(charge[at] * (charge[at] > 0 ? limits.high[at] : limits.low[at]));
    std::partial_sum(charge.rbegin(), charge.rend(), charge.rbegin());  // a position is in every longer prefix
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
