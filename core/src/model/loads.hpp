#pragma once

#include <span>
#include <vector>

#include "fairset/hypergraph.hpp"

namespace fairset {

/// Calls `visit` for every hyperedge that contains `vertex`, ancestors included.
template <class Visit>
void for_each_edge(const Hypergraph& graph, VertexId vertex, Visit visit) {
  for (EdgeId listed : graph.edges_of(vertex)) {
    for (std::optional<EdgeId> edge = listed; edge; edge = graph.parent(*edge)) visit(*edge);
  }
}

/// The room left in each hyperedge as vertices come and go. A vertex is given as all the hyperedges that contain
/// it, so this also serves where they are not known in advance.
class Loads {
 public:
  Loads() = default;
  explicit Loads(const Hypergraph& graph) : room_(graph.edge_count()) {
    for (EdgeId edge : graph.edges()) room_[edge] = graph.capacity(edge);
  }

  EdgeId add_edge(int capacity) {
    room_.push_back(capacity);
    return EdgeId(room_.size() - 1);
  }

  /// Capacity minus load; negative when overfull.
  int room(EdgeId edge) const { return room_[edge]; }
  bool fits(std::span<const EdgeId> edges) const {
    for (EdgeId edge : edges) {
      if (room_[edge] <= 0) return false;
    }
    return true;
  }
  void add(std::span<const EdgeId> edges) {
    for (EdgeId edge : edges) --room_[edge];
  }
  void remove(std::span<const EdgeId> edges) {
    for (EdgeId edge : edges) ++room_[edge];
  }

 private:
  std::vector<int> room_;
};

}  // namespace fairset
