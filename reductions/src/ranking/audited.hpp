// From a table of ranked rows and a request to what the checker takes.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "fairset/audit.hpp"
#include "reductions/src/ranking/rows/candidates.hpp"
#include "reductions/src/ranking/rules/rule_book.hpp"
#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::ranking {

/// An existing ranking in the terms of the checker. The problem's items are the ranked rows, but the sizes of its
/// groups and the amounts in its rules are those of the pool.
struct Audited {
  Problem problem;
  std::vector<Item> ranking;
  std::size_t pool_size = 0;
  std::vector<std::string> warnings;
};

class AuditReader {
 public:
  /// Throws InputError.
  AuditReader(const Table& table, const AuditRequest& request);

  bool has_queries() const { return !query_.empty(); }
  const std::vector<std::string>& queries() const { return ranked_.queries(); }
  Audited audited(std::size_t query) const;
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  std::vector<std::vector<std::uint32_t>> read_rankings();
  void match_queries();
  void add_listed_ids(std::size_t query, Problem& problem) const;

  std::vector<std::string> warnings_;
  std::string query_;
  Candidates ranked_;
  Candidates pool_;
  bool has_pool_;
  bool up_to_;
  int top_;
  std::vector<std::vector<std::uint32_t>> rows_;  ///< by query, as are the last two: the ranked rows, in order
  RuleBook rules_;
  std::vector<std::size_t> pool_queries_;
  std::vector<std::size_t> first_stacked_;  ///< where the ranked rows stand below those of a separate pool
};

}  // namespace fairset::ranking
