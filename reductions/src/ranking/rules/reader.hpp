// From a table and a request to problems.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "fairset/ranking.hpp"
#include "reductions/src/ranking/rows/candidates.hpp"
#include "reductions/src/ranking/rules/rule_book.hpp"
#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::ranking {

/// A problem, and which of its rules are reserved seats.
struct Posed : Problem {
  std::vector<Reservation> reservations;
};

class Reader {
 public:
  /// `query` is a column, or empty for one ranking of all rows. `seed` is the lottery's. Throws InputError.
  Reader(const Table& table, const RankRequest& request, const std::string& query = "", std::uint64_t seed = 0);

  const Candidates& candidates() const { return candidates_; }
  const RuleBook& rules() const { return rules_; }
  const std::vector<std::string>& queries() const { return candidates_.queries(); }
  std::string id(std::size_t row) const { return candidates_.ids().id(row); }
  const std::vector<std::string>& warnings() const { return warnings_; }

  // Threads may share the reader.
  /// The length that was asked for, or all the query's rows if they are fewer.
  int top(std::size_t query) const;
  /// `length` is at most top(query), which is the default.
  Posed problem(std::size_t query = 0, std::optional<int> length = {}) const;
  /// The score of a ranked item as results show it.
  double shown_score(const Problem& problem, Item item, int position) const;

 private:
  void warn_of_missing_score(const RankRequest& request);

  std::vector<std::string> warnings_;
  Candidates candidates_;
  int top_;
  double sign_;
  Objective objective_;
  std::string discount_;
  RuleBook rules_;
  std::vector<double> values_;   ///< top_ for each row
  std::vector<double> weights_;  ///< of top_ positions
};

}  // namespace fairset::ranking
