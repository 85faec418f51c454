#include "reductions/src/ranking/solver/precision.hpp"

#include <cmath>

#include "core/src/support/tolerance.hpp"

namespace fairset::ranking {
namespace {

constexpr double finest_decimals = 1e15;
/// Up to here a double holds every whole number.
constexpr double most_units = 0x1p53;

/// Raises a power of ten until it makes the number whole. Returns whether one does.
bool fit_decimals(double number, double& denominator) {
  for (; denominator <= finest_decimals; denominator *= 10) {
    if (number == std::rint(number) || std::rint(number * denominator) / denominator == number) return true;
  }
  return false;
}

/// The weights' common denominator, or 0.
double weight_denominator(std::span<const double> weights) {
  const auto top = static_cast<double>(weights.size());
  bool is_linear = true;
  for (std::size_t at = 0; at < weights.size() && is_linear; ++at) {
    is_linear = weights[at] == (top - static_cast<double>(at)) / top;
  }
  if (is_linear) return top;
  double denominator = 1;
  for (double weight : weights) {
    if (!fit_decimals(weight, denominator)) return 0;
  }
  return denominator;
}

}  // namespace

double objective_unit(const Problem& problem, std::span<const Item> items) {
  const double of_weights = weight_denominator(problem.weights);
  if (of_weights == 0) return 0;
  double of_scores = 1;
  for (Item item : items) {
    if (!fit_decimals(problem.scores[item], of_scores)) return 0;
  }
  return 1 / (of_weights * of_scores);
}

double allowed_shortfall(double objective, double unit) {
  const double size = std::abs(objective);
  return size < unit * most_units ? unit / 2 : relative_tolerance * size;
}

}  // namespace fairset::ranking
