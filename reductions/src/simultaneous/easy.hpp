// What can be done for a perfect simultaneous matching without a search.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/src/support/stop.hpp"
#include "reductions/src/simultaneous/problem.hpp"

namespace fairset::simultaneous {

/// Brélaz's DSATUR: the variable with the fewest values left takes the first of them. Nothing if one has none.
std::optional<std::vector<Value>> place_greedily(const Problem& problem, const Stop& stop);

/// A variable with more values than its neighbours and full rooms can block will find one whatever the others take. So
/// it is set aside, which may free more.
struct Peeled {
  std::vector<Variable> hard;  ///< ascending
  std::vector<Variable> easy;  ///< in an order in which each finds a value, once the hard ones have theirs
};
Peeled peel(const Problem& problem, const Stop& stop);

enum class Preference { first, emptiest };

/// Gives each variable of `order` in turn the best of the values that are free. There must be one; its own counts.
void place_in_order(const Problem& problem, std::span<const Variable> order, Preference preference,
                    std::vector<Value>& values);

}  // namespace fairset::simultaneous
