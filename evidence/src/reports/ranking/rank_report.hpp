// The pages of --report.
#pragma once

#include <string>

#include "fairset/audit.hpp"
#include "fairset/ranking.hpp"
#include "reductions/src/ranking/ranker.hpp"

namespace fairset::evidence {

std::string rank_report(const ranking::Ranker& ranker, const Ranking& ranking);
std::string rank_report(const ranking::Ranker& ranker, const QueryRankings& all);
std::string audit_report(const Table& table, const AuditRequest& request, const Audit& audit);

}  // namespace fairset::evidence
