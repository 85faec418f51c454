#include "core/src/prices/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/src/floors/weighting.hpp"
#include "core/src/methods/greedy.hpp"
#include "core/src/model/check.hpp"
#include "core/src/model/loads.hpp"

namespace fairset {
namespace {

/// The mender tries so many vertices, and one more for every `vertices_per_mend`.
constexpr std::size_t least_mends = 1000;
constexpr std::size_t vertices_per_mend = 100;
/// Floors that swaps leave short go to a local search, with this much work for each sweep and incidence.
constexpr floors::Work repair_per_sweep = 2;
/// Softer penalties let x move in longer steps, so that a gentle push, which costs little weight, is enough.
constexpr double softening = 0.5;
/// The last push is 1/√sweeps within these limits, relative to the typical weight. Each try varies it by a share.
constexpr double gentlest_push = 0.06;
constexpr double hardest_push = 0.15;
constexpr double push_variation = 0.2;
/// The push grows as this power of the share of sweeps done.
constexpr double push_growth = 0.7;

/// Those at 1, then the fractions in descending order, then those at 0 that are worth having.
std::vector<VertexId> order_by_value(const Hypergraph& graph, const std::vector<float>& values) {
  std::vector<VertexId> order;
  std::vector<VertexId> fractions;
  order.reserve(values.size());
  for (VertexId vertex : graph.vertices()) {
    if (values[vertex] == 0 || (values[vertex] < 0.5 && graph.weight(vertex) < 0)) continue;
    (values[vertex] == 1 ? order : fractions).push_back(vertex);
  }
  std::ranges::stable_sort(fractions, std::greater<>(), [&](VertexId vertex) { return values[vertex]; });
  order.insert(order.end(), fractions.begin(), fractions.end());
  for (VertexId vertex : graph.vertices()) {
    if (values[vertex] == 0 && graph.weight(vertex) >= 0) order.push_back(vertex);
  }
  return order;
}

/// Fills floors by taking a vertex and putting out those in its way, where that leaves no other floor short.
class FloorMender {
 public:
  FloorMender(const Hypergraph& graph, std::span<const VertexId> solution)
      : graph_(graph), loads_(graph), chosen_(graph.vertex_count()) {
    for (VertexId vertex : solution) flip(vertex);
  }

  std::vector<VertexId> mend(const std::vector<VertexId>& order, const Stop& stop) {
    const auto is_short = [this](EdgeId edge) { return surplus(edge) < 0; };
    std::size_t tries_left = least_mends + order.size() / vertices_per_mend;
    for (VertexId vertex : order) {
      if (chosen_[vertex] || std::ranges::none_of(graph_.edges_of(vertex), is_short)) continue;
      if (--tries_left == 0 || stop.reached()) break;
      try_to_take(vertex);
    }
    std::vector<VertexId> solution;
    for (VertexId vertex : order) {
      if (!chosen_[vertex] && graph_.weight(vertex) > 0 && loads_.fits(graph_.edges_of(vertex))) flip(vertex);
      if (chosen_[vertex]) solution.push_back(vertex);
    }
    return solution;
  }

 private:
  int surplus(EdgeId edge) const { return graph_.capacity(edge) - loads_.room(edge) - graph_.floor(edge); }

  void flip(VertexId vertex) {
    chosen_[vertex] ? loads_.remove(graph_.edges_of(vertex)) : loads_.add(graph_.edges_of(vertex));
    chosen_[vertex].flip();
  }

  /// Of the vertices in an overfull hyperedge that every floor can spare, the lightest that relieves the most.
  std::optional<VertexId> best_to_put_out(EdgeId overfull, VertexId newcomer) const {
    std::optional<VertexId> best;
    std::pair<std::ptrdiff_t, double> best_rank;
    for (VertexId vertex : graph_.members(overfull)) {
      const auto edges = graph_.edges_of(vertex);
      if (!chosen_[vertex] || vertex == newcomer) continue;
      if (std::ranges::any_of(edges, [this](EdgeId edge) { return surplus(edge) <= 0; })) continue;
      const std::pair rank(std::ranges::count_if(edges, [this](EdgeId edge) { return loads_.room(edge) < 0; }),
                           -graph_.weight(vertex));
      if (best && rank <= best_rank) continue;
      best = vertex;
      best_rank = rank;
    }
    return best;
  }

  void try_to_take(VertexId newcomer) {
    std::vector<VertexId> flipped{newcomer};
    flip(newcomer);
    for (EdgeId edge : graph_.edges_of(newcomer)) {
      if (loads_.room(edge) >= 0) continue;
      const auto leaver = best_to_put_out(edge, newcomer);
      if (!leaver) {
        for (VertexId vertex : flipped) flip(vertex);
        return;
      }
      flip(*leaver);
      flipped.push_back(*leaver);
    }
  }

  const Hypergraph& graph_;
  Loads loads_;
  std::vector<bool> chosen_;
};

}  // namespace

std::vector<VertexId> round_gradually(const Hypergraph& graph, Lagrangian lagrangian, int sweeps, std::uint64_t seed,
                                      const Stop& stop) {
  lagrangian.scale_penalties(softening);
  lagrangian.reseed(seed);
  const double variation = 1 - push_variation + 2 * push_variation * Random(seed).fraction();
  const double final_push = std::clamp(1 / std::sqrt(sweeps), gentlest_push, hardest_push) * variation;
  for (int sweep = 1; sweep <= sweeps && !stop.reached(); ++sweep) {
    lagrangian.sweep(final_push * std::pow(static_cast<double>(sweep) / sweeps, push_growth));
  }
  const std::vector<VertexId> order = order_by_value(graph, lagrangian.values());
  std::vector<VertexId> solution = take_in_order(graph, order);
  if (!graph.has_floors()) return solution;
  solution = FloorMender(graph, solution).mend(order, stop);
  if (!broken_edge(graph, solution)) return solution;
  const floors::Work work = repair_per_sweep * sweeps * static_cast<floors::Work>(graph.incidence_count());
  return floors::repair(graph, solution, work, seed, stop).value_or(std::move(solution));
}

}  // namespace fairset
