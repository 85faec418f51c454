// The dynamic program over type counts, one layer for each position. A state's estimate is the loss (see pricing.hpp)
// that its prefix has had, plus what the items that are still out must lose by coming later than they would like, plus
// what is missing from the least loss of an ending (see margin.hpp). That never overstates, so a pass that drops no
// state for lack of room is a proof.
#pragma once

#include "core/src/support/stop.hpp"
#include "reductions/src/ranking/search/margin.hpp"
#include "reductions/src/ranking/search/pricing.hpp"
#include "reductions/src/ranking/search/relaxation.hpp"

namespace fairset::ranking {

/// What a pass does when no state is left: end, or go back a little and try that stretch with more room.
enum class DeadEnd { give_up, retreat };

struct Pass {
  Sequence sequence;             ///< the best ranking found within the budget, if any
  double unexplored = infinity;  ///< a ranking within the budget that was missed has at least this loss
  std::size_t states = 0;
};

/// Looks for the ranking of least loss below `budget`, keeping at most `width` states in each layer. Among states of
/// like estimate it prefers those near the counts of `guide`, which are the least likely to be dead ends.
Pass run_beam(const Model& model, const Pricing& pricing, const Ending& ending, const Relaxation& guide,
              std::size_t width, double budget, DeadEnd dead_end, const Stop& stop);

/// The greatest width that fits in a few hundred megabytes.
std::size_t widest_beam(const Model& model, const Pricing& pricing, double budget);

}  // namespace fairset::ranking
