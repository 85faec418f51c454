// A full hyperedge excludes its other vertices, and one that needs all it has left takes them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "fairset/hypergraph.hpp"

namespace fairset::floors {

/// For a flat hypergraph. Nothing follows from a change until `propagate` is called.
class Propagator {
 public:
  enum class State : std::uint8_t { open, taken, excluded };
  struct Limits {
    int room;  ///< for more vertices
    int need;  ///< of more vertices; may be negative
    int open;
  };

  explicit Propagator(const Hypergraph& graph) : graph_(graph), states_(graph.vertex_count(), State::open) {
    limits_.reserve(graph.edge_count());
    for (EdgeId edge : graph.edges()) {
      limits_.push_back({graph.capacity(edge), graph.floor(edge), static_cast<int>(graph.members(edge).size())});
      review(edge);
    }
  }

  State state(VertexId vertex) const { return states_[vertex]; }
  bool is_open(VertexId vertex) const { return states_[vertex] == State::open; }
  const Limits& limits(EdgeId edge) const { return limits_[edge]; }
  bool has_failed() const { return has_failed_; }
  bool has_changed() const { return has_changed_; }

  void fail() { has_failed_ = true; }

  void fill(EdgeId edge) {
    limits_[edge].need = limits_[edge].room;
    has_changed_ = true;
    review(edge);
  }

  void fix(VertexId vertex, State state) {
    states_[vertex] = state;
    has_changed_ = true;
    for (EdgeId edge : graph_.edges_of(vertex)) {
      Limits& limits = limits_[edge];
      --limits.open;
      if (state == State::taken) {
        --limits.room;
        --limits.need;
      }
      review(edge);
    }
  }

  void propagate() {
    while (!pending_.empty() && !has_failed_) {
      const EdgeId edge = pending_.back();
      pending_.pop_back();
      if (limits_[edge].open == 0) continue;
      const State state = limits_[edge].room == 0 ? State::excluded : State::taken;
      for (VertexId vertex : graph_.members(edge)) {
        if (is_open(vertex)) fix(vertex, state);
      }
    }
  }

 private:
  void review(EdgeId edge) {
    const Limits& limits = limits_[edge];
    if (limits.room < 0 || limits.need > std::min(limits.room, limits.open)) fail();
    if (limits.open > 0 && (limits.room == 0 || limits.need == limits.open)) pending_.push_back(edge);
  }

  const Hypergraph& graph_;
  std::vector<State> states_;
  std::vector<Limits> limits_;
  std::vector<EdgeId> pending_;
  bool has_failed_ = false;
  bool has_changed_ = false;
};

}  // namespace fairset::floors
