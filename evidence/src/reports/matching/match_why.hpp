// `match --why`, in words and in JSON.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "fairset/matching.hpp"

namespace fairset::evidence {

std::string describe_why(const Matching& matching, const MatchWhy& why);
nlohmann::ordered_json why_json(const MatchWhy& why);

}  // namespace fairset::evidence
