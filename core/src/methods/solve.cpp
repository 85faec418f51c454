#include "fairset/solve.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "core/src/methods/conflict.hpp"
#include "core/src/methods/greedy.hpp"
#include "core/src/methods/methods.hpp"
#include "core/src/model/check.hpp"
#include "core/src/model/simplify.hpp"
#include "fairset/error.hpp"

namespace fairset {
namespace {

void check_options(const Options& options) {
  check_algorithm(options.algorithm);
  if (!(options.time_limit >= 0)) throw InputError("the time limit must be 0 or more seconds");
  if (!(options.gap >= 0 && options.gap <= 1)) throw InputError("the gap limit must be from 0 to 1");
}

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

Result infeasible(const std::string& algorithm) {
  Result result;
  result.status = Status::infeasible;
  result.algorithm = algorithm;
  result.bound = -std::numeric_limits<double>::infinity();
  return result;
}

Result find_answer(const Hypergraph& graph, const Options& options, const Stop& stop) {
  const Simplified simplified(graph, needs_flat_graph(options.algorithm), stop);
  if (impossible_edge(simplified.graph())) return infeasible(options.algorithm);
  Incumbent incumbent(simplified.graph(), in_units(options, simplified.grid()), stop);
  const Method method = run_algorithm(incumbent);
  if (incumbent.proven() && !incumbent.has_solution()) return infeasible(method.name);

  Result result;
  result.algorithm = method.name;
  result.bound = simplified.grid().to_weight(incumbent.bound());
  result.prices = simplified.lift_prices(incumbent.prices());
  if (!incumbent.has_solution()) return result;

  result.solution = complete(graph, simplified.lift_solution(incumbent.solution()));
  if (!is_feasible(graph, result.solution)) throw std::logic_error("internal error: an answer breaks a quota");
  result.status = incumbent.proven() ? Status::optimal : Status::feasible;
  result.objective = simplified.grid().total(graph, result.solution);
  result.guarantee = method.guarantee;
  if (result.status == Status::optimal) result.bound = result.objective;
  return result;
}

}  // namespace

Result solve(const Hypergraph& graph, const Options& options) {
  check_options(options);
  const Stop stop(options);
  Result result = find_answer(graph, options, stop);
  if (result.status != Status::infeasible) return result;

  Options trial = stop.for_subproblem(options);
  trial.algorithm = "auto";
  result.conflict = find_conflict(
      graph, stop, [&](const Hypergraph& part) { return find_answer(part, trial, stop).status == Status::infeasible; });
  return result;
}

}  // namespace fairset
