// The method for large allocations, where the linear relaxation is almost exactly tight. It works in rounds of
// doubling length: improve the prices, round gradually, and search exactly what the prices leave open. Unconnected
// parts of the instance run in parallel. Work is counted and never timed, so the answer is repeatable.
#pragma once

#include <functional>

#include "core/src/model/incumbent.hpp"

namespace fairset {

/// What is known of the instance, and so how the method ends.
enum class Pricing {
  to_the_end,
  unless_loose,   ///< give up if the relaxation turns out to be far from tight
  while_closing,  ///< give up as well if the gap does not halve with each round
  into_flow,      ///< the hyperedges form two laminar families, so the exact finish is a flow
};

/// Improves the solution and the bound of a flat hypergraph until the incumbent is done. Honours floors.
/// `after_round` lets other methods take turns; it is told how many sweeps the round had.
void solve_by_prices(Incumbent& incumbent, Pricing pricing, const std::function<void(int sweeps)>& after_round = {});

}  // namespace fairset
