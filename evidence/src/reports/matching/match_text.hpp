// A matching in words.
#pragma once

#include <string>
#include <vector>

#include "evidence/src/reports/matching/match_tables.hpp"

namespace fairset::evidence {

/// Later ranks are told together, or only where somebody got them.
inline constexpr std::size_t most_ranks_told = 10;

/// "2nd"
std::string ordinal(std::size_t number);
/// "a, b and 7 more"
std::string first_few(const std::vector<std::string>& names, std::size_t most);

/// How good the answer is, goal by goal, or why there is none.
std::string describe_matching_outcome(const MatchView& view);
/// What the prices measure, to follow "gains up to about that".
std::string price_unit(const Matching& matching);
/// That, and who is matched, and which quotas cost the most.
std::string summarise_matching(const MatchView& view);

}  // namespace fairset::evidence
