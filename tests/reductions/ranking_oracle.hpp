// Random ranking problems under every kind of policy, and an enumeration that shares no code with the solver.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <string>
#include <vector>

#include "core/src/support/random.hpp"
#include "reductions/src/ranking/solver/solve.hpp"

namespace fairset::ranking::oracle {

using Order = std::vector<Item>;

inline Options patient(const std::string& algorithm = "auto") {
  Options options;
  options.algorithm = algorithm;
  options.threads = 1;
  options.time_limit = 1000;
  return options;
}

/// Rows with the same groups share a profile.
inline void add_row(Problem& problem, const std::vector<std::uint32_t>& groups, double score) {
  problem.rows.push_back(static_cast<Item>(problem.rows.size()));
  problem.scores.push_back(score);
  const auto profile = std::ranges::find(problem.profile_groups, groups) - problem.profile_groups.begin();
  if (profile == std::ssize(problem.profile_groups)) problem.profile_groups.push_back(groups);
  problem.profiles.push_back(static_cast<std::uint32_t>(profile));
  for (std::uint32_t group : groups) ++problem.groups[group].size;
}

struct Recipe {
  int rows = 7;
  int top = 5;
  Objective objective = Objective::sum;
  bool values = false;
  bool best_effort = true;
  bool minimums = true;
  bool flat = false;  ///< no discount, and limits on the whole only
};

/// One rule as a user would write it, which suits any length.
struct Policy {
  std::vector<std::uint32_t> groups;
  bool is_minimum = false;
  bool is_share = false;
  int amount = 0;
  int at = 0;
  int window = 0;
  bool is_strict = false;
  bool is_best_effort = false;
};

class Draw {
 public:
  Draw(std::uint64_t seed, const Recipe& recipe) : random(seed), recipe_(recipe) {
    size = random.between(recipe.rows / 2 + 1, recipe.rows);
    top = random.between(std::min(size, 2), std::min(size, recipe.top));
    discount = recipe.flat || recipe.values ? 0 : random.below(4);
    const int spread = std::array{1, 5, 1000}[random.below(3)];
    for (int item = 0; item < size; ++item) {
      std::vector<std::uint32_t>& own = groups_.emplace_back();
      for (std::size_t column = 0; column + 1 < starts.size(); ++column) {
        own.push_back(starts[column] + random.below(starts[column + 1] - starts[column]));
      }
      std::vector<double>& row = numbers.emplace_back();
      while (std::ssize(row) < (recipe.values ? top : 1)) row.push_back(random.between(-spread, spread));
      if (recipe.minimums && random.below(3 * size) == 0) included_.push_back(item);
    }
    ties_.resize(size);
    std::iota(ties_.begin(), ties_.end(), 0);
    random.shuffle(ties_);
    for (int count = random.between(1, 4); count > 0; --count) add_policy();
  }

  double weight(int at, int length) const {
    return std::array{1.0, 1 / std::log2(at + 2.0), 1.0 * (length - at) / length, std::pow(0.5, at)}[discount];
  }
  double worth(Item item, int at) const {
    return recipe_.values ? numbers[item][at] : numbers[item][0] * weight(at, top);
  }

  Problem problem(int length) const {
    Problem problem;
    problem.top = length;
    problem.objective = recipe_.objective;
    problem.tie_order = ties_;
    problem.columns = {"a", "b", "c"};
    for (int at = 0; at < length; ++at) problem.weights.push_back(weight(at, length));
    for (std::uint32_t group = 0; group < starts.back(); ++group) {
      const auto column = static_cast<int>(std::ranges::upper_bound(starts, group) - starts.begin()) - 1;
      problem.groups.push_back({"g" + std::to_string(group), 0, column, false, true});
    }
    for (int item = 0; item < size; ++item) {
      const std::vector<double>& row = numbers[item];
      add_row(problem, groups_[item], std::accumulate(row.begin(), row.end(), 0.0) / static_cast<double>(row.size()));
      if (recipe_.values) problem.values.insert(problem.values.end(), row.begin(), row.begin() + length);
    }
    for (int turn = 0; turn < std::ssize(policies); ++turn) {
      const Policy& policy = policies[turn];
      Rule rule{"rule " + std::to_string(turn),
                0,
                policy.is_minimum,
                policy.is_share ? Amount::share(policy.amount, 100) : Amount::count(policy.amount),
                first(policy, length),
                last(policy, length),
                nullptr};
      rule.window = policy.window;
      rule.rounds_strictly = policy.is_strict;
      rule.is_best_effort = policy.is_best_effort;
      rule.turn = turn;
      for (std::uint32_t group : policy.groups) {
        rule.group = group;
        problem.rules.push_back(rule);
      }
    }
    if (!included_.empty()) include(problem, included_, "included", "--include");
    return problem;
  }

  /// The violation of the firm rules and of the others.
  std::pair<int, int> violation(const Order& order) const {
    std::pair<int, int> total;
    const auto length = static_cast<int>(order.size());
    for (const Policy& policy : policies) {
      for (int prefix = first(policy, length); prefix <= last(policy, length); ++prefix) {
        (policy.is_best_effort ? total.second : total.first) += excess(policy, order, prefix, prefix);
      }
    }
    return total;
  }

  /// Visits every ranking of a length that holds the included items.
  void enumerate(int length, const std::function<void(const Order&)>& visit) const {
    Order all(size);
    std::iota(all.begin(), all.end(), 0);
    do {
      const Order order(all.begin(), all.begin() + length);
      std::reverse(all.begin() + length, all.end());
      if (std::ranges::all_of(included_, [&](Item item) { return std::ranges::count(order, item) > 0; })) visit(order);
    } while (std::next_permutation(all.begin(), all.end()));
  }

  /// The less, the better.
  std::vector<double> key(const Order& order) const {
    const auto [firm, other] = violation(order);
    std::vector<double> key{1.0 * firm, recipe_.objective == Objective::call ? 0.0 : other};
    if (recipe_.objective == Objective::sum) key.push_back(0);
    for (int at = 0; at < top; ++at) {
      if (recipe_.objective == Objective::sum) {
        key.back() -= worth(order[at], at);
        continue;
      }
      for (const Policy& policy : policies) {
        if (recipe_.objective != Objective::call || !policy.is_best_effort || at >= last(policy, top)) continue;
        if (policy.is_minimum && at + 1 < first(policy, top)) continue;
        key.push_back(excess(policy, order, at + 1, std::max(at + 1, first(policy, top))));
      }
      key.push_back(-numbers[order[at]][recipe_.values ? at : 0]);
      key.push_back(ties_[order[at]]);
    }
    return key;
  }

  /// Empty if the included items do not fit.
  Order best() const {
    Order best;
    std::vector<double> least{infinity};
    enumerate(top, [&](const Order& order) {
      if (std::vector<double> own = key(order); own < least) {
        least = std::move(own);
        best = order;
      }
    });
    return best;
  }

  Random random;
  int size = 0;
  int top = 0;
  std::uint32_t discount = 0;  ///< none, log, linear or geometric
  std::vector<std::vector<double>> numbers;
  std::vector<Policy> policies;

 private:
  static constexpr std::array<std::uint32_t, 4> starts{0, 2, 5, 12};  ///< each column's first group

  static int last(const Policy& policy, int length) { return policy.at > 0 ? std::min(policy.at, length) : length; }
  static int first(const Policy& policy, int length) {
    if (policy.window > 0) return std::min(policy.window, length);
    return policy.is_share && policy.at == 0 ? 1 : last(policy, length);
  }

  int excess(const Policy& policy, const Order& order, int prefix, int limit_of) const {
    const int rounding = policy.is_minimum == policy.is_strict ? 99 : 0;
    const int limit = policy.is_share ? (policy.amount * limit_of + rounding) / 100 : policy.amount;
    int total = 0;
    for (std::uint32_t group : policy.groups) {
      int count = 0;
      for (int at = policy.window > 0 ? std::max(0, prefix - policy.window) : 0; at < prefix; ++at) {
        count += order[at] == nobody ? 0 : static_cast<int>(std::ranges::count(groups_[order[at]], group));
      }
      total += std::max(0, policy.is_minimum ? limit - count : count - limit);
    }
    return total;
  }

  void add_policy() {
    Policy& policy = policies.emplace_back();
    const std::uint32_t column = random.below(3);
    const auto kinds = static_cast<int>(starts[column + 1] - starts[column]);
    const bool each = random.below(2) == 0;
    for (int kind = 0; kind < (each ? kinds : 1); ++kind) policy.groups.push_back(starts[column] + kind);
    policy.is_best_effort = recipe_.best_effort && random.below(3) == 0;
    if (!recipe_.flat && random.below(3) == 0) {
      policy.window = random.between(1, 4);
      policy.amount = random.between(each ? 1 : 0, policy.window / kinds + 1);
      return;
    }
    policy.is_minimum = recipe_.minimums && random.below(2) == 0;
    policy.is_share = !recipe_.flat && random.below(2) == 0;
    policy.is_strict = random.below(4) == 0;
    policy.at = !recipe_.flat && random.below(4) == 0 ? random.between(1, top) : 0;
    const int whole = policy.is_share ? 100 : policy.at > 0 ? policy.at : top;
    const int even = (whole + kinds - 1) / kinds;
    policy.amount = std::min(whole, policy.is_minimum ? random.between(even / 2, each ? even : even + whole / 4)
                                                      : random.between(each ? even : even / 2, even + whole / 4));
  }

  Recipe recipe_;
  std::vector<std::vector<std::uint32_t>> groups_;
  std::vector<std::uint32_t> ties_;
  std::vector<Item> included_;
};

}  // namespace fairset::ranking::oracle
