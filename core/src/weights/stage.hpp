#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/src/support/stop.hpp"
#include "core/src/weights/standing.hpp"

namespace fairset {

/// Weights that stand in for the true ones w. Every answer x of open kinds has w · x <= offset + factor × weights · x.
struct Stage {
  std::vector<Wide> weights;  ///< by kind
  Wide offset = 0;
  Wide factor = 1;
  /// Optional: whether the search should keep all the time that is left, given its best solution. If not, it ends
  /// when half of that time is spent.
  std::function<bool(std::span<const VertexId>)> is_on_track = nullptr;
  bool wants_whole_prices = false;  ///< round the prices if that costs nothing, since they will be magnified
};

/// What the engine found out about a stage. The solution and the bound of `result` have gone to the standing.
struct StageFinding {
  Result result;
  Wide bound = 0;                   ///< on the stage's weights
  std::vector<long double> prices;  ///< under the stage's weights, one for each hyperedge
};

/// The sum of the positive weights of the open vertices, and the sum of all their magnitudes.
Wide positive_total(const Standing& standing, std::span<const Wide> weights);
Wide total_magnitude(const Standing& standing, std::span<const Wide> weights);

/// Runs the options' algorithm on the open vertices, starting from the standing's solution. The bound is exact if the
/// stage's magnitudes add up to less than 2^52; otherwise it allows for the tolerance and for rounding.
StageFinding run_stage(Standing& standing, const Stage& stage, const Options& options, const Stop& stop);

/// Searches the open vertices with exact sums and checked bounds, until the standing is proven or within the gap limit.
/// With a limit on the work it ignores the tolerance.
void search_exactly(Standing& standing, const Options& options, const Stop& stop, std::optional<std::int64_t> pivots);

}  // namespace fairset
