// Two hyperedges cross if they meet and neither contains the other; a family without crossings is laminar. The members
// of a laminar family that contain one vertex form a chain, and the paper's 1/Δ holds where Δ chains cover the
// hyperedges at every vertex. With two laminar families in all, the instance is a flow problem.
#pragma once

#include <optional>
#include <vector>

#include "fairset/hypergraph.hpp"

namespace fairset {

struct Laminarity {
  int delta = 1;  ///< Δ, at least 1
  /// If the hyperedges split into two laminar families: the family of each.
  std::optional<std::vector<bool>> sides;
};

/// Finds the structure of a flat hypergraph. Of a nested or very dense one it counts just the declared trees.
/// In a hurry it searches only a small hypergraph for hyperedges that contain others.
Laminarity find_laminarity(const Hypergraph& graph, bool in_a_hurry = false);

/// Sorts hyperedges so that each comes before those it contains.
void sort_outermost_first(const Hypergraph& graph, std::vector<EdgeId>& edges);

}  // namespace fairset
