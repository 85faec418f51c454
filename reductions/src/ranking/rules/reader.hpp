// From a table and a request to problems.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fairset/ranking.hpp"
#include "reductions/src/ranking/rules/rule_book.hpp"
#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::ranking {

class Reader {
 public:
  /// `query` is a column, or empty for one ranking of all rows. Throws InputError.
  Reader(const Table& table, const RankRequest& request, const std::string& query = "");

  /// The value of each query; without a query column there is one, and it is empty.
  const std::vector<std::string>& queries() const { return queries_; }
  /// Threads may share the reader.
  Problem problem(std::size_t query = 0) const;

  std::string id(std::size_t row) const;
  /// As in the table. Nothing if no score column was named.
  std::optional<double> score(std::size_t row) const;
  /// The rows with this id, ascending. Throws InputError if there is none.
  std::vector<std::uint32_t> rows_with_id(const std::string& wanted) const;
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  std::vector<std::uint32_t> read_scores(const RankRequest& request);
  void split_rows(std::vector<std::uint32_t> rows, const std::string& query);

  Table table_;
  int top_;
  std::string discount_;
  double sign_;
  std::optional<std::size_t> id_column_;
  std::vector<std::string> warnings_;
  std::vector<double> scores_;
  std::vector<double> values_;  ///< top_ for each row
  RuleBook rules_;
  std::vector<std::string> queries_;
  std::vector<std::vector<std::uint32_t>> rows_;  ///< by query
};

}  // namespace fairset::ranking
