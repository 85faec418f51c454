// In a bipartite graph the heaviest independent set is the complement of a minimum cut. The linear relaxation of any
// graph is that problem on its bipartite double cover, and some optimum agrees with the relaxation wherever that is
// 0 or 1 (Nemhauser and Trotter).
#pragma once

#include "core/src/search/budget.hpp"
#include "core/src/search/presolve/trail.hpp"

namespace fairset::searching {

/// One side of the graph, if it is bipartite.
std::optional<Selection> find_side(const Graph& graph);

/// The heaviest independent set of a graph whose edges all leave `side`, with as much of that side as can be.
/// Nothing if the budget ends first.
std::optional<Selection> solve_bipartite(const Graph& graph, const Selection& side, Budget& budget);

/// Decides the vertices that the linear relaxation decides, and says whether there were any.
bool remove_crown(Graph& graph, Trail& trail, Budget& budget);

}  // namespace fairset::searching
