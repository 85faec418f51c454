// Rankings as a table, as JSON and in words.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "fairset/audit.hpp"
#include "fairset/ranking.hpp"
#include "formats/src/table/table_writer.hpp"

namespace fairset::evidence {

/// `rank` and the table's columns, for each ranking in turn.
void write_rankings(const Table& table, const std::vector<const Ranking*>& rankings, RowWriter& out);

nlohmann::ordered_json ranking_json(const Ranking& ranking, const RankRequest& request);
nlohmann::ordered_json violations_json(const std::vector<RankViolation>& violations);

/// What happened, for a reader who is no specialist.
std::string summarise(const Ranking& ranking, const RankRequest& request);
std::string summarise(const QueryRankings& all, const RankRequest& request);

// Sentences that the summaries and the reports share.
std::string describe_status(const Ranking& ranking);
std::string describe_cost(const Ranking& ranking, const RankRequest& request);
std::string describe_why(const Ranking& ranking, const RankRequest& request);
std::string describe_violation(const RankViolation& broken);
std::string describe_violations(const std::vector<RankViolation>& violations);
std::string describe_verdict(const Audit& audit);
std::string group_label(const std::string& name);

/// Rows of cells as aligned lines of text: the first column to the left, the others to the right.
std::string align(const std::vector<std::vector<std::string>>& rows);

}  // namespace fairset::evidence
