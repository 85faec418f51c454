// The engine's entry for the library's own reductions.
#pragma once

#include <span>
#include <vector>

#include "fairset/solve.hpp"

namespace fairset {

/// Like solve, with `start` as the first answer if it is feasible.
///
/// Each of `kept` is an earlier goal: a weight for each vertex, under which the answer must be worth as much as
/// `start`. Then `start` must be feasible, there are no prices, and a proof comes only if `start` is best in those
/// goals.
Result solve_from(const Hypergraph& graph, const Options& options, std::span<const VertexId> start,
                  std::span<const std::vector<double>> kept = {});

}  // namespace fairset
