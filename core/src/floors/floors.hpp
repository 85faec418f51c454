// What the engine does where hyperedges have floors: which of its methods run, in what order and for how long.
#pragma once

#include <string>

#include "core/src/model/incumbent.hpp"

namespace fairset::floors {

/// Runs until the incumbent is done, and returns the name of the method that did the most for it. A small or nested
/// hypergraph ends in branch and cut, and any other in prices.
std::string solve_with_floors(Incumbent& incumbent, bool is_small);

/// Runs local search, with turns for the SAT solver and branch and cut, until the incumbent is done.
void search_with_floors(Incumbent& incumbent);

/// For a flat hypergraph without floors. If it is a timetable in which most variables find a value, searches for as
/// long as that places more of them, or better. Otherwise does nothing.
void fill_choices(Incumbent& incumbent);

}  // namespace fairset::floors
