#include "reductions/src/ranking/solver/solve.hpp"

namespace fairset::ranking {

Length longest_feasible(int most, const std::function<Problem(int top)>& problem_at, const Options& options,
                        const Stop& stop) {
  Length length;
  for (length.top = most; length.top > 0; --length.top) {
    const Answer answer = solve(problem_at(length.top), options, stop);
    if (answer.has_answer()) break;
    length.proven = length.proven && answer.status == Status::infeasible;
  }
  return length;
}

}  // namespace fairset::ranking
