// `match --why`, in words and in JSON.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "reductions/src/matching/solved.hpp"

namespace fairset::evidence {

std::string describe_why(const matching::Solved& solved, const matching::Why& why);
nlohmann::ordered_json why_json(const matching::Solved& solved, const matching::Why& why);

}  // namespace fairset::evidence
