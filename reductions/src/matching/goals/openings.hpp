// Which platforms with a minimum size to run. A switch moves dozens of vertices at once, which rounding does badly.
#pragma once

#include <span>
#include <vector>

#include "reductions/src/matching/goals/ladder.hpp"

namespace fairset::matching {

/// Empties the platforms that are too small, and gives their items what room the others have. A solution of the model
/// if the pairs break no capacity, unless it misses a floor of the quotas.
std::vector<VertexId> close_small_platforms(const Model& model, std::span<const VertexId> vertices);

/// Likewise, from a rounding of the relaxation in which the first goals count most.
std::vector<VertexId> choose_openings(const Ladder& ladder, const Options& options);

}  // namespace fairset::matching
