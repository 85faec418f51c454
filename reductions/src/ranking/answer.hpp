#pragma once

#include <string>
#include <vector>

#include "fairset/ranking.hpp"
#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::ranking {

struct Answer : Outcome {
  std::vector<Item> ranking;  ///< by position
  RankPrices prices;
  std::vector<std::string> warnings;
};

/// The last step of every algorithm: checks the ranking, and takes its objective from the problem itself.
Answer finish(const Problem& problem, Answer answer);

}  // namespace fairset::ranking
