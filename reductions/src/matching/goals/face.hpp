// The solutions that keep what the earlier levels reached.
//
// Under prices y, a solution falls short of their bound by the profit of each vertex that it goes against, and by the
// price of each unit of slack. So a solution that reaches a value agrees with every profit, and fills every hyperedge
// with a price, above bound − value. With exact prices that is all it need do, and a flow problem stays one.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "fairset/hypergraph.hpp"
#include "reductions/src/matching/input/quota_rules.hpp"

namespace fairset::matching {

/// What is still open on a face, as a hypergraph of its own.
struct Remainder {
  struct Origin {
    EdgeId of_capacity;
    EdgeId of_floor;
  };

  Hypergraph graph;
  std::vector<VertexId> vertices;  ///< the id in the whole of each vertex
  std::vector<Origin> origins;     ///< of each hyperedge
  double fixed_weight = 0;         ///< of the vertices that are in every solution

  /// The vertices of a solution of the whole that are open here.
  std::vector<VertexId> restrict(std::span<const VertexId> solution) const;
  std::vector<double> restrict(std::span<const double> weights) const;
};

class Face {
 public:
  /// All the solutions of a flat hypergraph, which must outlive this.
  explicit Face(const Hypergraph& graph);

  void fix(VertexId vertex, bool is_taken);
  /// Narrows a hyperedge's limits.
  void limit(EdgeId edge, Limits limits);
  bool is_open(VertexId vertex) const { return states_[vertex] == State::open; }

  struct Bound {
    double value = 0;
    double error = 0;  ///< the most by which rounding has raised it
  };
  /// What prices on the whole prove; empty ones are all 0.
  Bound bound(std::span<const double> weights, std::span<const double> prices) const;
  /// Leaves out solutions that are worth less than `value`, as far as the prices show, and says whether that was all
  /// of them. The weights are whole.
  bool narrow(std::span<const double> weights, std::span<const double> prices, double value);
  /// Lets no vertex with a profit, and no load with a price, be worse than in a solution, which is ascending. That
  /// keeps the value, as far as what is below `noise` is truly 0, but may leave out other solutions that are as good.
  void freeze(std::span<const double> weights, std::span<const double> prices, std::span<const VertexId> solution,
              double noise);

  /// An open vertex from `first_spare` on that has no weight and one hyperedge is left out, and lowers the floor.
  Remainder remainder(std::span<const double> weights, std::size_t first_spare) const;
  /// A solution of the remainder, with the vertices that are fixed, but without those left out as spare.
  std::vector<VertexId> lift(const Remainder& remainder, std::span<const VertexId> solution) const;
  std::vector<double> lift(const Remainder& remainder, std::span<const double> prices) const;
  /// Fixes the vertices that the limits leave no choice about.
  void propagate();

 private:
  enum class State : std::uint8_t { open, taken, left };

  double profit(VertexId vertex, std::span<const double> weights, std::span<const double> prices) const;
  /// What the open vertices of a hyperedge must and may add.
  Limits open_limits(EdgeId edge) const;
  bool can_bind(EdgeId edge) const;

  const Hypergraph* graph_;
  std::vector<State> states_;
  std::vector<Limits> limits_;
  std::vector<int> taken_;  // of each hyperedge's vertices
  std::vector<int> open_;
};

}  // namespace fairset::matching
