#pragma once

#include <string>
#include <vector>

#include "reductions/src/matching/model/model.hpp"

namespace fairset::evidence {

/// The page that `match --report` writes.
std::string match_report(const MatchRequest& request, const matching::Model& model, const Result& result,
                         const std::vector<std::string>& warnings);

}  // namespace fairset::evidence
