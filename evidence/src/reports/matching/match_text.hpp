// The tables and the summary that `match` writes.
#pragma once

#include <string>

#include "reductions/src/matching/explain.hpp"

namespace fairset::cli {

/// The chosen rows of a list of choices, or item, platform and weight from a matrix.
std::string pairs_csv(const MatchRequest& request, const matching::Model& model, const Result& result, bool raw);
std::string usage_csv(const matching::Model& model, const Result& result, bool raw);
std::string unmatched_csv(const matching::Model& model, const Result& result, bool raw);

/// Who is matched, and which quotas cost the most.
std::string summarise_matching(const matching::Model& model, const Result& result);

}  // namespace fairset::cli
