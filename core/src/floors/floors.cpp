#include "core/src/floors/floors.hpp"

#include <algorithm>
#include <cmath>

#include "core/src/floors/turns.hpp"
#include "core/src/methods/exact.hpp"
#include "core/src/model/check.hpp"
#include "core/src/prices/prices.hpp"

namespace fairset::floors {
namespace {

/// The turns that come before branch and cut get so much work for each incidence, and it gets a multiple of that.
/// Both grow by that multiple until there is a solution.
constexpr Work first_work_per_incidence = 300;
constexpr Work exact_multiple = 4;
/// A hypergraph that stays nested is a chain of prefixes, which branch and cut is good at and should not restart on.
constexpr Work first_work_if_nested = 1000 * millisecond;

/// Before prices, a timetable's turns get so much work for each incidence.
constexpr Work lead_per_incidence = 20'000;
constexpr Work longest_lead = 2000 * millisecond;
/// What a sweep of prices costs for each incidence, and how many times that the turns get in a timetable.
constexpr Work work_of_sweep = 5;
constexpr Work timetable_multiple = 4;
/// Prices get no help once the gap is this small, nor, in an allocation, before rounds are this long.
constexpr double near_gap = 0.01;
constexpr int sweeps_before_help = 200;

/// `fill_choices` wants choices of this mean size that hold this share of the vertices, and an incumbent worth this
/// share of their bound. It ends after so much work without a gain.
constexpr std::size_t least_mean_choice = 3;
constexpr double least_share_in_choices = 0.95;
constexpr double least_share_of_bound = 0.6;
constexpr Work patience_per_incidence = 5000;
constexpr Work longest_patience = 1500 * millisecond;

Work incidences_of(const Hypergraph& graph) { return static_cast<Work>(graph.incidence_count()) + 1000; }

std::string end_in_branch_and_cut(Incumbent& incumbent, Turns& turns) {
  const Hypergraph& graph = incumbent.graph();
  Work work = first_work_per_incidence * incidences_of(graph);
  if (graph.is_nested() && !incumbent.has_solution()) {
    work = first_work_if_nested;
    solve_exactly(incumbent, {.pivots = pivots_for(graph, exact_multiple * work)});
  }
  while (!incumbent.done() && !incumbent.has_solution()) {
    turns.find_solution(work);
    if (incumbent.done() && !turns.finder().empty()) return turns.finder();
    work = std::min(endless / exact_multiple, work) * exact_multiple;
    if (!incumbent.has_solution()) solve_exactly(incumbent, {.pivots = pivots_for(graph, work)});
  }
  solve_exactly(incumbent);
  return "exact";
}

std::string end_in_prices(Incumbent& incumbent, Turns& turns) {
  const Work incidences = incidences_of(incumbent.graph());
  const bool is_timetable = is_mostly_exclusive(incumbent.graph());
  if (is_timetable) turns.find_solution(std::min(longest_lead, lead_per_incidence * incidences));
  solve_by_prices(incumbent, Pricing::to_the_end, [&](int sweeps) {
    const double bound = incumbent.bound();
    const bool is_far = bound - incumbent.objective() > near_gap * std::abs(bound);
    const Work work = work_of_sweep * sweeps * incidences;
    if (is_far && is_timetable) return turns.improve(timetable_multiple * work);
    if (turns.holds_best() || (is_far && sweeps >= sweeps_before_help)) turns.improve(work);
  });
  const bool is_refuted = !incumbent.has_solution() && !turns.finder().empty();
  return turns.holds_best() || is_refuted ? turns.finder() : "prices";
}

}  // namespace

std::string solve_with_floors(Incumbent& incumbent, bool is_small) {
  Turns turns(incumbent, Turns::Cbc::left_out);
  if (is_small || incumbent.graph().is_nested()) return end_in_branch_and_cut(incumbent, turns);
  return end_in_prices(incumbent, turns);
}

void search_with_floors(Incumbent& incumbent) { Turns(incumbent, Turns::Cbc::included).improve(endless); }

void fill_choices(Incumbent& incumbent) {
  const Hypergraph& graph = incumbent.graph();
  const bool is_graph = graph.incidence_count() <= 2 * graph.edge_count();
  if (is_graph || incumbent.done() || !is_mostly_exclusive(graph)) return;
  const Choices choices = find_choices(graph);
  const std::size_t held = graph.vertex_count() - std::ranges::count(choices.of_vertex, Choices::none);
  if (held < least_mean_choice * choices.edges.size()) return;
  if (static_cast<double>(held) < least_share_in_choices * static_cast<double>(graph.vertex_count())) return;
  if (incumbent.objective() < least_share_of_bound * price_bound(graph, price_choices(graph, choices))) return;

  Turns turns(incumbent, Turns::Cbc::left_out);
  for (double before = -1; incumbent.objective() > before && !incumbent.done();) {
    before = incumbent.objective();
    turns.improve(std::min(longest_patience, patience_per_incidence * incidences_of(graph)));
  }
}

}  // namespace fairset::floors
