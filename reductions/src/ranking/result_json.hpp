// The parts of a ranking's result that `rank` and `run ranking` tell in the same way.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "fairset/field.hpp"
#include "fairset/ranking.hpp"

namespace fairset::ranking {

nlohmann::ordered_json violations_json(const std::vector<RankViolation>& violations);

/// Adds the keys that follow the solution: the conflict, violations, groups, why and so on.
void add_details(const Ranking& ranking, const RankRequest& request, nlohmann::ordered_json& json);

/// A certificate's evidence: {"positions": […], "limits": [{"group", "prefix", "price", "window"}]}, with
/// "proven": false unless Ranking::is_proven.
nlohmann::json evidence_json(const Ranking& ranking);
RankPrices read_prices(const Field& evidence);

/// A group's name with a blank value spelt out.
std::string group_label(const std::string& name);
/// "sex=f has 2 of the top 4, and needs 3 (--min sex=f:75%); …"
std::string describe_violation(const RankViolation& broken);
/// Lines for a summary; none if there is no violation.
std::string describe_violations(const std::vector<RankViolation>& violations);

}  // namespace fairset::ranking
