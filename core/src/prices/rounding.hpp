#pragma once

#include <vector>

#include "core/src/prices/lagrangian.hpp"
#include "core/src/support/stop.hpp"

namespace fairset {

/// Rounds gradually: pushes x towards 0 and 1 ever harder over `sweeps` sweeps, takes vertices in the order of x, and
/// mends what floors it can. The result meets every capacity, but may still miss a floor.
std::vector<VertexId> round_gradually(const Hypergraph& graph, Lagrangian lagrangian, int sweeps, std::uint64_t seed,
                                      const Stop& stop);

}  // namespace fairset
