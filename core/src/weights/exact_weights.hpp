// Weights as integers of any length. A weight is read as the decimal that a user would have typed: the shortest one
// that gives its double. A whole number of more than 15 digits is read as the double itself.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <cstdint>
#include <span>
#include <vector>

#include "fairset/hypergraph.hpp"

namespace fairset {

using Wide = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

Wide power_of_ten(int exponent);
/// The bits in its magnitude.
int bit_length(const Wide& number);
/// number × 2^shift, to the precision of a long double.
long double approximate(const Wide& number, int shift = 0);
/// The greatest integer that is at most number × 2^shift. The number must be finite.
Wide floor_of(double number, int shift = 0);
/// Rounds towards −∞. The divisor must be positive.
Wide floor_divide(const Wide& number, const Wide& divisor);
/// Not negative, and 0 only if all are 0.
Wide common_divisor(std::span<const Wide> numbers);

/// Equal weights are of one kind, so that the work on long integers is done once for each kind.
class ExactWeights {
 public:
  explicit ExactWeights(std::span<const double> weights);
  explicit ExactWeights(const Hypergraph& graph);

  std::uint32_t kind(std::size_t index) const { return kinds_[index]; }
  /// The weight of each kind, in units of 10^−decimals.
  const std::vector<Wide>& values() const { return values_; }
  int decimals() const { return decimals_; }

  /// Adds up `by_kind`, which may be the values or any other number for each kind.
  Wide total(std::span<const Wide> by_kind, std::span<const VertexId> solution) const;
  Wide total(std::span<const VertexId> solution) const { return total(values_, solution); }

  /// The double that is nearest to so many units.
  double nearest(const Wide& units) const;
  /// A double that is no less, and quick to find.
  double at_least(const Wide& units) const;
  long double to_weight(long double units) const { return units / units_per_weight_; }
  /// The most units that weigh no more than this finite number.
  Wide floor_units(double weight) const;

  /// These weights plus other × 10^power.
  ExactWeights plus(const ExactWeights& other, int power) const;

 private:
  ExactWeights() = default;
  void read(std::span<const double> weights);
  void set_decimals(int decimals);

  std::vector<std::uint32_t> kinds_;
  std::vector<Wide> values_;
  int decimals_ = 0;
  Wide one_ = 1;
  long double units_per_weight_ = 1;
};

}  // namespace fairset
