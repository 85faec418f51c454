// What any answer is held to. No solver is involved, so certificates are re-checked with this too.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "fairset/hypergraph.hpp"

namespace fairset {

/// |S ∩ e| for every hyperedge.
std::vector<int> count_loads(const Hypergraph& graph, std::span<const VertexId> solution);

/// |e| for every hyperedge, nested vertices included.
std::vector<int> edge_sizes(const Hypergraph& graph);

/// A hyperedge whose capacity or floor the solution breaks. The vertices must be distinct and in range.
std::optional<EdgeId> broken_edge(const Hypergraph& graph, std::span<const VertexId> solution);

/// Whether the vertices are in range and distinct, and break no hyperedge.
bool is_feasible(const Hypergraph& graph, std::span<const VertexId> solution);

double total_weight(const Hypergraph& graph, std::span<const VertexId> solution);

/// The bound that `prices` prove (see Result::prices), raised by the most that rounding errors can have lowered it.
/// Empty prices are all 0.
double price_bound(const Hypergraph& graph, std::span<const double> prices);
/// The same under other weights, one for each vertex. A weight of −∞ leaves its vertex out.
double price_bound(const Hypergraph& graph, std::span<const double> prices, std::span<const double> weights);

/// Whether these prices bound the instance below 0 even with every weight taken as 0, so that it has no solution.
bool proves_infeasible(const Hypergraph& graph, std::span<const double> prices);

}  // namespace fairset
