// The state of a search that may break hyperedges. Each has a weight, and the penalty is
//
//     Σ weight(e) · (how far the load of e is above its capacity or below its floor).
//
// For every vertex this keeps what taking it, and what dropping it, would add to the penalty.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/src/floors/work.hpp"
#include "fairset/hypergraph.hpp"

namespace fairset::floors {

/// Numbers below a limit, in no order, with insertion and removal in constant time.
class IndexSet {
 public:
  explicit IndexSet(std::size_t limit) : places_(limit, absent) {}

  const std::vector<std::uint32_t>& list() const { return list_; }
  void set(std::uint32_t index, bool present) {
    if (present == (places_[index] != absent)) return;
    if (present) {
      places_[index] = list_.size();
      list_.push_back(index);
      return;
    }
    places_[list_.back()] = places_[index];
    list_[places_[index]] = list_.back();
    list_.pop_back();
    places_[index] = absent;
  }

 private:
  static constexpr std::uint32_t absent = -1;
  std::vector<std::uint32_t> list_;
  std::vector<std::uint32_t> places_;
};

class Penalties {
 public:
  /// Starts with no vertex taken. The `exempt` hyperedges, which the caller keeps itself, never count.
  Penalties(const Hypergraph& graph, std::span<const EdgeId> exempt);

  const std::vector<std::uint32_t>& broken() const { return broken_.list(); }
  bool is_overfull(EdgeId edge) const { return edges_[edge].load > edges_[edge].capacity; }

  int cost_to_take(VertexId vertex) const {
    int cost = to_take_[vertex];
    for (EdgeId edge : wide_edges_of(vertex)) cost += edges_[edge].cost_to_take();
    return cost;
  }
  int cost_to_drop(VertexId vertex) const {
    int cost = to_drop_[vertex];
    for (EdgeId edge : wide_edges_of(vertex)) cost += edges_[edge].cost_to_drop();
    return cost;
  }
  /// By how much the two costs overstate an exchange, which leaves the hyperedges that hold both as they are.
  int shared_cost(VertexId dropped, VertexId taken) const;

  void take(VertexId vertex) { shift(vertex, 1); }
  void drop(VertexId vertex) { shift(vertex, -1); }
  void add_weight(EdgeId edge, int amount);
  /// Keeps this share of what each weight has above 1.
  void fade(double share);
  double mean_weight() const { return static_cast<double>(total_weight_) / static_cast<double>(edges_.size() + 1); }
  int top_weight() const { return top_weight_; }

  /// All that has been done so far.
  Work work() const { return work_; }
  /// Whether every cost equals a recount. For assertions.
  bool is_consistent() const;

 private:
  struct Edge {
    int load = 0;
    int capacity = unlimited;
    int floor = -1;  ///< −1 for none, so that emptying the hyperedge changes no cost
    int weight = 1;

    int cost_to_take() const { return weight * (int{load >= capacity} - int{load < floor}); }
    int cost_to_drop() const { return weight * (int{load <= floor} - int{load > capacity}); }
    bool is_broken() const { return load > capacity || load < floor; }
  };

  std::span<const EdgeId> wide_edges_of(VertexId vertex) const {
    if (wide_.empty()) return {};
    return {wide_.data() + wide_starts_[vertex], wide_.data() + wide_starts_[vertex + 1]};
  }
  void shift(VertexId vertex, int step);
  /// Adds to the costs of the vertices of a hyperedge that is not wide.
  Work spread(EdgeId edge, int take, int drop);

  const Hypergraph& graph_;
  std::vector<Edge> edges_;
  // The costs leave out wide hyperedges, which are quicker to look up when asked than to spread over their vertices.
  std::vector<int> to_take_;
  std::vector<int> to_drop_;
  std::vector<std::uint32_t> wide_starts_;
  std::vector<EdgeId> wide_;
  IndexSet broken_;
  std::int64_t total_weight_;
  int top_weight_ = 1;
  Work work_ = 0;
};

}  // namespace fairset::floors
