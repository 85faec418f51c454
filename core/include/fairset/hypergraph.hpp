// The generalized maximum independent set problem (GMIS): choose the vertex set S of greatest weight with
//
//     floor(e) <= |S ∩ e| <= capacity(e)    for every hyperedge e.
//
// A hyperedge may be nested in a parent, which then contains its vertices without listing them. That declares a
// laminar family and stores it in linear memory. Laminar structure that is not declared is found by the engine.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#pragma GCC visibility push(default)
namespace fairset {

/// An index from 0 that reads as an integer but is never made from another kind of index by accident.
template <class Tag>
class Id {
 public:
  constexpr Id() = default;
  constexpr explicit Id(std::size_t index) : index_(static_cast<std::uint32_t>(index)) {}
  constexpr operator std::uint32_t() const { return index_; }

 private:
  std::uint32_t index_ = 0;
};
using VertexId = Id<struct VertexTag>;
using EdgeId = Id<struct EdgeTag>;

/// The ids 0 … size − 1, for range-based loops.
template <class Value>
class IdRange {
 public:
  struct Iterator {
    std::size_t index;
    Value operator*() const { return Value(index); }
    void operator++() { ++index; }
    bool operator==(const Iterator&) const = default;
  };
  explicit IdRange(std::size_t size) : size_(size) {}
  Iterator begin() const { return {0}; }
  Iterator end() const { return {size_}; }

 private:
  std::size_t size_;
};

/// The capacity of a hyperedge that has no upper limit.
inline constexpr int unlimited = std::numeric_limits<int>::max();

/// An immutable, valid instance. Make one with HypergraphBuilder.
class Hypergraph {
 public:
  std::size_t vertex_count() const { return weights_.size(); }
  std::size_t edge_count() const { return capacities_.size(); }
  std::size_t incidence_count() const { return members_.size(); }
  IdRange<VertexId> vertices() const { return IdRange<VertexId>(vertex_count()); }
  IdRange<EdgeId> edges() const { return IdRange<EdgeId>(edge_count()); }

  double weight(VertexId vertex) const { return weights_[vertex]; }
  int capacity(EdgeId edge) const { return capacities_[edge]; }
  int floor(EdgeId edge) const { return floors_.empty() ? 0 : floors_[edge]; }
  bool has_floors() const { return !floors_.empty(); }

  /// The vertices that a hyperedge lists itself, ascending; those of hyperedges nested in it are not repeated.
  std::span<const VertexId> members(EdgeId edge) const {
    return {members_.data() + member_starts_[edge], members_.data() + member_starts_[edge + 1]};
  }
  /// The hyperedges that list a vertex, ascending. Their ancestors contain it too.
  std::span<const EdgeId> edges_of(VertexId vertex) const {
    return {incident_.data() + incident_starts_[vertex], incident_.data() + incident_starts_[vertex + 1]};
  }
  /// The hyperedge that `edge` is nested in. Its id is the greater.
  std::optional<EdgeId> parent(EdgeId edge) const {
    if (parents_.empty() || parents_[edge] == edge) return std::nullopt;
    return parents_[edge];
  }
  bool is_nested() const { return !parents_.empty(); }

 private:
  friend class HypergraphBuilder;

  std::vector<double> weights_;
  std::vector<int> capacities_;
  std::vector<int> floors_;      // empty when all are 0
  std::vector<EdgeId> parents_;  // empty when nothing is nested; a root names itself
  std::vector<std::uint32_t> member_starts_{0};
  std::vector<VertexId> members_;
  std::vector<std::uint32_t> incident_starts_{0};
  std::vector<EdgeId> incident_;
};

/// Collects vertices and hyperedges. Every function throws InputError on an argument that is not valid.
class HypergraphBuilder {
 public:
  /// Adds a vertex, numbered from 0. The weight is any finite number.
  VertexId add_vertex(double weight = 1);

  /// Adds a hyperedge, numbered from 0. A repeated vertex counts once. A floor above the capacity is allowed, and
  /// makes the instance infeasible.
  EdgeId add_edge(std::span<const VertexId> members, int capacity, int floor = 0);
  EdgeId add_edge(std::initializer_list<VertexId> members, int capacity, int floor = 0) {
    return add_edge(std::span(members.begin(), members.size()), capacity, floor);
  }

  /// Makes `parent` contain `child`, which must have been added before it. A hyperedge has at most one parent, and
  /// each vertex is listed at most once in a tree of nested hyperedges.
  void nest(EdgeId child, EdgeId parent);

  /// Checks the whole and hands it over, leaving the builder empty.
  Hypergraph build();

 private:
  Hypergraph graph_;
};

}  // namespace fairset
#pragma GCC visibility pop
