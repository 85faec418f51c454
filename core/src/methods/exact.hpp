// The integer program over types (the paper's Theorem 6). Vertices of one weight in the same hyperedges are alike, so
// one integer variable counts how many of them are taken. A hyperedge nested in another gets a variable for its load.
#pragma once

#include <optional>

#include "core/src/model/incumbent.hpp"

namespace fairset {

/// Limits on the work of branch and cut. Unlike a time limit, they keep the answer repeatable.
struct WorkLimits {
  std::optional<int> nodes = {};
  std::optional<std::int64_t> pivots = {};
};

/// Searches until the incumbent is done, or a limit is reached. What branch and cut is too coarse to prove is left to
/// a search with checked bounds.
void solve_exactly(Incumbent& incumbent, const WorkLimits& limits = {});

}  // namespace fairset
