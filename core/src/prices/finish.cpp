#include "core/src/prices/finish.hpp"

#include "core/src/methods/exact.hpp"
#include "core/src/methods/flow.hpp"
#include "core/src/model/check.hpp"
#include "core/src/model/laminar.hpp"
#include "core/src/model/part.hpp"

namespace fairset {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr int pivots_per_effort = 3;

}  // namespace

void finish_exactly(Incumbent& incumbent, std::int64_t effort) {
  if (incumbent.done()) return;
  const Hypergraph& graph = incumbent.graph();
  std::vector<double> prices = incumbent.prices();
  prices.resize(graph.edge_count());
  const double bound = price_bound(graph, prices);
  const double room = bound - incumbent.target() + 1e-9 * (std::abs(bound) + 1);

  std::vector<VertexId> solution;
  Cut cut{{}, all_edges(graph)};
  for (VertexId vertex : graph.vertices()) {
    double profit = graph.weight(vertex);
    for (EdgeId edge : graph.edges_of(vertex)) profit -= prices[edge];
    if (profit > room) solution.push_back(vertex);
    if (std::abs(profit) <= room) cut.vertices.push_back(vertex);
  }
  // With so little room a better answer is unlikely, and more sweeps can neither find one nor rule it out.
  if (incumbent.integral() && room < 0.1) effort *= 4;
  if (std::ssize(cut.vertices) > effort) return;

  const std::vector<int> taken = count_loads(graph, solution);
  for (EdgeId edge : graph.edges()) {
    if (taken[edge] > graph.capacity(edge)) return incumbent.offer_bound(-infinity);  // nothing is better
  }
  cut.taken = taken;
  const Part part = extract(graph, std::move(cut));
  const double fixed_weight = total_weight(graph, solution);

  Options options = incumbent.stop().for_subproblem(incumbent.options());
  options.gap = 0;
  Incumbent inner(part.graph, options, incumbent.stop());
  inner.want_at_least(incumbent.target() - fixed_weight);
  if (const auto sides = find_laminarity(part.graph).sides) {
    solve_as_flow(inner, *sides);
  } else {
    solve_exactly(inner, {.pivots = pivots_per_effort * effort});
  }
  if (inner.has_solution()) {
    part.lift(inner.solution(), solution);
    incumbent.offer(solution);
  }
  incumbent.offer_bound(inner.proven() ? -infinity : fixed_weight + inner.bound());
}

}  // namespace fairset
