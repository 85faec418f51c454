// The algorithms for one ranking problem.
#pragma once

#include "core/src/support/stop.hpp"
#include "reductions/src/ranking/answer.hpp"

namespace fairset::ranking {

/// Throws InputError if they are not valid for a ranking.
void check_options(const Options& options);

/// Every answer has been checked against the rules.
Answer solve(const Problem& problem, const Options& options, const Stop& stop);

/// The best ranking among those with the least total violation. The bound holds for rankings that break the rules no
/// more than this one does.
Answer solve_relaxed(const Problem& problem, const Options& options, const Stop& stop);

}  // namespace fairset::ranking
