#include "core/src/weights/recount.hpp"

#include <algorithm>
#include <vector>

#include "core/src/model/weight_grid.hpp"
#include "core/src/weights/standing.hpp"

namespace fairset {

double exact_sum(std::span<const double> weights) {
  if (const WeightGrid grid(weights); grid.exact()) {
    double units = 0;
    for (const double weight : weights) units += grid.to_units(weight);
    return grid.to_weight(units);
  }
  const ExactWeights exact(weights);
  Wide sum = 0;
  for (std::size_t index = 0; index < weights.size(); ++index) sum += exact.values()[exact.kind(index)];
  return exact.nearest(sum);
}

Recounted recount(const Hypergraph& graph, std::span<const VertexId> solution, std::span<const double> prices) {
  Standing standing(graph, ExactWeights(graph));
  standing.offer_prices({prices.begin(), prices.end()});
  const ExactWeights& weights = standing.weights();
  const Wide objective = weights.total(solution);
  const Wide tolerance = tolerance_at(objective, standing.grain());
  return {weights.nearest(objective), weights.nearest(standing.bound()), standing.bound() <= objective + tolerance,
          weights.nearest(tolerance)};
}

}  // namespace fairset
