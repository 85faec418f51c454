#include "reductions/src/ranking/order_check.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <vector>

#include "reductions/src/ranking/solver/check.hpp"

namespace fairset::ranking {
namespace {

/// Steps, of a rule at a prefix, after which a check leaves the rest unconfirmed.
constexpr double most_check_work = 2e8;

double work_of_recount(const Problem& problem) { return static_cast<double>(problem.rules.size() + 1) * problem.top; }

std::size_t best_effort_total(const Problem& problem, std::span<const Item> ranking) {
  std::size_t total = 0;
  for (const RankViolation& broken : violations(problem, ranking, Among::best_effort)) total += broken.total;
  return total;
}

/// Goes down a ranking, and sets each item against the best one left of every other profile.
class Replay {
 public:
  Replay(const Problem& problem, std::span<const Item> ranking)
      : problem_(problem),
        ranking_(ranking),
        positions_(problem.groups.size()),
        queues_(problem.profile_groups.size()),
        is_placed_(problem.size()),
        least_violation_(best_effort_total(problem, ranking)) {
    const std::vector<Item> items = shortlist(problem);
    for (auto item = items.rbegin(); item != items.rend(); ++item) queues_[problem.profiles[*item]].push_back(*item);
  }

  OrderCheck run() {
    OrderCheck check;
    // A merit order first breaks its best-effort rules least, which only 0 proves.
    bool is_proven = problem_.objective == Objective::call || least_violation_ == 0;
    for (int position = 0; position < problem_.top && work_ < most_check_work; ++position) {
      const Item chosen = ranking_[position];
      const Standing own = standing(chosen, position);
      work_ += static_cast<double>(queues_.size());
      for (std::vector<Item>& queue : queues_) {
        while (!queue.empty() && is_placed_[queue.back()]) queue.pop_back();
        if (queue.empty() || !is_rival(queue.back(), position, own)) continue;
        if (work_ < most_check_work && can_take_over(queue.back(), position))
          return {check.proven, queue.back(), position};
        is_proven = false;
      }
      check.proven += is_proven ? 1 : 0;
      is_placed_[chosen] = true;
      for (std::uint32_t group : problem_.groups_of(chosen)) positions_[group].push_back(position);
    }
    return check;
  }

 private:
  struct Standing {
    bool is_barred = false;
    std::map<int, int> by_turn;  ///< for a call: how far the best-effort rules are broken at the prefix
  };

  Standing standing(Item item, int position) {
    Standing result;
    const int prefix = position + 1;
    work_ += static_cast<double>(problem_.rules.size());
    for (const Rule& rule : problem_.rules) {
      if (prefix > rule.last) continue;
      // The rule's next prefix, with the positions up to it filled as suits the rule best.
      const int end = std::max(prefix, rule.first);
      const std::vector<int>& members = positions_[rule.group];
      const auto count = members.end() - std::ranges::lower_bound(members, rule.start(end)) +
                         (std::ranges::binary_search(problem_.groups_of(item), rule.group) ? 1 : 0);
      const int excess = rule.excess(end, static_cast<int>(count) + (rule.is_minimum ? end - prefix : 0));
      if (rule.is_best_effort && problem_.objective == Objective::call) {
        result.by_turn[rule.turn] += end == prefix || !rule.is_minimum ? excess : 0;
      } else if (excess > 0 && (!rule.is_best_effort || least_violation_ == 0)) {
        result.is_barred = true;
      }
    }
    return result;
  }

  bool is_rival(Item item, int position, const Standing& own) {
    const bool precedes = problem_.precedes(item, ranking_[position]);
    if (!precedes && std::ranges::all_of(own.by_turn, [](const auto& turn) { return turn.second == 0; })) return false;
    const Standing other = standing(item, position);
    return !other.is_barred && (other.by_turn == own.by_turn ? precedes : other.by_turn < own.by_turn);
  }

  /// Tries the item there in exchange for the one that it ousts, and with all after it moved down.
  bool can_take_over(Item item, int position) {
    const auto is_as_good = [&](const std::vector<Item>& changed) {
      work_ += work_of_recount(problem_);
      return violations(problem_, changed, Among::firm).empty() &&
             (problem_.objective == Objective::call || best_effort_total(problem_, changed) <= least_violation_);
    };
    std::vector<Item> exchanged(ranking_.begin(), ranking_.end());
    std::vector<Item> moved = exchanged;
    std::ranges::replace(exchanged, item, ranking_[position]);
    exchanged[position] = item;
    std::erase(moved, item);
    moved.insert(moved.begin() + position, item);
    moved.resize(ranking_.size());
    return is_as_good(exchanged) || is_as_good(moved);
  }

  const Problem& problem_;
  std::span<const Item> ranking_;
  std::vector<std::vector<int>> positions_;  ///< by group, so far
  std::vector<std::vector<Item>> queues_;    ///< by profile, the best last
  std::vector<bool> is_placed_;
  std::size_t least_violation_;
  double work_ = 0;
};

}  // namespace

OrderCheck check_order(const Problem& problem, std::span<const Item> ranking) {
  return problem.values.empty() ? Replay(problem, ranking).run() : OrderCheck();
}

Item find_addition(const Problem& longer, std::span<const Item> ranking) {
  const std::set<Item> ranked(ranking.begin(), ranking.end());
  std::vector<Item> extended(ranking.begin(), ranking.end());
  extended.push_back(nobody);
  std::vector<bool> is_tried(longer.profile_groups.size());
  double work = 0;
  for (Item item = 0; item < longer.size() && work < most_check_work; ++item) {
    if (is_tried[longer.profiles[item]] || ranked.contains(item)) continue;
    is_tried[longer.profiles[item]] = true;
    extended.back() = item;
    work += work_of_recount(longer);
    if (violations(longer, extended, Among::firm).empty()) return item;
  }
  return nobody;
}

}  // namespace fairset::ranking
