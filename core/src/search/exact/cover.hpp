// An independent set takes at most one vertex of a clique, so covering the weights with cliques gives a bound.
#pragma once

#include "core/src/search/budget.hpp"
#include "core/src/search/problem.hpp"

namespace fairset::searching {

/// A bound from one greedy pass: a cover by cliques, or prices on the hyperedges.
double greedy_bound(const Graph& graph);
double greedy_bound(const Hypergraph& graph);

/// Which hyperedges get their prices first: those whose vertices lie in few others, or those that use up the fewest
/// vertices for each that they leave out.
enum class Packing { least_crowded, thriftiest };
/// The hyperedges that can overflow, in that order.
std::vector<EdgeId> packing_order(const Hypergraph& graph, Packing packing);
std::vector<double> greedy_prices(const Hypergraph& graph, Packing packing = Packing::least_crowded);
/// What whole prices prove. Unlike price_bound, it need not allow for rounding.
double exact_bound(const Hypergraph& graph, std::span<const double> prices);

using Cliques = std::vector<std::vector<Vertex>>;

/// Disjoint cliques that hold every vertex. It looks ahead, and so finds the cliques that a graph was built from.
/// Nothing unless the graph is small, dense and of equal weights.
std::optional<Cliques> partition_into_cliques(const Graph& graph);

/// The same problem with maximal cliques for hyperedges, whose linear relaxation is far tighter than that of the
/// edges. Nothing if the budget ends first.
std::optional<Hypergraph> cover_edges(const Graph& graph, Budget& budget);

/// A problem as the hypergraph that relaxations and SAT solvers are given.
inline std::optional<Hypergraph> formulate(const Graph& graph, Budget& budget) { return cover_edges(graph, budget); }
inline std::optional<Hypergraph> formulate(const Hypergraph& graph, Budget&) { return graph; }

}  // namespace fairset::searching
