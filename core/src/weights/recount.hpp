// Sums and bounds that lose nothing to the range of the weights. No solver is involved.
#pragma once

#include <span>

#include "fairset/hypergraph.hpp"

namespace fairset {

/// Adds the weights as the decimals that they stand for, and rounds once.
double exact_sum(std::span<const double> weights);

struct Recounted {
  double objective = 0;
  double bound = 0;      ///< what the prices prove, rounded down to the unit of the weights
  bool optimal = false;  ///< whether that bound proves the solution optimal
  double tolerance = 0;  ///< by how much a bound may exceed this objective and still prove it; 0 where that is exact
};

/// The solution must be feasible, and is ignored by the bound. Empty prices are all 0.
Recounted recount(const Hypergraph& graph, std::span<const VertexId> solution, std::span<const double> prices);

}  // namespace fairset
