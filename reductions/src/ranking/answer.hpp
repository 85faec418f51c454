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

/// The last step of every algorithm: checks the ranking, and takes its objective from the problem itself. If it
/// breaks a rule that it may, it becomes `relaxed`.
Answer finish(const Problem& problem, Answer answer, bool may_break_firm_rules = false);

}  // namespace fairset::ranking
