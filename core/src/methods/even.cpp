#include "core/src/methods/even.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/src/methods/conflict.hpp"
#include "core/src/methods/methods.hpp"
#include "core/src/support/tolerance.hpp"

namespace fairset {
namespace {

/// Covers the distance of a double from its decimal, printing noise and the rounding of sums, as a share of each
/// weight.
constexpr double reading_error = 0x1p-47;

/// The same options, with progress converted from units of the grid.
Options in_units(const Options& options, const WeightGrid& grid) {
  Options converted = options;
  if (!options.progress) return converted;
  converted.progress = [&](Progress progress) {
    if (progress.objective) progress.objective = grid.to_weight(*progress.objective);
    progress.bound = grid.to_weight(progress.bound);
    options.progress(progress);
  };
  return converted;
}

Result no_solution_exists(const std::string& algorithm) {
  Result result;
  result.status = Status::infeasible;
  result.algorithm = algorithm;
  result.bound = -std::numeric_limits<double>::infinity();
  return result;
}

}  // namespace

Result solve_evenly(const Hypergraph& graph, const Useful& useful, const Options& options, const Stop& stop,
                    const Start& start) {
  const Simplified simplified(graph, useful, needs_flat_graph(options.algorithm), stop);
  if (impossible_edge(simplified.graph())) return no_solution_exists(options.algorithm);
  Incumbent incumbent(simplified.graph(), in_units(options, simplified.grid()), stop);
  if (start.watcher) {
    incumbent.watch([&](std::span<const VertexId> solution) {
      start.watcher(simplified.lift_solution({solution.begin(), solution.end()}));
    });
  }
  if (start.solution) incumbent.offer(simplified.lower_solution(*start.solution));
  const Method method = run_algorithm(incumbent);
  if (incumbent.proven() && !incumbent.has_solution()) return no_solution_exists(method.name);

  Result result;
  result.algorithm = method.name;
  result.bound = simplified.grid().to_weight(incumbent.bound());
  result.prices = simplified.lift_prices(incumbent.prices());
  if (!incumbent.has_solution()) return result;

  result.solution = simplified.lift_solution(incumbent.solution());
  result.status = incumbent.proven() ? Status::optimal : Status::feasible;
  result.objective = simplified.grid().to_weight(incumbent.objective());
  result.guarantee = method.guarantee;
  if (result.status == Status::optimal) result.bound = result.objective;
  return result;
}

bool seeks_optimum(const std::string& algorithm) { return algorithm != "greedy" && algorithm != "degree"; }

// The magnitudes in a solution add up to its weight plus twice those of the one sign, whichever is less.
double cancellation_error(std::span<const double> weights) {
  double positive = 0;
  double negative = 0;
  for (const double weight : weights) (weight > 0 ? positive : negative) += std::abs(weight);
  return 2 * reading_error * std::min(positive, negative);
}

double safe_bound(const Progress& found, double cancellation) {
  double bound = found.bound;
  if (found.objective) bound = std::max(bound, *found.objective + pruning_tolerance * std::abs(*found.objective));
  return bound + reading_error * std::abs(bound) + cancellation;
}

}  // namespace fairset
