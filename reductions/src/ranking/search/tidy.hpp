#pragma once

#include "core/src/support/stop.hpp"
#include "reductions/src/ranking/solver/model.hpp"

namespace fairset::ranking {

/// A ranking that is known to be best needs only its ties looked at.
enum class Tidying { all, ties };

/// Exchanges items, within the ranking or with the outside, until none can move ahead of one that it precedes in plain
/// sorting without breaking a band further. The value never falls, and ties end up in the order of the input.
void tidy(const Problem& problem, const Model& model, Sequence& sequence, const Stop& stop,
          Tidying tidying = Tidying::all);

}  // namespace fairset::ranking
