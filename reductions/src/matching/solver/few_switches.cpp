// A switch costs a hyperedge for each of its pairs, and most platforms are far above their minimum size anyway. So the
// goals are first solved without switches, and then with those of the platforms that came out small. Each such problem
// is a relaxation: what is proven of it holds for the whole, as soon as its answer has no platform too small.
#include <algorithm>

#include "core/src/support/stop.hpp"
#include "reductions/src/matching/goals/climb.hpp"
#include "reductions/src/matching/goals/openings.hpp"
#include "reductions/src/matching/solver/algorithms.hpp"

namespace fairset::matching {
namespace {

/// Of the time that is left: for the round without switches, and for each later one.
constexpr double first_round_share = 0.25;
constexpr double later_round_share = 0.85;
/// The first round only shows where the small platforms are, so it stops at this gap.
constexpr double first_round_gap = 0.005;
/// A platform with free places gets a switch unless its load is this many times its minimum size.
constexpr double safe_load_ratio = 1.5;

/// From a relaxation's hypergraph to the whole's. The hyperedges of switches come last, and their prices are dropped.
Answer in_whole(const Model& whole, const Model& relaxed, Answer answer) {
  answer.solution = whole.with_switches(answer.solution);
  answer.level_prices.clear();
  if (answer.prices.empty()) return answer;
  for (EdgeId edge : relaxed.graph().edges()) {
    if (relaxed.class_of(edge).quota == Class::min_size) answer.prices[edge] = 0;
  }
  answer.prices.resize(whole.graph().edge_count());
  return answer;
}

}  // namespace

Answer solve_with_few_switches(const Model& model, const Options& options) {
  const Stop stop(options);
  const std::vector<int>& capacities = model.problem().parties[platform_side].capacities;
  std::vector<bool> has_switch(capacities.size());
  std::vector<VertexId> start;
  for (bool is_first = true; !stop.reached(); is_first = false) {
    const Model relaxed(model, has_switch);
    Options round = stop.for_subproblem(options);
    round.time_limit *= is_first ? first_round_share : later_round_share;
    if (is_first) round.gap = std::max(round.gap, first_round_gap);
    Answer answer = climb_goals(relaxed, round, start);
    if (!answer.has_answer()) break;

    const std::vector<int> loads = model.count_partners(answer.solution, platform_side);
    const auto is_small = [&](const Model::Switch& one) {
      return loads[one.platform] > 0 && loads[one.platform] < one.size;
    };
    const bool holds = std::ranges::none_of(model.switches(), is_small);
    if (holds && (!is_first || answer.status == Status::optimal)) return in_whole(model, relaxed, std::move(answer));
    start = close_small_platforms(model, answer.solution);
    for (const Model::Switch& one : model.switches()) {
      const int load = loads[one.platform];
      if (!holds && load < capacities[one.platform] && load < safe_load_ratio * one.size)
        has_switch[one.platform] = true;
    }
  }
  return climb_goals(model, stop.for_the_rest(options), start);
}

}  // namespace fairset::matching
