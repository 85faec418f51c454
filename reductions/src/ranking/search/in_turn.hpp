// Merit and call orders: each position in turn takes the best item with which the rules can still be kept.
//
// That is the first ranking that a depth-first search reaches. Most dead ends show within a few positions, and are
// remembered. Where they pile up, the fault lies further back: bisection finds the longest prefix that can be
// completed, and the search jumps there.
#pragma once

#include <vector>

#include "core/src/support/stop.hpp"
#include "reductions/src/ranking/solver/model.hpp"

namespace fairset::ranking {

struct Turns {
  std::vector<Item> ranking;  ///< empty if none was found
  bool proven = false;        ///< that each position has the right item; or, with no ranking, that there is none
};

/// `known` is empty, or a ranking that keeps the hard bands; the soft ones, which need it, are broken no more than
/// there. A call order needs a model that watches the best-effort rules.
Turns fill_in_turn(const Problem& problem, const Model& model, Sequence known, const Options& options,
                   const Stop& stop);

}  // namespace fairset::ranking
