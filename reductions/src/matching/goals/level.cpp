#include "reductions/src/matching/goals/level.hpp"

#include <algorithm>
#include <cmath>

#include "core/src/methods/engine.hpp"
#include "core/src/methods/flow.hpp"
#include "core/src/model/laminar.hpp"
#include "core/src/prices/ascent.hpp"
#include "core/src/prices/finish.hpp"
#include "reductions/src/matching/goals/chase.hpp"

namespace fairset::matching {
namespace {

/// Up to this size the engine's exact search is quickest, and past this one a flow is slower than prices.
constexpr std::size_t few_level_vertices = 300;
constexpr std::size_t most_flow_vertices = 500'000;
constexpr int first_level_sweeps = 100;
constexpr int most_level_sweeps = 1 << 28;
/// For each sweep and vertex, the work of the chase; for each sweep, the vertices that an exact search may take on.
constexpr double chase_share = 0.5;
constexpr int searched_per_sweep = 8;
/// Sharpening ends when a stride leaves the bound this near to the objective, or lowers it by less than this.
constexpr double sharp_room = 0.01;
constexpr int sharpening_stride = 40;
constexpr int most_idle_strides = 3;
constexpr int least_sharpening_sweeps = 400;

void sharpen(Incumbent& incumbent, Ascent& ascent, int most_sweeps) {
  int idle_strides = 0;
  for (int spent = 0; spent < most_sweeps && idle_strides < most_idle_strides; spent += sharpening_stride) {
    const double before = incumbent.priced_bound();
    if (before - incumbent.objective() < sharp_room) return;
    ascent.carry_on(sharpening_stride);
    idle_strides = before - incumbent.priced_bound() < sharp_room ? idle_strides + 1 : 0;
  }
}

void pursue(Incumbent& incumbent, LevelHints hints) {
  const Hypergraph& graph = incumbent.graph();
  incumbent.offer_bound(hints.ceiling);
  Ascent ascent(incumbent);
  FinishEffort effort;
  int sweeps = first_level_sweeps;
  for (; sweeps < most_level_sweeps && !incumbent.done(); sweeps *= 2) {
    ascent.run_to(sweeps);
    if (incumbent.done()) break;
    const std::uint64_t seed = mix(incumbent.options().seed) + sweeps;
    std::vector<float> values = ascent.lagrangian().values();
    chase(incumbent, ascent.lagrangian().prices(), values,
          static_cast<std::int64_t>(chase_share * sweeps * static_cast<double>(graph.vertex_count())), seed);
    finish_exactly(incumbent, effort.after_round(incumbent, sweeps, searched_per_sweep));
  }
  if (hints.sharpens && incumbent.proven() && incumbent.objective() + 1 <= hints.ceiling)
    sharpen(incumbent, ascent, std::max(sweeps, least_sharpening_sweeps));
}

}  // namespace

Result solve_level(const Hypergraph& graph, std::span<const VertexId> start, const Options& options, LevelHints hints) {
  const bool is_free = options.algorithm == "auto" || options.algorithm == "flow";
  const auto sides = is_free ? find_laminarity(graph).sides : std::nullopt;
  if (!sides && (options.algorithm != "auto" || graph.vertex_count() <= few_level_vertices)) {
    return solve_from(graph, options, start);
  }
  const Stop stop(options);
  Incumbent incumbent(graph, options, stop);
  incumbent.offer(start);
  const bool is_flow = sides && graph.vertex_count() <= most_flow_vertices;
  is_flow ? solve_as_flow(incumbent, *sides) : pursue(incumbent, hints);

  Result result;
  result.algorithm = is_flow ? "flow" : "prices";
  result.bound = incumbent.bound();
  result.prices = incumbent.prices();
  if (!incumbent.has_solution()) {
    result.status = incumbent.proven() ? Status::infeasible : Status::unknown;
    return result;
  }
  result.status = incumbent.proven() ? Status::optimal : Status::feasible;
  result.objective = incumbent.objective();
  result.solution = incumbent.solution();
  return result;
}

}  // namespace fairset::matching
