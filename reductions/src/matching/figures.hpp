// What a matching's result says beyond any other's, for `match` and `run` alike.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "reductions/src/matching/solved.hpp"

namespace fairset::matching {

/// The keys that a matching adds to those of every JSON result: goals, profile, cancelled and shortage.
nlohmann::ordered_json further_keys(const Problem& problem, const Matching& matching);
nlohmann::ordered_json goals_json(const std::vector<MatchGoal>& goals);

/// For a certificate, if the goals were solved in turn: {"seed", "levels": [{"hyperedges", "prices"}, …]}; else null.
nlohmann::json proof_json(const Solved& solved);

/// "700, 635, 561"
std::string describe_levels(const MatchGoal& goal);
/// Lines for the summary of an answer: each goal and whether it is proven, and a penalty that had to be taken.
std::string describe_goals(const Problem& problem, const Matching& matching);

}  // namespace fairset::matching
