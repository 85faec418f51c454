// The longest ranking that the rules allow. A count of members that must be ranked gets harder to meet as the ranking
// gets shorter, so lengths are tried from the top down; but first, bisection rules out those that the other rules do.
#include <algorithm>

#include "reductions/src/ranking/search/completion.hpp"
#include "reductions/src/ranking/search/time_share.hpp"
#include "reductions/src/ranking/solver/conflict.hpp"
#include "reductions/src/ranking/solver/solve.hpp"

namespace fairset::ranking {
namespace {

/// One length may take this share of the time that is left.
constexpr double share_per_length = 0.5;
/// Once the time is up and this many lengths have been tried, ever more are skipped.
constexpr int lengths_tried_in_any_case = 20;

/// Whether every ranking that keeps the rule has prefixes that keep it as the rule of a shorter ranking.
bool survives_shortening(const Rule& rule) {
  if (rule.table || rule.varies_with_top) return false;
  return rule.amount.is_share() ? rule.first == 1 && rule.last > 1 : !rule.is_minimum;
}

/// No length below this can meet the counts that the rules ask for at any length; it is past `most` if none can.
int shortest_length(const Problem& of_one_position, int most) {
  int shortest = 1;
  for (const Rule& rule : of_one_position.rules) {
    if (rule.is_best_effort || !rule.is_minimum || rule.table || rule.varies_with_top || rule.amount.is_share())
      continue;
    shortest = std::max(shortest, rule.limit(1) > of_one_position.groups[rule.group].size ? most + 1 : rule.limit(1));
  }
  return shortest;
}

}  // namespace

Length longest_feasible(int most, const std::function<Problem(int top)>& problem_at, const Options& options,
                        const Stop& stop) {
  const auto attempt = [&](int top, bool only_surviving) {
    const Problem problem = problem_at(top);
    std::vector<Rule> rules = problem.rules;
    std::erase_if(
        rules, [&](const Rule& rule) { return rule.is_best_effort || (only_surviving && !survives_shortening(rule)); });
    if (is_overbooked(problem, rules, top)) return Completion{{}, true};
    Errand errand;
    errand.seed = options.seed;
    return complete(problem, Model(problem, shortlist(problem), rules, top), errand,
                    time_share(stop, options, share_per_length));
  };
  const Completion whole = attempt(most, false);
  if (!whole.sequence.empty()) return {most, true};

  const int shortest = shortest_length(problem_at(1), most);
  int ruled_out = most;
  for (int open = shortest - 1; open + 1 < ruled_out;) {
    const int top = (open + ruled_out) / 2;
    (attempt(top, true).is_impossible() ? ruled_out : open) = top;
  }
  bool proven = whole.proven || ruled_out < most;
  for (int top = ruled_out - 1, leap = 1; top >= shortest; top -= leap) {
    const Completion completion = attempt(top, false);
    if (!completion.sequence.empty()) return {top, proven};
    if (stop.reached() && ruled_out - top > lengths_tried_in_any_case) leap *= 2;
    proven = proven && completion.proven && leap == 1;
  }
  return {0, proven};
}

}  // namespace fairset::ranking
