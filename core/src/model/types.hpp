// Vertices of one weight in the same hyperedges are alike, so one integer variable can count how many are taken.
#pragma once

#include <span>
#include <vector>

#include "core/src/mip/mip.hpp"
#include "fairset/hypergraph.hpp"

namespace fairset {

/// Vertices that are alike, grouped. Within a type, the earlier vertex is taken first.
struct VertexTypes {
  std::vector<VertexId> vertices;
  std::vector<std::size_t> starts;

  std::size_t size() const { return starts.size() - 1; }
  std::span<const VertexId> operator[](std::size_t type) const {
    return std::span(vertices).subspan(starts[type], starts[type + 1] - starts[type]);
  }
  /// So many vertices of each type, rounded to the nearest integer.
  std::vector<VertexId> take(std::span<const double> counts) const;
};

VertexTypes find_vertex_types(const Hypergraph& graph);

/// Column t is type t, and row e is hyperedge e; the loads of nested hyperedges add columns and rows after them.
mip::Program program_over_types(const Hypergraph& graph, const VertexTypes& types);

}  // namespace fairset
