#pragma once

#include <string>

#include "evidence/src/reports/matching/match_tables.hpp"

namespace fairset::evidence {

/// The page that `match --report` writes.
std::string match_report(const MatchView& view);

}  // namespace fairset::evidence
