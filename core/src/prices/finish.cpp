#include "core/src/prices/finish.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/src/methods/exact.hpp"
#include "core/src/methods/flow.hpp"
#include "core/src/model/check.hpp"
#include "core/src/model/laminar.hpp"
#include "core/src/model/part.hpp"

namespace fairset {
namespace {

constexpr double nothing_better = -std::numeric_limits<double>::infinity();
constexpr int pivots_per_effort = 3;
/// With less room than this, a better answer is unlikely, and more sweeps can neither find one nor rule it out.
constexpr double little_room = 0.1;
constexpr int effort_in_little_room = 4;
/// Covers the rounding of a sum of doubles, as a share of each partial sum.
constexpr double rounding_share = 2 * std::numeric_limits<double>::epsilon();
/// From this many sweeps, a round that leaves this share of the gap is stalled; up to this size, an instance is small.
constexpr int least_stalled_sweeps = 200;
constexpr double stalled_gap_share = 0.9;
constexpr std::int64_t most_searched_at_once = 20'000;

}  // namespace

std::int64_t FinishEffort::after_round(const Incumbent& incumbent, int sweeps, std::int64_t per_sweep) {
  const double gap = incumbent.bound() - incumbent.objective();
  const double last_gap = std::exchange(last_gap_, gap);
  const auto size = static_cast<std::int64_t>(incumbent.graph().vertex_count());
  const bool is_stalled =
      sweeps >= least_stalled_sweeps && incumbent.has_solution() && gap > stalled_gap_share * last_gap;
  return std::max(per_sweep * sweeps, is_stalled && size <= most_searched_at_once ? size : 0);
}

void finish_exactly(Incumbent& incumbent, std::int64_t effort) {
  if (incumbent.done()) return;
  const Hypergraph& graph = incumbent.graph();
  std::vector<double> prices = incumbent.prices();
  prices.resize(graph.edge_count());
  const double bound = price_bound(graph, prices);
  const double room = bound - incumbent.target() + rounding_share * (std::abs(bound) + std::abs(incumbent.target()));

  std::vector<VertexId> solution;
  Cut cut{{}, all_edges(graph)};
  for (VertexId vertex : graph.vertices()) {
    double profit = graph.weight(vertex);
    double partial_sums = 0;
    for (EdgeId edge : graph.edges_of(vertex)) partial_sums += std::abs(profit -= prices[edge]);
    if (std::abs(profit) <= room + rounding_share * partial_sums) {
      cut.vertices.push_back(vertex);
    } else if (profit > 0) {
      solution.push_back(vertex);
    }
  }
  if (incumbent.integral() && room < little_room) effort *= effort_in_little_room;
  if (std::ssize(cut.vertices) > effort) return;

  const std::vector<int> taken = count_loads(graph, solution);
  for (EdgeId edge : graph.edges()) {
    if (taken[edge] > graph.capacity(edge)) return incumbent.offer_bound(nothing_better);
  }
  cut.taken = taken;
  const Part part = extract(graph, std::move(cut));
  const double fixed_weight = total_weight(graph, solution);

  Options options = incumbent.stop().for_subproblem(incumbent.options());
  options.gap = 0;
  Incumbent inner(part.graph, options, incumbent.stop());
  inner.want_at_least(incumbent.target() - fixed_weight, incumbent.resolution());
  if (const auto sides = find_laminarity(part.graph).sides) {
    solve_as_flow(inner, *sides);
  } else {
    solve_exactly(inner, {.pivots = pivots_per_effort * effort});
  }
  if (inner.has_solution()) {
    part.lift(inner.solution(), solution);
    incumbent.offer(solution);
  }
  // The part's tolerance may be wider than that of the whole, where weights of both signs cancel.
  const bool is_coarser = !inner.integral() && inner.has_solution() && inner.resolution() > incumbent.resolution();
  const double inner_bound = is_coarser ? std::max(inner.bound(), inner.target()) : inner.bound();
  incumbent.offer_bound(inner.proven() && !is_coarser ? nothing_better : fixed_weight + inner_bound);
}

}  // namespace fairset
