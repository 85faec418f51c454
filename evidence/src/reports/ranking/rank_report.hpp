// The pages of --report.
#pragma once

#include <string>

#include "fairset/audit.hpp"
#include "fairset/ranking.hpp"

namespace fairset::evidence {

std::string rank_report(const Table& table, const RankRequest& request, const Ranking& ranking);
std::string rank_report(const Table& table, const std::string& column, const RankRequest& request,
                        const QueryRankings& all);
std::string audit_report(const Table& table, const AuditRequest& request, const Audit& audit);

}  // namespace fairset::evidence
