// The algorithms for one ranking problem.
#pragma once

#include <functional>

#include "core/src/support/stop.hpp"
#include "reductions/src/ranking/answer.hpp"

namespace fairset::ranking {

/// Throws InputError if they are not valid for a ranking.
void check_options(const Options& options);

/// Every answer has been checked against the rules. It is `relaxed` if it breaks a best-effort rule, and `infeasible`
/// only if the firm rules conflict. Under the objectives merit and call the bound is infinite.
Answer solve(const Problem& problem, const Options& options, const Stop& stop);

/// The best ranking among those with the least total violation. The bound holds for rankings that break the rules no
/// more than this one does. The firm rules' violation counts first, and then that of the best-effort ones.
Answer solve_relaxed(const Problem& problem, const Options& options, const Stop& stop);

struct Length {
  int top = 0;         ///< 0 if none was found
  bool proven = true;  ///< that no greater one will do
};

/// The greatest length up to `most` at which the firm rules can hold. `problem_at` gives the problem of a length.
Length longest_feasible(int most, const std::function<Problem(int top)>& problem_at, const Options& options,
                        const Stop& stop);

}  // namespace fairset::ranking
