#pragma once

#include "core/src/incumbent.hpp"

namespace fairset {

/// Offers the bound that this many sweeps reach on the linear relaxation of a flat hypergraph.
void bound_by_prices(Incumbent& incumbent, int sweeps);

}  // namespace fairset
