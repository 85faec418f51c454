#pragma once

#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "core/src/model/part.hpp"
#include "core/src/model/weight_grid.hpp"
#include "core/src/support/stop.hpp"

namespace fairset {

/// As a weight: the vertex may not be chosen.
inline constexpr double left_out = -std::numeric_limits<double>::infinity();

/// The vertices that no capacity of 0 forbids, and that bring weight or may help to meet a floor. Some optimum uses
/// only these, so the weights of the others have no say in the unit.
struct Useful {
  std::vector<VertexId> vertices;  ///< ascending
  std::vector<double> weights;     ///< of those vertices
  WeightGrid grid;
  bool has_own_weights = true;
};

/// `weights`, if given, has one for each vertex, and replaces the hypergraph's own.
Useful find_useful(const Hypergraph& graph, std::span<const double> weights = {});
std::vector<VertexId> useful_vertices(const Hypergraph& graph, std::span<const double> weights = {});

/// The instance that the methods work on: the useful vertices with weights in units of their grid, and no hyperedge
/// that cannot bind. It is flat unless nesting saves much memory.
class Simplified {
 public:
  Simplified(const Hypergraph& original, const Useful& useful, bool must_be_flat, const Stop& stop);

  const Hypergraph& graph() const { return part_ ? part_->graph : original_; }
  const WeightGrid& grid() const { return grid_; }

  /// What is left here of a solution of the original.
  std::vector<VertexId> lower_solution(std::span<const VertexId> solution) const;
  std::vector<VertexId> lift_solution(std::vector<VertexId> solution) const;
  /// Prices that prove the same bound on the useful vertices of the original.
  std::vector<double> lift_prices(std::vector<double> prices) const;

 private:
  const Hypergraph& original_;
  WeightGrid grid_;
  std::optional<Part> part_;  // absent if there is nothing to change
};

/// A capacity of 0 can be priced for free, so it takes on whatever profit its vertices have left.
void price_closed_edges(const Hypergraph& graph, std::vector<double>& prices);

}  // namespace fairset
