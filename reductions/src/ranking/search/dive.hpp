// Short rankings with windows. Windows split the items into many types, which makes the relaxation and the beam slow to
// start, yet they mostly bind in a few places only. So prices are found without them, for the few types that are left,
// and a depth-first search that those prices bound (see outlook.hpp) keeps the windows.
#pragma once

#include <functional>

#include "core/src/support/stop.hpp"
#include "reductions/src/ranking/search/pricing.hpp"

namespace fairset::ranking {

bool suits_a_dive(const Model& model);

/// Prices that are 0 on every window.
Pricing price_without_windows(const Model& model, std::uint64_t seed, const Stop& stop);

/// Looks for rankings worth more than `target`. Each that it finds goes to `offer`, which returns the new target.
/// Returns whether it has seen them all; it gives up after a fixed number of steps.
bool dive(const Model& model, const Pricing& pricing, double target,
          const std::function<double(const Sequence&)>& offer);

}  // namespace fairset::ranking
