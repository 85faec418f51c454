#include "reductions/src/ranking/comparison.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/src/weights/recount.hpp"
#include "reductions/src/ranking/solver/check.hpp"

namespace fairset::ranking {
namespace {

/// Differences at several positions that cancel to this share of their size are a tie.
constexpr double cancelled = 1e-12;

/// Exchanges between unlike items are tried against the rules, at most this many for each row of the problem or in
/// all, so that the warning never costs more than the ranking.
constexpr std::size_t rows_for_each_trial = 20;
constexpr std::size_t fewest_trials = 8;
constexpr double most_trial_work = 2e7;

struct TieClass {
  CutTie tie;
  std::map<std::uint32_t, int> last_positions;  ///< by profile, as is the next
  std::map<std::uint32_t, Item> first_left_out;
};

/// Of the firm rules, and of the others.
std::pair<std::size_t, std::size_t> total_violations(const Problem& problem, std::span<const Item> ranking) {
  std::pair<std::size_t, std::size_t> totals;
  for (const RankViolation& broken : violations(problem, ranking, Among::firm)) totals.first += broken.total;
  for (const RankViolation& broken : violations(problem, ranking, Among::best_effort)) totals.second += broken.total;
  return totals;
}

/// Whether another item at a position would miss a limit on prefixes. `positions` are by group, before the exchange.
bool misses_a_limit(const Problem& problem, const std::vector<std::vector<int>>& positions, Item going, Item coming,
                    int position) {
  return std::ranges::any_of(problem.rules, [&](const Rule& rule) {
    const auto has = [&](Item item) {
      return static_cast<int>(std::ranges::count(problem.groups_of(item), rule.group));
    };
    const int change = has(coming) - has(going);
    if (rule.window > 0 || change != (rule.is_minimum ? -1 : 1)) return false;
    const std::vector<int>& members = positions[rule.group];
    auto entered = members.begin();
    for (int prefix = std::max(rule.first, position + 1); prefix <= rule.last; ++prefix) {
      while (entered != members.end() && *entered < prefix) ++entered;
      if (rule.excess(prefix, static_cast<int>(entered - members.begin()) + change) > 0) return true;
    }
    return false;
  });
}

bool can_exchange(const Problem& problem, const TieClass& tied, std::span<const Item> ranking, std::size_t& trials) {
  for (const auto& [profile, item] : tied.first_left_out) {
    if (tied.last_positions.contains(profile)) return true;
  }
  if (tied.first_left_out.empty() || trials == 0) return false;
  const auto before = total_violations(problem, ranking);
  const bool keeps_every_rule = before.first == 0 && before.second == 0;
  const std::vector<std::vector<int>> positions = positions_by_group(problem, ranking);
  std::vector<Item> changed(ranking.begin(), ranking.end());
  for (const auto& [profile, position] : tied.last_positions) {
    for (const auto& [other_profile, item] : tied.first_left_out) {
      if (trials == 0) return false;
      --trials;
      if (keeps_every_rule && misses_a_limit(problem, positions, ranking[position], item, position)) continue;
      changed[position] = item;
      if (total_violations(problem, changed) <= before) return true;
    }
    changed[position] = ranking[position];
  }
  return false;
}

}  // namespace

double advantage(const Problem& problem, std::span<const Item> first, std::span<const Item> second) {
  const auto worth = [&](Item item, int position) {
    if (item == nobody) return 0.0;
    return problem.values.empty() ? problem.scores[item] : problem.value(item, position);
  };
  double sum = 0;
  double size = 0;
  std::vector<double> terms;
  for (int position = 0; position < problem.top; ++position) {
    if (first[position] != second[position]) {
      terms.push_back(worth(first[position], position));
      terms.push_back(-worth(second[position], position));
    }
    // Positions of one weight are summed together, since an item that moves among them is worth the same.
    const double weight = problem.weights[position];
    if (terms.empty() || (position + 1 < problem.top && problem.weights[position + 1] == weight)) continue;
    const double difference = weight * (terms.size() == 2 ? terms[0] + terms[1] : exact_sum(terms));
    sum += difference;
    size += std::abs(difference);
    terms.clear();
  }
  return std::abs(sum) <= cancelled * size ? 0 : sum;
}

std::vector<CutTie> ties_at_cut(const Problem& problem, const TieOrder& order, std::span<const Item> ranking) {
  if (order.is_lottery() || !problem.values.empty() || ranking.size() == problem.size()) return {};
  using Key = std::pair<double, std::uint32_t>;
  const auto key_of = [&](Item item) { return Key(-problem.scores[item], order.class_of(problem.rows[item])); };
  std::vector<Key> keys;
  std::vector<bool> is_ranked(problem.size());
  for (Item item : ranking) {
    if (item == nobody) continue;
    is_ranked[item] = true;
    keys.push_back(key_of(item));
  }
  if (keys.empty()) return {};
  std::sort(keys.begin(), keys.end());

  std::map<Key, TieClass> classes;
  for (Item item = 0; item < problem.size(); ++item) {
    if (-problem.scores[item] > keys.back().first || is_ranked[item]) continue;
    if (!std::binary_search(keys.begin(), keys.end(), key_of(item))) continue;
    TieClass& tied = classes[key_of(item)];
    ++tied.tie.rows;
    tied.first_left_out.try_emplace(problem.profiles[item], item);
  }
  for (int position = 0; position < problem.top && !classes.empty(); ++position) {
    const Item item = ranking[position];
    const auto found = item == nobody ? classes.end() : classes.find(key_of(item));
    if (found == classes.end()) continue;
    TieClass& tied = found->second;
    tied.tie = {item, tied.tie.rows + 1, tied.tie.ranked + 1};
    tied.last_positions[problem.profiles[item]] = position;
  }

  const double trial_work = static_cast<double>(problem.rules.size() + 1) * problem.top;
  std::size_t trials = std::min(std::max(fewest_trials, problem.size() / rows_for_each_trial),
                                static_cast<std::size_t>(most_trial_work / trial_work) + 1);
  std::vector<CutTie> ties;
  for (auto entry = classes.rbegin(); entry != classes.rend(); ++entry) {  // the lowest are the likeliest
    if (can_exchange(problem, entry->second, ranking, trials)) ties.push_back(entry->second.tie);
  }
  std::ranges::reverse(ties);
  return ties;
}

}  // namespace fairset::ranking
