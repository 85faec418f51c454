// Under prices y, a vertex's profit is w(v) − Σ_{e∋v} y(e). Leaving out a vertex of positive profit, or taking one of
// negative profit, lowers the bound by that much. So any better solution agrees with every profit that exceeds the
// gap, and only the other vertices need an exact search.
#pragma once

#include <limits>

#include "core/src/model/incumbent.hpp"

namespace fairset {

/// Searches the vertices that the incumbent's prices leave open, if there are at most `effort` of them, with work in
/// proportion to `effort`.
void finish_exactly(Incumbent& incumbent, std::int64_t effort);

/// Says how much effort the finish of each round gets. A small instance whose gap has stopped closing has a loose
/// relaxation, which only a search can prove, so that gets all it needs at once.
class FinishEffort {
 public:
  std::int64_t after_round(const Incumbent& incumbent, int sweeps, std::int64_t per_sweep);

 private:
  double last_gap_ = std::numeric_limits<double>::infinity();
};

}  // namespace fairset
