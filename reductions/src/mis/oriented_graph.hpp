#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/src/support/stop.hpp"
#include "fairset/hypergraph.hpp"

namespace fairset {

/// Visits the vertices that share a hyperedge of capacity 1 with `vertex`, once for each such hyperedge.
template <class Visit>
void for_each_neighbour(const Hypergraph& graph, VertexId vertex, Visit visit) {
  for (EdgeId edge : graph.edges_of(vertex)) {
    if (graph.capacity(edge) != 1) continue;
    for (VertexId other : graph.members(edge)) {
      if (other != vertex) visit(other);
    }
  }
}

/// Orders the vertices by taking away one of least degree again and again, so that each has few later neighbours.
class OrientedGraph {
 public:
  OrientedGraph(const Hypergraph& graph, const Stop& stop);

  /// Lacks some vertices if time ran out.
  const std::vector<VertexId>& order() const { return order_; }
  std::span<const VertexId> later_neighbours(VertexId vertex) const {
    return {later_.data() + starts_[ranks_[vertex]], later_.data() + starts_[ranks_[vertex] + 1]};
  }

 private:
  static constexpr std::uint32_t unranked = UINT32_MAX;

  std::vector<std::uint32_t> ranks_;
  std::vector<VertexId> order_;
  std::vector<std::size_t> starts_{0};
  std::vector<VertexId> later_;
};

}  // namespace fairset
