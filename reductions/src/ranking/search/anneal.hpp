// With general values the order within a type is open, so the dynamic program does not apply. The engine bounds such a
// problem well, but can be slow to find a good ranking.
#pragma once

#include <span>
#include <vector>

#include "core/src/support/stop.hpp"
#include "reductions/src/ranking/solver/pairs.hpp"

namespace fairset::ranking {

/// A ranking at least as good as `start`, which breaks no band further, by simulated annealing over these pairs.
std::vector<Item> anneal(const Problem& problem, const Model& model, std::span<const Pair> pairs, const Sequence& start,
                         std::uint64_t seed, const Stop& stop);

}  // namespace fairset::ranking
