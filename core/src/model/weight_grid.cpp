#include "core/src/model/weight_grid.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

namespace fairset {
namespace {

constexpr double relative_noise = 1e-15;
/// Below 10^−9, so that a tie-breaker of that size counts beside any weight that can hold it.
constexpr double most_noise = 4e-10;
/// Past so many units, noise would make too many numbers look whole.
constexpr double most_noisy_units = 1e12;
/// Up to here, a decimal times its denominator rounds to the right integer, noise and all.
constexpr double most_decimal_units = 4e14;
/// The largest power of ten that a double holds.
constexpr double finest_denominator = 1e22;
/// Where there is no grid, the largest weight becomes about 2 to this power.
constexpr int usual_exponent = 16;

bool is_whole(double weight, double denominator) {
  const double scaled = weight * denominator;
  const double whole = std::rint(scaled);
  if (whole == scaled && denominator == 1) return true;
  if (std::abs(scaled) < most_noisy_units)
    return std::abs(scaled - whole) <= printing_noise(weight) * denominator || whole / denominator == weight;
  return whole / denominator == weight;
}

std::vector<double> weights_of(const Hypergraph& graph) {
  std::vector<double> weights(graph.vertex_count());
  for (VertexId vertex : graph.vertices()) weights[vertex] = graph.weight(vertex);
  return weights;
}

}  // namespace

double printing_noise(double weight) { return std::min(relative_noise * std::abs(weight), most_noise); }

WeightGrid::WeightGrid(const Hypergraph& graph) : WeightGrid(weights_of(graph)) {}

WeightGrid::WeightGrid(std::span<const double> weights) {
  double largest = 0;
  double denominator = 1;
  for (const double weight : weights) {
    largest = std::max(largest, std::abs(weight));
    while (denominator <= finest_denominator && !is_whole(weight, denominator)) denominator *= 10;
  }
  exact_ =
      denominator <= finest_denominator && largest * denominator < (denominator == 1 ? 0x1p53 : most_decimal_units);
  if (exact_) {
    std::int64_t divisor = 0;
    double magnitude = 0;
    for (const double weight : weights) {
      const double whole = std::abs(std::rint(weight * denominator));
      if (divisor != 1) divisor = std::gcd(divisor, static_cast<std::int64_t>(whole));
      magnitude += whole;
    }
    multiple_ = static_cast<double>(std::max<std::int64_t>(divisor, 1));
    denominator_ = denominator;
    exact_ = magnitude / multiple_ < 0x1p52;
  }
  if (exact_) return;
  multiple_ = std::ldexp(1.0, std::max(std::ilogb(largest) - usual_exponent, -1000));
  denominator_ = 1;
}

double WeightGrid::to_units(double weight) const {
  if (exact_) return std::rint(weight * denominator_) / multiple_;
  const double units = weight / multiple_;
  return units == 0 && weight > 0 ? std::numeric_limits<double>::min() : units;
}

double WeightGrid::total(const Hypergraph& graph, std::span<const VertexId> solution) const {
  long double units = 0;
  for (VertexId vertex : solution) units += to_units(graph.weight(vertex));
  return to_weight(static_cast<double>(units));
}

double WeightGrid::round_down(double bound) const {
  if (!exact_) return bound;
  const double units = bound * denominator_ / multiple_;
  return to_weight(std::floor(units + std::min(0.5, 4 * relative_noise * std::abs(units))));
}

}  // namespace fairset
