#include "reductions/src/matching/goals/foothold.hpp"

#include <algorithm>
#include <cmath>

namespace fairset::matching {

std::vector<double> Foothold::item_prices(std::span<const double> weights) const {
  const Model& model = ladder->model();
  const Hypergraph& graph = model.graph();
  std::vector<double> prices(ladder->graph().edge_count());
  std::vector<double> gains;
  for (EdgeId edge : graph.edges()) {
    if (!model.class_of(edge).is_item_capacity() || graph.capacity(edge) == 0) continue;
    gains.clear();
    for (VertexId vertex : graph.members(edge)) {
      if (face.is_open(vertex) && weights[vertex] > 0) gains.push_back(weights[vertex]);
    }
    if (std::ssize(gains) < graph.capacity(edge)) continue;
    const auto last = gains.begin() + graph.capacity(edge) - 1;
    std::nth_element(gains.begin(), last, gains.end(), std::greater<>());
    prices[edge] = *last;
  }
  return prices;
}

std::optional<std::vector<double>> Foothold::prove_ideal(std::span<const double> weights, double value) const {
  if (!ladder->levels()[level].is_plain) return std::nullopt;
  std::vector<double> prices = item_prices(weights);
  if (face.bound(weights, prices).value >= value + 1) return std::nullopt;
  return prices;
}

bool Foothold::keep(std::span<const double> weights, std::span<const double> prices, double value) {
  const Level& present = ladder->levels()[level];
  if (level + 1 == ladder->levels().size() || (present.is_plain && face.narrow(weights, prices, value))) return true;
  if (present.edge && present.is_plain) {
    const int count = static_cast<int>(std::abs(value));
    face.limit(*present.edge, present.terms.front().weight > 0 ? Limits{count, unlimited} : Limits{0, count});
  } else {
    weighed.push_back(level);
  }
  return false;
}

double weight_ceiling(const Ladder& ladder) {
  const Hypergraph& graph = ladder.model().graph();
  std::vector<double> weights(ladder.graph().vertex_count());
  for (VertexId vertex : graph.vertices()) weights[vertex] = graph.weight(vertex);
  const Foothold whole(ladder);
  return ladder.grid().round_down(whole.face.bound(weights, whole.item_prices(weights)).value);
}

Confirmed confirm_goals(const Model& model, std::span<const VertexId> solution, std::span<const LevelPrices> prices) {
  const Ladder ladder(model);
  const std::vector<double> values = ladder.values(ladder.complete(solution));
  Confirmed confirmed{0, weight_ceiling(ladder)};
  for (Foothold at(ladder); at.level < ladder.levels().size(); ++at.level) {
    const Level& level = ladder.levels()[at.level];
    confirmed.goals = level.goal;
    if (!level.is_plain) return confirmed;
    const std::vector<double> weights = ladder.weights(level);
    at.face.propagate();
    std::optional<std::vector<double>> own = at.prove_ideal(weights, values[at.level]);
    if (!own) {
      own.emplace(ladder.graph().edge_count());
      for (const auto& [edge, price] : at.level < prices.size() ? prices[at.level] : LevelPrices()) {
        if (edge < own->size()) (*own)[edge] = price;
      }
    }
    const double bound = std::floor(at.face.bound(weights, *own).value);
    if (level.is_weight && std::isfinite(bound)) {
      confirmed.weight_bound = std::min(confirmed.weight_bound, ladder.grid().to_weight(bound));
    }
    if (!(bound <= values[at.level])) return confirmed;
    at.keep(weights, *own, values[at.level]);
  }
  confirmed.goals = model.problem().goals.size();
  confirmed.weight_bound = measure(Goal::weight, model.problem(), model.pairs(solution)).front();
  return confirmed;
}

}  // namespace fairset::matching
