// Finds the last few units of a large, degenerate allocation, which rounding loses and branching cannot reach.
//
// Under nearly optimal prices, a best solution moves only vertices of about no profit, and fills each hyperedge that
// has a price. A rounded solution leaves a few such hyperedges short, or overfull. Mending one by a single vertex moves
// the fault to a neighbour, so the faults walk along augmenting paths until they meet and cancel.
#pragma once

#include <cstdint>
#include <span>

#include "core/src/model/incumbent.hpp"

namespace fairset::matching {

/// Offers what it finds to the incumbent, whose weights are whole. `values` solve the relaxation, and `work` counts
/// vertices that are looked at.
void chase(Incumbent& incumbent, std::span<const double> prices, std::span<const float> values, std::int64_t work,
           std::uint64_t seed);

}  // namespace fairset::matching
