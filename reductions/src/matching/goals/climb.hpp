// Optimises the goals in turn. Each level is solved on the face that the earlier ones leave, from their answer.
#pragma once

#include "reductions/src/matching/solver/algorithms.hpp"

namespace fairset::matching {

/// Whether an exact search alone would be slow, and the options allow other methods.
bool is_large_allocation(const Model& model, const Options& options);

/// The pairs in `start` are the first answer, if they are feasible and better than greedy's.
Answer climb_goals(const Model& model, const Options& options, std::span<const VertexId> start = {});

}  // namespace fairset::matching
