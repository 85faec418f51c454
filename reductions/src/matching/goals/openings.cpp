#include "reductions/src/matching/goals/openings.hpp"

#include <algorithm>
#include <cmath>

#include "core/src/methods/greedy.hpp"
#include "core/src/prices/ascent.hpp"
#include "core/src/prices/rounding.hpp"
#include "reductions/src/matching/goals/face.hpp"

namespace fairset::matching {
namespace {

/// In the blend, which only guides a heuristic, each of the first levels counts so many times the next.
constexpr double blend_ratio = 3;
constexpr std::size_t blended_levels = 3;
constexpr int opening_sweeps = 200;

std::vector<double> blend(const Ladder& ladder) {
  std::vector<double> weights(ladder.graph().vertex_count());
  for (const Level& level : std::span(ladder.levels()).first(std::min(blended_levels, ladder.levels().size()))) {
    double largest = 0;
    for (const Level::Term& term : level.terms) largest = std::max(largest, term.weight);
    if (largest == 0) largest = 1;
    for (double& weight : weights) weight *= blend_ratio;
    for (const Level::Term& term : level.terms) weights[term.vertex] += std::max(-blend_ratio, term.weight / largest);
  }
  return weights;
}

}  // namespace

std::vector<VertexId> close_small_platforms(const Model& model, std::span<const VertexId> vertices) {
  const Hypergraph& graph = model.graph();
  const std::vector<int> loads = model.count_partners(vertices, platform_side);
  std::vector<bool> is_small(loads.size());
  for (const Model::Switch& one : model.switches()) is_small[one.platform] = loads[one.platform] < one.size;
  std::vector<bool> chosen(graph.vertex_count());
  std::vector<VertexId> kept;
  for (VertexId vertex : vertices) {
    if (!model.is_pair(vertex)) continue;
    chosen[vertex] = true;
    if (!is_small[model.member(platform_side, vertex)]) kept.push_back(vertex);
  }
  std::vector<VertexId> others;
  for (VertexId vertex : IdRange<VertexId>(model.problem().pair_count())) {
    if (!chosen[vertex] && graph.weight(vertex) > 0) others.push_back(vertex);
  }
  std::ranges::stable_sort(others, std::greater<>(), [&](VertexId vertex) { return graph.weight(vertex); });
  return model.with_switches(take_in_order(graph, others, model.with_switches(kept)));
}

std::vector<VertexId> choose_openings(const Ladder& ladder, const Options& options) {
  const Model& model = ladder.model();
  const Stop stop(options);
  Face face(ladder.graph());
  face.propagate();
  const Remainder open = face.remainder(blend(ladder), model.graph().vertex_count());
  Incumbent incumbent(open.graph, options, stop);
  Ascent ascent(incumbent);
  ascent.run_to(opening_sweeps);
  const std::vector<VertexId> rounded =
      round_gradually(open.graph, ascent.lagrangian(), opening_sweeps, options.seed, stop);
  return close_small_platforms(model, face.lift(open, std::span<const VertexId>(rounded)));
}

}  // namespace fairset::matching
