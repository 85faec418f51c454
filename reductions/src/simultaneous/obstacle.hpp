// Makes an obstacle short enough to read.
#pragma once

#include <vector>

#include "reductions/src/simultaneous/attempt.hpp"

namespace fairset::simultaneous {

struct Explanation {
  Obstacle obstacle;
  bool needs_rooms = false;
  std::vector<std::size_t> sets;  ///< ascending: a few that hold every clash among the obstacle's variables
};

/// A variable is dropped only with a proof that the rest are an obstacle, so the answer holds if the effort runs out.
Explanation explain(const Problem& problem, Obstacle obstacle, const Options& options, const Stop& stop);

}  // namespace fairset::simultaneous
