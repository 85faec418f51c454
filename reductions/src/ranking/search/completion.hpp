// Whether the rules can be met, whatever the scores.
#pragma once

#include <cstdint>

#include "core/src/support/stop.hpp"
#include "reductions/src/ranking/solver/model.hpp"

namespace fairset::ranking {

struct Completion {
  Sequence sequence;       ///< empty if none was found
  bool proven = false;     ///< that none breaks the soft bands less; or, with no sequence, that there is none
  std::int64_t least = 0;  ///< no violation is lower

  bool is_impossible() const { return proven && sequence.empty(); }
};

struct Errand {
  std::uint64_t seed = 0;
  double effort = infinity;  ///< as in Goal
  Sequence start;            ///< a ranking to improve on, if one is known
  /// If not negative, any ranking with at most this violation will do, and no other.
  std::int64_t allowance = -1;
};

/// A ranking that keeps the hard bands and breaks the soft ones least.
Completion complete(const Problem& problem, Model model, const Errand& errand, const Stop& stop);

}  // namespace fairset::ranking
