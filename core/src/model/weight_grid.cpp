#include "core/src/model/weight_grid.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fairset {
namespace {

// A few ulps, so that 9 × 0.001 as another program prints it (0.009000000000000001) is still 0.009.
constexpr double slack = 1e-15;
constexpr double finest_denominator = 1e12;

bool is_whole(double weight, double denominator) {
  const double scaled = weight * denominator;
  const double error = std::abs(scaled - std::rint(scaled));
  // Past 10^12, the slack would make too many numbers look whole.
  return (denominator == 1 && error == 0) || (std::abs(scaled) < 1e12 && error <= slack * std::abs(scaled));
}

}  // namespace

WeightGrid::WeightGrid(const Hypergraph& graph) {
  double largest = 0;
  double denominator = 1;
  for (VertexId vertex : graph.vertices()) {
    largest = std::max(largest, std::abs(graph.weight(vertex)));
    while (denominator <= finest_denominator && !is_whole(graph.weight(vertex), denominator)) denominator *= 10;
  }
  if (denominator <= finest_denominator && largest * denominator < 0x1p53) {
    std::int64_t divisor = 0;
    double magnitude = 0;
    for (VertexId vertex : graph.vertices()) {
      const double whole = std::abs(std::rint(graph.weight(vertex) * denominator));
      if (divisor != 1) divisor = std::gcd(divisor, static_cast<std::int64_t>(whole));
      magnitude += whole;
    }
    multiple_ = static_cast<double>(std::max<std::int64_t>(divisor, 1));
    denominator_ = denominator;
    exact_ = magnitude / multiple_ < 0x1p52;
  }
  if (exact_) return;
  multiple_ = std::ldexp(1.0, std::max(std::ilogb(largest) - 16, -1000));
  denominator_ = 1;
}

double WeightGrid::to_units(double weight) const {
  return (exact_ ? std::rint(weight * denominator_) : weight) / multiple_;
}

double WeightGrid::total(const Hypergraph& graph, std::span<const VertexId> solution) const {
  long double units = 0;
  for (VertexId vertex : solution) units += to_units(graph.weight(vertex));
  return to_weight(static_cast<double>(units));
}

double WeightGrid::round_down(double bound) const {
  if (!exact_) return bound;
  const double units = bound * denominator_ / multiple_;
  return to_weight(std::floor(units + std::min(0.5, 4 * slack * std::abs(units))));
}

}  // namespace fairset
