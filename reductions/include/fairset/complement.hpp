// Cliques and covers. A set is a clique exactly when it is independent in the complement graph, and a vertex cover or
// hitting set exactly when the other vertices are (weakly) independent.
#pragma once

#include <span>
#include <vector>

#include "fairset/hypergraph.hpp"
#include "fairset/solve.hpp"

#pragma GCC visibility push(default)
namespace fairset {

/// The graph that joins two vertices exactly when no hyperedge of capacity 1 holds both. Loops are dropped. Throws
/// InputError if some other hyperedge restricts the choice, as only a graph has a complement.
Hypergraph complement(const Hypergraph& graph);

/// The heaviest clique: solves complement(graph), but never builds that for a sparse graph. It returns no prices.
Result maximum_clique(const Hypergraph& graph, const Options& options = {});

/// The vertices that an ascending solution leaves out.
std::vector<VertexId> cover(const Hypergraph& graph, std::span<const VertexId> solution);

}  // namespace fairset
#pragma GCC visibility pop
