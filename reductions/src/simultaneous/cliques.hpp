// Two variables clash if a set holds both. A clique is a set of variables that all clash, whichever sets say so: it
// needs as many values as it has members. Cliques state the same problem in fewer and stronger hyperedges.
#pragma once

#include <vector>

#include "core/src/floors/work.hpp"
#include "core/src/support/stop.hpp"
#include "reductions/src/simultaneous/problem.hpp"

namespace fairset::simultaneous {

/// Sets with just the same clashes, most of them cliques that cannot grow. A problem too large for a matrix of its
/// clashes, or one that is stopped, keeps its own.
std::vector<Set> merge_into_cliques(const Problem& problem, const Stop& stop);

/// The largest clique that branch and bound finds within `work`, ascending. No set is larger.
Set find_clique(const Problem& problem, floors::Work work, const Stop& stop);

}  // namespace fairset::simultaneous
