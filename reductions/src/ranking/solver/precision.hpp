// How exact a proof of optimality must be. Where the objective is a whole number of units that a double can hold, no
// difference may hide; elsewhere, none above a fixed share of the objective.
#pragma once

#include <span>

#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::ranking {

/// A number of which every objective made of these items' scores is a whole multiple, or 0 if none is known.
double objective_unit(const Problem& problem, std::span<const Item> items);

/// By how much a ranking that is called optimal may fall short.
double allowed_shortfall(double objective, double unit);

}  // namespace fairset::ranking
