#include "reductions/src/ranking/answer.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "reductions/src/ranking/solver/check.hpp"

namespace fairset::ranking {

Answer finish(const Problem& problem, Answer answer) {
  if (answer.status == Status::infeasible) answer.bound = -std::numeric_limits<double>::infinity();
  const bool has_gaps = std::ranges::count(answer.ranking, nobody) > 0;
  if (answer.status != Status::optimal) answer.bound = std::min(answer.bound, plain_bound(problem, has_gaps));
  if (!answer.has_answer()) return answer;
  if (!is_well_formed(problem, answer.ranking) || (has_gaps && answer.algorithm != "greedy") ||
      (answer.status != Status::relaxed && !violations(problem, answer.ranking).empty())) {
    throw std::logic_error("internal error: a ranking breaks a rule");
  }
  answer.objective = objective(problem, answer.ranking);
  if (answer.status == Status::feasible && !has_gaps && answer.objective >= answer.bound)
    answer.status = Status::optimal;
  answer.bound = answer.status == Status::optimal ? answer.objective : std::max(answer.bound, answer.objective);
  if (answer.status == Status::optimal && answer.algorithm != "greedy") answer.guarantee = 1;
  return answer;
}

}  // namespace fairset::ranking
