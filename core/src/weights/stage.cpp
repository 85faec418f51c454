#include "core/src/weights/stage.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/src/methods/even.hpp"
#include "core/src/mip/checked_search.hpp"
#include "core/src/model/check.hpp"
#include "core/src/model/part.hpp"
#include "core/src/model/types.hpp"

namespace fairset {
namespace {

constexpr int exact_bits = 52;
/// Longer weights are divided by a power of two, so that they stay within the limits of a hypergraph.
constexpr int most_bits = 200;

int shift_to_fit(std::span<const Wide> weights, const std::vector<bool>& open) {
  int longest = 0;
  for (std::size_t kind = 0; kind < weights.size(); ++kind) {
    if (open[kind]) longest = std::max(longest, bit_length(weights[kind]));
  }
  return std::max(0, longest - most_bits);
}

/// No less than weight / 2^shift, and equal to it where a double holds it.
double scaled_up(const Wide& weight, int shift) {
  const auto scaled = static_cast<double>(approximate(weight, -shift));
  if (weight == 0 || (shift == 0 && bit_length(weight) <= exact_bits)) return scaled;
  return std::nextafter(scaled, std::numeric_limits<double>::infinity());
}

/// For each vertex: its weight in the stage, or left_out.
std::vector<double> weights_for_engine(const Standing& standing, std::span<const Wide> weights,
                                       const std::vector<bool>& open, int shift) {
  std::vector<double> by_kind(weights.size(), left_out);
  for (std::size_t kind = 0; kind < weights.size(); ++kind) {
    if (open[kind]) by_kind[kind] = scaled_up(weights[kind], shift);
  }
  std::vector<double> by_vertex(standing.graph().vertex_count(), left_out);
  for (VertexId vertex : standing.useful()) by_vertex[vertex] = by_kind[standing.weights().kind(vertex)];
  return by_vertex;
}

/// An error of a thousandth in the price of a top tier would swamp every price below it.
void round_prices_if_free(const Hypergraph& graph, std::span<const double> weights, std::vector<double>& prices) {
  if (prices.empty()) return;
  std::vector<double> whole(prices.size());
  std::ranges::transform(prices, whole.begin(), [](double price) { return std::rint(price); });
  constexpr double noise = 1e-6;
  const double bound = price_bound(graph, prices, weights) + noise;
  if (price_bound(graph, whole, weights) <= bound) prices = std::move(whole);
  if (price_bound(graph, {}, weights) <= bound) prices.clear();
}

template <class Term>
Wide sum_over_open(const Standing& standing, std::span<const Wide> weights, Term term) {
  const std::vector<bool> open = standing.open_kinds();
  Wide sum = 0;
  for (std::size_t kind = 0; kind < weights.size(); ++kind) {
    if (open[kind]) sum += term(weights[kind]) * standing.counts()[kind];
  }
  return sum;
}

}  // namespace

Wide positive_total(const Standing& standing, std::span<const Wide> weights) {
  return sum_over_open(standing, weights, [](const Wide& weight) { return weight > 0 ? weight : Wide(0); });
}

Wide total_magnitude(const Standing& standing, std::span<const Wide> weights) {
  return sum_over_open(standing, weights, [](const Wide& weight) { return Wide(abs(weight)); });
}

StageFinding run_stage(Standing& standing, const Stage& stage, const Options& options, const Stop& stop) {
  const Hypergraph& graph = standing.graph();
  const std::vector<bool> open = standing.open_kinds();
  const int shift = shift_to_fit(stage.weights, open);
  const std::vector<double> weights = weights_for_engine(standing, stage.weights, open, shift);
  const Useful useful = find_useful(graph, weights);
  const bool is_exact = bit_length(total_magnitude(standing, stage.weights)) <= exact_bits && useful.grid.exact();
  const double cancellation = is_exact ? 0 : cancellation_error(useful.weights);
  const Wide trivial_bound = positive_total(standing, stage.weights);
  const auto take_bound = [&](const Progress& found) {
    const double bound = is_exact ? found.bound : safe_bound(found, cancellation);
    Wide exact = std::isfinite(bound) ? std::min(floor_of(bound, shift), trivial_bound) : trivial_bound;
    standing.offer_bound(stage.offset + stage.factor * exact);
    return exact;
  };

  // Under an assumption, a search that has found nothing must leave time for the answers that break it.
  Checkpoint checkpoint(stop.elapsed() + stop.remaining() / 2, !standing.has_assumption());
  const Stop watched = stop.with(checkpoint);
  Options inner = stop.for_subproblem(options);
  if (options.progress) inner.progress = take_bound;
  const std::vector<VertexId> first = standing.solution();
  Start start;
  if (standing.has_solution()) start.solution = first;
  start.watcher = [&](std::span<const VertexId> solution) {
    standing.offer(solution);
    checkpoint.set_on_track(!stage.is_on_track || stage.is_on_track(solution));
  };

  StageFinding finding{solve_evenly(graph, useful, inner, watched, start), 0,
                       std::vector<long double>(graph.edge_count())};
  Result& result = finding.result;
  if (result.status == Status::infeasible) {
    standing.offer_infeasibility();
    return finding;
  }
  finding.bound = take_bound(progress_of(result));
  if (stage.wants_whole_prices) round_prices_if_free(graph, weights, result.prices);
  std::ranges::transform(result.prices, finding.prices.begin(),
                         [&](long double price) { return std::ldexp(price, shift); });
  return finding;
}

void search_exactly(Standing& standing, const Options& options, const Stop& stop, std::optional<std::int64_t> pivots) {
  const std::vector<Wide>& values = standing.weights().values();
  const std::vector<bool> open = standing.open_kinds();
  const int shift = shift_to_fit(values, open);

  // Weighing each vertex by the number of its kind keeps apart weights that one double would stand for.
  Cut cut{{}, all_edges(standing.graph())};
  std::vector<double> kinds;
  for (VertexId vertex : standing.useful()) {
    if (!open[standing.weights().kind(vertex)]) continue;
    cut.vertices.push_back(vertex);
    kinds.push_back(standing.weights().kind(vertex));
  }
  cut.weights = kinds;
  const Part part = extract(standing.graph(), std::move(cut));
  const VertexTypes types = find_vertex_types(part.graph);
  mip::Program program = program_over_types(part.graph, types);
  const auto value_of = [&](std::size_t type) -> const Wide& {
    return values[static_cast<std::size_t>(part.graph.weight(types[type].front()))];
  };
  for (std::size_t type = 0; type < types.size(); ++type)
    program.columns[type].objective = scaled_up(value_of(type), shift);

  std::optional<Wide> unwanted;  // the greatest objective that was ever pruned
  mip::Referee referee;
  referee.pivot_limit = pivots;
  referee.should_stop = [&] {
    return stop.reached() || standing.is_proven() || (!pivots && standing.is_within_gap(options.gap));
  };
  referee.on_candidate = [&](std::span<const double> counts) {
    const std::vector<VertexId> own = types.take(counts);
    if (!is_feasible(part.graph, own)) return;
    std::vector<VertexId> solution;
    part.lift(own, solution);
    standing.offer(solution);
  };
  referee.needed = [&](std::span<const mip::Program::Column> columns) {
    if (!standing.has_solution()) return -std::numeric_limits<long double>::infinity();
    Wide needed = standing.objective() + (pivots ? Wide(0) : standing.tolerance() / 2);
    if (!unwanted || needed > *unwanted) unwanted = needed;
    needed = (floor_divide(needed, standing.grain()) + 1) * standing.grain();
    for (std::size_t type = 0; type < types.size(); ++type) {
      if (columns[type].lower > 0) needed -= value_of(type) * static_cast<int>(columns[type].lower);
    }
    const long double rounded = approximate(needed, -shift);
    return rounded - std::abs(rounded) * 2 * std::numeric_limits<long double>::epsilon();
  };
  if (!mip::search_with_checked_bounds(program, referee)) return;
  unwanted ? standing.offer_bound(*unwanted) : standing.offer_infeasibility();
}

}  // namespace fairset
