// Optimises one goal among the answers that keep earlier weighted goals g at the value g · s of a start s. For any
// multipliers M >= 0, such an answer has
//
//     w · x  <=  max (w + Σ M g) · x  −  Σ M g · s,
//
// so no side constraint is needed, and a flow stays a flow. A multiplier grows until the best answer keeps its goal.
#pragma once

#include <span>
#include <vector>

#include "core/src/support/stop.hpp"
#include "fairset/solve.hpp"

namespace fairset {

/// `start` must be feasible. The result is proven only if `start` is best in each kept goal, given those before it.
Result solve_keeping(const Hypergraph& graph, const Options& options, const Stop& stop, std::span<const VertexId> start,
                     std::span<const std::vector<double>> kept);

}  // namespace fairset
