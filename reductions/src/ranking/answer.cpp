#include "reductions/src/ranking/answer.hpp"

#include <algorithm>
#include <stdexcept>

#include "reductions/src/ranking/solver/check.hpp"

namespace fairset::ranking {
namespace {

/// Settles the status and bound of an answer whose aim is the sum.
void judge_sum(const Problem& problem, Answer& answer, bool has_gaps) {
  if (answer.status == Status::feasible && !has_gaps && reaches_plain_bound(problem, answer.ranking)) {
    answer.status = Status::optimal;
  }
  answer.bound = answer.status == Status::optimal ? answer.objective : std::max(answer.bound, answer.objective);
  if (answer.status == Status::optimal && answer.algorithm != "greedy") answer.guarantee = 1;
}

}  // namespace

Answer finish(const Problem& problem, Answer answer, bool may_break_firm_rules) {
  const bool is_sum = problem.objective == Objective::sum;
  const bool has_gaps = std::ranges::count(answer.ranking, nobody) > 0;
  if (answer.status == Status::infeasible) answer.bound = -infinity;
  if (is_sum && answer.status != Status::optimal) answer.bound = std::min(answer.bound, plain_bound(problem, has_gaps));
  if (!answer.has_answer()) return answer;
  if (!is_well_formed(problem, answer.ranking) || (has_gaps && answer.algorithm != "greedy")) {
    throw std::logic_error("internal error: a ranking is not well formed");
  }
  const bool is_relaxed = !violations(problem, answer.ranking).empty();
  if (is_relaxed && !may_break_firm_rules && !violations(problem, answer.ranking, Among::firm).empty()) {
    throw std::logic_error("internal error: a ranking breaks a rule");
  }
  answer.objective = objective(problem, answer.ranking);
  if (is_sum) judge_sum(problem, answer, has_gaps);
  if (is_relaxed) {
    answer.status = Status::relaxed;
    answer.guarantee.reset();
    answer.prices = {};
  }
  return answer;
}

}  // namespace fairset::ranking
