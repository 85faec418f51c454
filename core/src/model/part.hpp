#pragma once

#include <functional>
#include <span>
#include <vector>

#include "fairset/hypergraph.hpp"

namespace fairset {

/// A hypergraph cut out of a larger one, with the way back.
struct Part {
  Hypergraph graph;
  std::vector<VertexId> vertices;  ///< the id in the whole of each vertex
  std::vector<EdgeId> edges;       ///< the id in the whole of each hyperedge

  /// Appends a solution of the part to one of the whole.
  void lift(std::span<const VertexId> solution, std::vector<VertexId>& whole) const {
    for (VertexId vertex : solution) whole.push_back(vertices[vertex]);
  }
};

struct Cut {
  std::vector<VertexId> vertices;  ///< to keep, ascending
  std::vector<EdgeId> edges;       ///< to keep, ascending; all of them if the hypergraph is nested
  /// Optional: what vertices that are fixed in the solution take of each hyperedge. It must fit.
  std::span<const int> taken = {};
  std::function<double(double)> reweigh = nullptr;  ///< optional
  std::span<const double> weights = {};             ///< optional: a new weight for each vertex that is kept
};

/// Cuts a part out. From a flat hypergraph, hyperedges that can no longer bind are left out.
Part extract(const Hypergraph& whole, Cut cut);

std::vector<VertexId> all_vertices(const Hypergraph& graph);
std::vector<EdgeId> all_edges(const Hypergraph& graph);

/// The same instance, with the same ids, in which every hyperedge lists all its vertices.
Hypergraph flatten(const Hypergraph& graph);

}  // namespace fairset
