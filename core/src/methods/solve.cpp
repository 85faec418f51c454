#include "fairset/solve.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

#include "core/src/methods/conflict.hpp"
#include "core/src/methods/engine.hpp"
#include "core/src/methods/even.hpp"
#include "core/src/methods/greedy.hpp"
#include "core/src/methods/methods.hpp"
#include "core/src/model/check.hpp"
#include "core/src/model/simplify.hpp"
#include "core/src/support/tolerance.hpp"
#include "core/src/weights/kept.hpp"
#include "core/src/weights/magnitudes.hpp"
#include "core/src/weights/uneven.hpp"
#include "fairset/error.hpp"

namespace fairset {
namespace {

void check_options(const Options& options) {
  check_algorithm(options.algorithm);
  if (!(options.time_limit >= 0)) throw InputError("the time limit must be 0 or more seconds");
  if (!(options.gap >= 0 && options.gap <= 1)) throw InputError("the gap limit must be from 0 to 1");
}

/// Adds the vertices of weight 0 that still fit, since nobody should be left out for no gain, and sorts.
std::vector<VertexId> complete(const Hypergraph& graph, std::vector<VertexId> solution) {
  std::vector<bool> chosen(graph.vertex_count());
  for (VertexId vertex : solution) chosen[vertex] = true;
  std::vector<VertexId> weightless;
  for (VertexId vertex : graph.vertices()) {
    if (graph.weight(vertex) == 0 && !chosen[vertex]) weightless.push_back(vertex);
  }
  if (!weightless.empty()) {
    for (VertexId vertex : take_in_order(graph, weightless, solution)) chosen[vertex] = true;
  }
  solution.clear();
  for (VertexId vertex : graph.vertices()) {
    if (chosen[vertex]) solution.push_back(vertex);
  }
  return solution;
}

/// Whether a run on an inexact grid has said all that there is to say.
bool is_final(const Result& result, const Useful& useful, const Options& options, const Stop& stop) {
  const double cancellation = cancellation_error(useful.weights);
  if (result.status == Status::infeasible || (result.status != Status::optimal && stop.reached())) return true;
  if (cancellation > (relative_tolerance - pruning_tolerance) / 2 * std::abs(result.objective)) return false;
  if (result.status == Status::optimal) return tolerance_applies(result.objective, useful.weights);
  return !seeks_optimum(options.algorithm) || (result.has_answer() && result.gap() <= options.gap);
}

/// A small instance is cheap to settle exactly, which matters where the tolerance could hide whole weights.
bool is_small_and_wide(std::span<const double> weights) {
  constexpr std::size_t few_weights = 200;
  constexpr double wide_range = 1e6;
  if (weights.size() > few_weights) return false;
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
  for (const double weight : weights) {
    if (weight != 0) least = std::min(least, std::abs(weight));
    most = std::max(most, std::abs(weight));
  }
  return most > wide_range * least;
}

using FirstAnswer = std::optional<std::span<const VertexId>>;

Result solve_at_any_range(const Hypergraph& graph, const Options& options, const Stop& stop, FirstAnswer start) {
  const Useful useful = find_useful(graph);
  if (is_uneven(useful.weights, useful.grid) || (!useful.grid.exact() && is_small_and_wide(useful.weights))) {
    return solve_unevenly(graph, options, stop, start);
  }
  Result result = solve_evenly(graph, useful, options, stop, {start, nullptr});
  if (useful.grid.exact()) return result;
  if (!is_final(result, useful, options, stop)) return solve_unevenly(graph, options, stop, start, &result);
  if (result.status == Status::feasible || result.status == Status::unknown) {
    result.bound = safe_bound(progress_of(result), cancellation_error(useful.weights));
  }
  return result;
}

Result checked(const Hypergraph& graph, Result result) {
  if (result.has_answer() && !is_feasible(graph, result.solution)) {
    throw std::logic_error("internal error: an answer breaks a quota");
  }
  return result;
}

Result find_answer(const Hypergraph& graph, const Options& options, const Stop& stop, FirstAnswer start = {}) {
  Result result = solve_at_any_range(graph, options, stop, start);
  price_closed_edges(graph, result.prices);
  if (result.has_answer()) result.solution = complete(graph, std::move(result.solution));
  return checked(graph, std::move(result));
}

Result answer_or_conflict(const Hypergraph& graph, const Options& options, FirstAnswer start) {
  check_options(options);
  const Stop stop(options);
  if (start && !is_feasible(graph, *start)) start.reset();
  Result result = find_answer(graph, options, stop, start);
  if (result.status != Status::infeasible) return result;

  Options trial = stop.for_subproblem(options);
  trial.algorithm = "auto";
  result.conflict = find_conflict(
      graph, stop, [&](const Hypergraph& part) { return find_answer(part, trial, stop).status == Status::infeasible; });
  return result;
}

}  // namespace

Result solve(const Hypergraph& graph, const Options& options) { return answer_or_conflict(graph, options, {}); }

Result solve_from(const Hypergraph& graph, const Options& options, std::span<const VertexId> start,
                  std::span<const std::vector<double>> kept) {
  if (kept.empty()) return answer_or_conflict(graph, options, start);
  check_options(options);
  if (!is_feasible(graph, start)) throw std::logic_error("internal error: an earlier answer breaks a quota");
  Result result = solve_keeping(graph, options, Stop(options), start, kept);
  std::ranges::sort(result.solution);
  return checked(graph, std::move(result));
}

}  // namespace fairset
