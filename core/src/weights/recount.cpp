#include "core/src/weights/recount.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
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
  // Without cancellation, long doubles lose nothing that a double would show, and many reals are slow to read.
  constexpr std::size_t many_weights = 10'000;
  if (weights.size() > many_weights && std::ranges::min(weights) >= 0) {
    return static_cast<double>(std::accumulate(weights.begin(), weights.end(), 0.0L));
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
  Recounted found{weights.nearest(objective), weights.nearest(standing.bound()),
                  standing.bound() <= objective + tolerance, weights.nearest(tolerance)};
  if (!found.optimal && found.bound == found.objective) {
    found.bound = std::nextafter(found.bound, std::numeric_limits<double>::infinity());
  }
  return found;
}

}  // namespace fairset
