// The integer program over types (the paper's Theorem 6). Vertices of one weight in the same hyperedges are alike, so
// one integer variable counts how many of them are taken. A hyperedge nested in another gets a variable for its load.
#pragma once

#include <optional>

#include "core/src/incumbent.hpp"

namespace fairset {

/// Searches until the incumbent is done, or `node_limit` nodes of branch and cut are spent.
void solve_exactly(Incumbent& incumbent, std::optional<int> node_limit = {});

}  // namespace fairset
