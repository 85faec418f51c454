// Branch and bound. Sparse problems are presolved and split at every node; dense graphs are searched as bits.
#pragma once

#include "core/src/search/budget.hpp"
#include "core/src/search/problem.hpp"

namespace fairset::searching {

/// What the nodes of one search share.
struct Tree {
  Budget& budget;
  const Stop& stop;
  double explored = 0;  ///< a rough share of the tree that is done
};

/// Whether the problem is small enough for the memory and stack that branching takes.
bool can_branch(const Graph& graph);
bool can_branch(const Hypergraph& graph);

/// The optimum of a connected problem if it weighs more than `floor`, and otherwise nothing. If the budget ends first,
/// the best such solution that was found. The problem stands for `share` of the tree.
std::optional<Selection> branch(const Graph& graph, double floor, Tree& tree, double share = 1);
std::optional<Selection> branch(const Hypergraph& graph, double floor, Tree& tree, double share = 1);

/// The same for any graph that fits an adjacency matrix.
std::optional<Selection> branch_on_bits(const Graph& graph, double floor, Tree& tree, double share = 1);

}  // namespace fairset::searching
