// The fewest values with which every variable has one. It closes in from both sides: mostly it tries one value fewer
// than the best so far, and now and then the fewest that are not ruled out.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "reductions/src/simultaneous/attempt.hpp"

namespace fairset::simultaneous {

struct Fewest {
  std::optional<std::vector<Value>> values;
  std::size_t count = 0;  ///< `values` are all below it
  std::size_t bound = 0;
  /// Why one value fewer than the bound is too few, or, without `values`, why all that the problem has are.
  std::optional<Obstacle> obstacle;
  Set clique;  ///< the largest that was found
  std::string algorithm;
  bool is_too_large = false;  ///< to search any further
};

/// Uses the first values of the problem. `report` is called when the count or the bound improves.
Fewest find_fewest(const Problem& problem, const Options& options, const Stop& stop,
                   const std::function<void(const Fewest&)>& report);

}  // namespace fairset::simultaneous
