#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/src/support/stop.hpp"
#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::ranking {

struct Conflict {
  std::vector<Rule> rules;
  int prefix = 0;     ///< no ranking of this length meets them all
  std::string count;  ///< one sentence for all the rules, where counting places explains the conflict
};

/// Whether the limits on the values of one column add up to too few or too many for the first `length` positions.
bool is_overbooked(const Problem& problem, std::span<const Rule> rules, int length);

/// For a problem whose firm rules cannot hold: the first prefix that cannot be filled, and a few rules that are to
/// blame. A rule is dropped only on proof that the rest still conflict, so the answer holds even if the time runs out.
Conflict find_conflict(const Problem& problem, const Options& options, const Stop& stop);

/// The count, or else a sentence for each rule, such as "sex=f needs 12 of the top 30, and the file has 9 (--min
/// sex=f:40%)".
std::vector<std::string> describe(const Problem& problem, const Conflict& conflict);

}  // namespace fairset::ranking
