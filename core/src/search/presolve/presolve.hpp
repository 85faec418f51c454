// Exact reductions: optimum(problem) = optimum(reduced problem) + what is added to the trail's offset.
// Both give up where they find too little for their work, and at the stop; the result is exact all the same.
#pragma once

#include "core/src/search/budget.hpp"
#include "core/src/search/presolve/trail.hpp"

namespace fairset::searching {

/// Heavy, simplicial, unconfined and twin vertices, funnels and folds.
Graph presolve(const Graph& graph, Trail& trail, const Stop& stop);

/// Replaces neighbourhoods by cliques of new vertices, wherever that leads to a smaller graph.
Graph apply_structions(const Graph& graph, Trail& trail, Budget& budget);

/// Slack and implied hyperedges, and dominated vertices.
Hypergraph presolve(const Hypergraph& graph, Trail& trail, const Stop& stop);

/// What `presolve` does with a hitting set: the same by faster rules, and folds.
Hypergraph presolve_hitting_set(const Hypergraph& graph, Trail& trail, const Stop& stop);

}  // namespace fairset::searching
