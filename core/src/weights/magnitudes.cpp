#include "core/src/weights/magnitudes.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

namespace fairset {
namespace {

/// One tier is at least this many times the next.
constexpr double separation = 1000;
/// A weight is at most this many steps of its tier.
constexpr double most_steps = 1e9;
/// Past this, a step itself could overflow.
constexpr double largest_with_steps = 1e300;
/// Every method copes with weights of up to this many units as they are.
constexpr double few_units = 1e5;
/// A milder weight is an ordinary cost, however small the others are.
constexpr double mildest_penalty = -9999;

/// Magnitudes with no wide gap between them.
struct Cluster {
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
};

/// The clusters of the magnitudes that are not 0, ascending.
std::vector<Cluster> find_clusters(std::span<const double> weights) {
  constexpr int fraction_bits = std::numeric_limits<double>::digits - 1;
  std::vector<Cluster> binades(2 * std::numeric_limits<double>::max_exponent);
  for (const double weight : weights) {
    if (weight == 0) continue;
    const double size = std::abs(weight);
    Cluster& binade = binades[std::bit_cast<std::uint64_t>(size) >> fraction_bits];
    binade = {std::min(binade.least, size), std::max(binade.most, size)};
  }
  std::vector<Cluster> clusters;
  for (const Cluster& binade : binades) {
    if (binade.most == 0) continue;
    if (clusters.empty() || binade.least >= separation * clusters.back().most) clusters.push_back(binade);
    clusters.back().most = binade.most;
  }
  return clusters;
}

bool lies_on_steps(std::span<const double> weights, double step) {
  return std::ranges::all_of(weights, [step](double weight) {
    const double steps = weight / step;
    return std::abs(steps - std::rint(steps)) <= 1 / separation;
  });
}

}  // namespace

std::optional<double> least_penalty(std::span<const double> weights) {
  if (std::ranges::none_of(weights, [](double weight) { return weight <= mildest_penalty; })) return std::nullopt;
  const std::vector<Cluster> clusters = find_clusters(weights);
  const bool has_zero = std::ranges::find(weights, 0.0) != weights.end();
  const auto lowest = std::find_if(clusters.begin() + (has_zero && clusters.size() == 1 ? 0 : 1), clusters.end(),
                                   [](const Cluster& cluster) { return -cluster.least <= mildest_penalty; });
  if (lowest == clusters.end()) return std::nullopt;
  std::optional<double> mildest;
  for (const double weight : weights) {
    if (weight <= -lowest->least && (!mildest || weight > *mildest)) mildest = weight;
  }
  return mildest;
}

std::optional<double> find_tier_step(std::span<const double> weights) {
  const std::vector<Cluster> clusters = find_clusters(weights);
  if (clusters.empty() || clusters.back().most > largest_with_steps) return std::nullopt;
  const Cluster& top = clusters.back();
  const double finest = std::max(top.most / most_steps, std::numeric_limits<double>::min());
  // Starting above the largest lets 999,999 count as a million.
  for (double power = std::floor(std::log10(2 * top.most)); std::pow(10.0, power) >= finest; --power) {
    if (lies_on_steps(weights, std::pow(10.0, power))) return std::pow(10.0, power);
  }
  if (top.least >= finest && lies_on_steps(weights, top.least)) return top.least;
  return std::nullopt;
}

bool is_uneven(std::span<const double> weights, const WeightGrid& grid) {
  if (least_penalty(weights)) return true;
  const double small = few_units * grid.to_weight(1);
  if (grid.exact() && std::ranges::all_of(weights, [&](double weight) { return std::abs(weight) <= small; })) {
    return false;
  }
  // A step that is just the unit of the grid leaves nothing for a second tier.
  const auto step = find_tier_step(weights);
  return step && (!grid.exact() || *step > 2 * grid.to_weight(1));
}

bool is_uneven(std::span<const double> weights) { return is_uneven(weights, WeightGrid(weights)); }

}  // namespace fairset
