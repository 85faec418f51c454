// What every solution of a hypergraph with floors has in common, as far as two cheap arguments show.
//
// One is propagation (see propagator.hpp).
//
// The other is counting: let some choices need d vertices in all, and let hyperedges with room for r cover their
// vertices. If r < d there is no solution. If r = d, each of those hyperedges is filled by them: a set with as many
// variables as values uses every value. Clause learning is very slow to find either fact by itself.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/src/floors/choices.hpp"
#include "core/src/model/part.hpp"

namespace fairset::floors {

class Tightened {
 public:
  /// The hypergraph must be flat, and outlive this.
  Tightened(const Hypergraph& whole, const Choices& choices);

  bool is_infeasible() const { return is_infeasible_; }
  /// The vertices that are still open, with the floors that counting implies.
  const Hypergraph& graph() const { return part_ ? part_->graph : whole_; }
  /// How many hyperedges counting has given a higher floor.
  std::size_t implied_floors() const { return implied_floors_; }

  /// A solution of `graph()` as one of the whole.
  std::vector<VertexId> lift(std::vector<VertexId> solution) const;
  /// The open ones among some vertices of the whole, as vertices of `graph()`.
  std::vector<VertexId> lower(std::span<const VertexId> vertices) const;

 private:
  const Hypergraph& whole_;
  bool is_infeasible_ = false;
  std::size_t implied_floors_ = 0;
  std::vector<VertexId> taken_;
  std::optional<Part> part_;  // absent if nothing was found
};

}  // namespace fairset::floors
