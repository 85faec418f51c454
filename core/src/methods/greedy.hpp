// The paper's algorithms. They honour capacities, but not floors.
#pragma once

#include <span>
#include <vector>

#include "fairset/hypergraph.hpp"

namespace fairset {

/// Extends `solution`, which must fit, by each vertex of `order` that still fits. The two must be disjoint.
std::vector<VertexId> take_in_order(const Hypergraph& graph, std::span<const VertexId> order,
                                    std::vector<VertexId> solution = {});

/// Takes the heaviest vertex that fits, the earlier of equals: at least 1/Δ of the optimum (Theorem 2).
std::vector<VertexId> heaviest_first(const Hypergraph& graph);

/// Takes vertices by ascending degree, which tries every threshold of Theorem 3 in one pass: with equal weights, at
/// least r/(4Δ) of the optimum, where Δ is the average degree and r = optimum / vertices.
std::vector<VertexId> lowest_degree_first(const Hypergraph& graph);

}  // namespace fairset
