// Presolve, then local search, bounds and branch and bound on what is left. docs/search.md describes the methods.
#pragma once

#include "core/src/model/incumbent.hpp"

namespace fairset {

/// Improves the incumbent's solution and bound until it is done. The hypergraph must be flat, without floors, and
/// have positive weights.
void search(Incumbent& incumbent);

}  // namespace fairset
