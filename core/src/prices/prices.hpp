// The method for large allocations, where the linear relaxation is almost exactly tight. It works in rounds of
// doubling length: improve the prices, round gradually, and search exactly what the prices leave open. Unconnected
// parts of the instance run in parallel. Work is counted and never timed, so the answer is repeatable.
#pragma once

#include "core/src/incumbent.hpp"

namespace fairset {

/// What to do if the relaxation turns out to be far from tight.
enum class IfLoose { carry_on, give_up };

/// Improves the solution and the bound of a flat hypergraph until the incumbent is done. Honours floors.
void solve_by_prices(Incumbent& incumbent, IfLoose if_loose);

/// Offers the bound that this many sweeps reach on the linear relaxation of a flat hypergraph.
void bound_by_prices(Incumbent& incumbent, int sweeps);

}  // namespace fairset
