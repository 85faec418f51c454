// Under prices y, a vertex's profit is w(v) − Σ_{e∋v} y(e). Leaving out a vertex of positive profit, or taking one of
// negative profit, lowers the bound by that much. So any better solution agrees with every profit that exceeds the
// gap, and only the other vertices need an exact search.
#pragma once

#include "core/src/model/incumbent.hpp"

namespace fairset {

/// Searches the vertices that the incumbent's prices leave open, if there are at most `effort` of them, with work in
/// proportion to `effort`.
void finish_exactly(Incumbent& incumbent, std::int64_t effort);

}  // namespace fairset
