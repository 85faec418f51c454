// Rankings as tables, as a TREC run and as JSON.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "fairset/ranking.hpp"
#include "formats/src/table/table_writer.hpp"

namespace fairset::evidence {

/// A ranking that has an answer, with the value of its query.
struct Answered {
  const Ranking* ranking = nullptr;
  std::string query;
};

/// `rank`, the table's columns and any `seat`, for each ranking in turn.
void write_rankings(const Table& table, const std::vector<Answered>& rankings, RowWriter& out);
/// The other sheets of a workbook. `column` heads the queries, if there are any.
void write_groups(const std::vector<Answered>& rankings, const std::string& column, RowWriter& out);
void write_broken_rules(const std::vector<Answered>& rankings, const std::string& column, RowWriter& out);

/// The rows of a TREC run in their new order. Scores fall strictly, since evaluators sort by score.
std::string trec_run(const Table& table, const std::vector<Answered>& rankings);

nlohmann::ordered_json ranking_json(const Ranking& ranking, const RankRequest& request);

}  // namespace fairset::evidence
