// Branch and bound. Sparse problems are presolved and split at every node; small or dense ones are searched as bits.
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

/// Whether the problem is small enough for the memory and stack that a search above `floor` takes.
bool can_branch(const Graph& graph, double floor);
bool can_branch(const Hypergraph& graph, double floor);

/// The optimum of a connected problem if it weighs more than `floor`, and otherwise nothing. If the budget ends first,
/// the best such solution that was found. The problem stands for `share` of the tree.
std::optional<Selection> branch(const Graph& graph, double floor, Tree& tree, double share = 1);
std::optional<Selection> branch(const Hypergraph& graph, double floor, Tree& tree, double share = 1);

/// The same for any graph that fits an adjacency matrix.
std::optional<Selection> branch_on_bits(const Graph& graph, double floor, Tree& tree, double share = 1);

inline constexpr std::size_t most_sparse_vertices = 256;
/// The same for a graph of equal weights, and from 1 to `most_sparse_vertices` vertices. It is fast at a low degree.
std::optional<Selection> branch_on_sparse(const Graph& graph, double floor, Tree& tree, double share = 1);

/// The same for a hitting set. It is fast where a better solution can leave out only a few vertices.
std::optional<Selection> branch_on_cover(const Hypergraph& graph, double floor, Tree& tree, double share = 1);

}  // namespace fairset::searching
