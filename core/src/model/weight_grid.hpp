#pragma once

#include <span>

#include "fairset/hypergraph.hpp"

namespace fairset {

/// How far a weight may lie from a decimal of up to 12 digits and still be read as that decimal: a few ulps, so that
/// 9 × 0.001 as another program prints it (0.009000000000000001) is still 0.009.
double printing_noise(double weight);

/// The unit in which the engine counts weight. Decimal weights are whole multiples of one unit, which makes their sums
/// exact, lets a bound be rounded down, and makes every method blind to their scale. Other weights get a power of two.
class WeightGrid {
 public:
  WeightGrid() = default;
  explicit WeightGrid(std::span<const double> weights);
  explicit WeightGrid(const Hypergraph& graph);

  /// Whether every weight is a whole number of units, and their magnitudes add up to less than 2^52.
  bool exact() const { return exact_; }
  bool is_identity() const { return exact_ && multiple_ == 1 && denominator_ == 1; }
  double to_units(double weight) const;
  double to_weight(double units) const { return units * multiple_ / denominator_; }

  /// The weight of a solution, free of the error that adding decimals in binary brings.
  double total(const Hypergraph& graph, std::span<const VertexId> solution) const;
  /// The greatest weight that a solution can have and not exceed `bound`.
  double round_down(double bound) const;

 private:
  bool exact_ = true;
  double multiple_ = 1;  // one unit is multiple_ / denominator_
  double denominator_ = 1;
};

}  // namespace fairset
