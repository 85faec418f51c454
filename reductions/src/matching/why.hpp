#pragma once

#include "reductions/src/matching/solver/algorithms.hpp"

namespace fairset::matching {

/// What blocks an item's other choices, and what more for it would cost, found by solving again.
MatchWhy investigate(const Model& model, const Answer& answer, std::uint32_t item, const Options& options);

}  // namespace fairset::matching
