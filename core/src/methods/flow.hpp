// Two laminar families as a circulation: flow runs from a hub down the forest of one family, across an arc for each
// vertex, and up the forest of the other back to the hub. The arc into or out of a hyperedge carries its load.
#pragma once

#include <vector>

#include "core/src/model/incumbent.hpp"

namespace fairset {

/// Solves a flat hypergraph exactly, floors included, unless it is stopped. `sides` comes from find_laminarity.
void solve_as_flow(Incumbent& incumbent, const std::vector<bool>& sides);

}  // namespace fairset
