// A discounted ranking by counts alone is a selection, sorted. Its value is ∫ W(N(s)) ds, where N(s) counts the chosen
// items that score above s and W(n) is the weight of the first n positions. Such counts bind only at the end, where a
// beam sees them too late; but the prices leave few items in doubt, and an integer program decides on those.
#pragma once

#include "core/src/support/stop.hpp"
#include "reductions/src/ranking/search/pricing.hpp"

namespace fairset::ranking {

struct Verdict {
  Sequence sequence;    ///< the best ranking found above the target, if any
  bool proven = false;  ///< that no other is above both
  double slack = 0;     ///< what that proof may hide
};

/// For a model by counts with no soft bands. It takes on only so many items, those most in doubt, and proves nothing if
/// more are.
Verdict decide_margin(const Problem& problem, const Model& model, const Pricing& pricing, double target,
                      std::size_t most_items, int most_nodes, const Stop& stop);

}  // namespace fairset::ranking
