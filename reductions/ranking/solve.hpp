// The algorithms for one ranking problem.
#pragma once

#include <string>
#include <vector>

#include "core/src/stop.hpp"
#include "fairset/ranking.hpp"
#include "reductions/ranking/problem.hpp"

namespace fairset::ranking {

struct Answer : Outcome {
  std::vector<Item> ranking;  ///< by position
  RankPrices prices;
  std::vector<std::string> warnings;
};

/// Throws InputError if they are not valid for a ranking.
void check_options(const Options& options);

/// Every answer has been checked against the rules.
Answer solve(const Problem& problem, const Options& options, const Stop& stop);

/// The best ranking among those with the least total violation. The bound holds for rankings that break the rules no
/// more than this one does.
Answer solve_relaxed(const Problem& problem, const Options& options, const Stop& stop);

}  // namespace fairset::ranking
