// A discounted ranking by counts alone is a selection, sorted. Its value is ∫ W(N(s)) ds, where N(s) counts the chosen
// items that score above s and W(n) is the weight of the first n positions. Such counts bind only at the end, where a
// beam sees them too late; but the prices leave few items in doubt, and an integer program decides on those. Under
// limits on prefixes too, such a program tells the beam what the end is sure to cost.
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

/// The part of a ranking's loss that depends only on who is in it: the best profit of each item that is left out, that
/// of each losing item that is in, and the slack of the hard bands at the last prefix.
struct Ending {
  double least = 0;  ///< no ranking within the budget loses less in that part
  /// By type and rank, what an item loses by being in at all. Items that are not listed lose at least `least`.
  std::vector<std::vector<double>> entry_losses;
};

Ending bound_ending(const Model& model, const Pricing& pricing, double budget, std::size_t most_items, int most_nodes,
                    const Stop& stop);

}  // namespace fairset::ranking
