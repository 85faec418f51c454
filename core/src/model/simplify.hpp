#pragma once

#include <optional>

#include "core/src/model/part.hpp"
#include "core/src/model/weight_grid.hpp"
#include "core/src/support/stop.hpp"

namespace fairset {

/// The instance that the methods work on: weights in units of their grid, no vertex that no optimum needs, and no
/// hyperedge that cannot bind. It is flat unless nesting saves much memory.
class Simplified {
 public:
  Simplified(const Hypergraph& original, bool must_be_flat, const Stop& stop);

  const Hypergraph& graph() const { return part_ ? part_->graph : original_; }
  const WeightGrid& grid() const { return grid_; }

  std::vector<VertexId> lift_solution(std::vector<VertexId> solution) const;
  /// Prices that prove the same bound on the original.
  std::vector<double> lift_prices(std::vector<double> prices) const;

 private:
  const Hypergraph& original_;
  WeightGrid grid_;
  std::optional<Part> part_;  // absent if there is nothing to change
};

}  // namespace fairset
