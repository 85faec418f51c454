// The rows that may be ranked: their ids, scores and order, query by query.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "fairset/ranking.hpp"
#include "reductions/src/ranking/rows/row_ids.hpp"
#include "reductions/src/ranking/rows/tie_order.hpp"
#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::ranking {

/// A column as it was named or, if it was not and the table is a TREC run, the run's own.
std::string column_or_trec(const Table& table, const std::string& named, const char* trec_name);

/// For rows that count as being in order: warns if a column `rank` disagrees, and says whether it did.
bool check_rank_column(const Table& table, const std::vector<std::uint32_t>& rows, std::vector<std::string>& warnings);

class Candidates {
 public:
  /// What an id in --include or --exclude that no row has means.
  enum class Unknown { mistake, absent };

  /// Of the request it reads the id, score, order of ties, join, and the ids to include and exclude. `query` is a
  /// column, or empty for one list of all rows. Throws InputError.
  Candidates(const Table& table, const RankRequest& request, const std::string& query, std::uint64_t seed,
             Unknown unknown, std::vector<std::string>& warnings);

  /// With the joined columns.
  const Table& table() const { return table_; }
  const RowIds& ids() const { return ids_; }
  const TieOrder& ties() const { return ties_; }
  /// The value of each query; without a query column there is one, and it is empty.
  const std::vector<std::string>& queries() const { return queries_; }
  const std::vector<std::uint32_t>& rows(std::size_t query) const { return rows_[query]; }
  std::size_t most_rows() const;

  /// As in the table. Nothing if no score column was named.
  std::optional<double> score(std::size_t row) const;
  const RowIds::Listed& included() const { return included_; }
  const RowIds::Listed& excluded() const { return excluded_; }

  /// A problem with the rows, scores and tie order of a query.
  Problem problem(std::size_t query) const;

 private:
  void read_lists(const RankRules& rules, Unknown unknown, std::vector<std::string>& warnings);
  void read_scores(const RankRequest& request, std::vector<std::uint32_t>& rows, std::vector<std::string>& warnings);
  void split_rows(std::vector<std::uint32_t> rows, const std::string& query, std::vector<std::string>& warnings);
  void check_distinct_ids(const std::vector<std::uint32_t>& rows) const;

  Table table_;
  RowIds ids_;
  double sign_;
  TieOrder ties_;
  RowIds::Listed included_;
  RowIds::Listed excluded_;
  std::vector<double> scores_;
  std::vector<std::string> queries_;
  std::vector<std::vector<std::uint32_t>> rows_;  ///< by query
};

}  // namespace fairset::ranking
