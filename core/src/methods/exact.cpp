#include "core/src/methods/exact.hpp"

#include <algorithm>
#include <cmath>

#include "core/src/mip/checked_search.hpp"
#include "core/src/mip/mip.hpp"
#include "core/src/model/check.hpp"
#include "core/src/model/types.hpp"

namespace fairset {
namespace {

/// Says whether the search ran to its end.
bool cut_and_branch(Incumbent& incumbent, const VertexTypes& types, const mip::Program& program,
                    const WorkLimits& limits) {
  const Hypergraph& graph = incumbent.graph();
  const double blur = mip::resolution(program);
  bool all_solutions_hold = true;
  // Cbc bounds only what reaches the target, and may overlook one step and misjudge another.
  const auto offer_bound = [&](double bound) {
    if (!all_solutions_hold) return;
    incumbent.offer_bound(blur <= incumbent.resolution() ? bound : std::max(bound, incumbent.target()) + 2 * blur);
  };

  mip::Search search;
  search.should_stop = [&] { return incumbent.done(); };
  search.target = incumbent.target();
  search.step = incumbent.integral() ? std::max(1.0, blur) : 0;
  search.node_limit = limits.nodes;
  search.pivot_limit = limits.pivots;
  search.on_solution = [&](std::span<const double> values) {
    const std::vector<VertexId> solution = types.take(values);
    if (!incumbent.offer(solution)) all_solutions_hold = all_solutions_hold && is_feasible(graph, solution);
  };
  search.on_bound = offer_bound;
  search.on_prices = [&](std::span<const double> prices) { incumbent.offer_prices(prices.first(graph.edge_count())); };
  if (!mip::branch_and_cut(program, search)) return false;
  offer_bound(incumbent.objective());
  return true;
}

void prove_with_checked_bounds(Incumbent& incumbent, const VertexTypes& types, const mip::Program& program,
                               const WorkLimits& limits) {
  mip::Referee referee;
  referee.should_stop = [&] { return incumbent.done(); };
  referee.node_limit = limits.nodes;
  referee.pivot_limit = limits.pivots;
  referee.on_candidate = [&](std::span<const double> values) { incumbent.offer(types.take(values)); };
  referee.needed = [&](std::span<const mip::Program::Column> columns) {
    long double needed = incumbent.target();
    for (const auto& column : columns) needed -= static_cast<long double>(column.objective) * column.lower;
    return needed;
  };
  if (mip::search_with_checked_bounds(program, referee)) incumbent.offer_bound(incumbent.objective());
}

}  // namespace

void solve_exactly(Incumbent& incumbent, const WorkLimits& limits) {
  if (incumbent.done()) return;
  const Hypergraph& graph = incumbent.graph();
  if (graph.vertex_count() == 0) {
    incumbent.offer({});
    return incumbent.offer_bound(incumbent.objective());
  }
  const VertexTypes types = find_vertex_types(graph);
  if (incumbent.done()) return;
  const mip::Program program = program_over_types(graph, types);
  if (cut_and_branch(incumbent, types, program, limits) && !incumbent.done()) {
    prove_with_checked_bounds(incumbent, types, program, limits);
  }
}

}  // namespace fairset
