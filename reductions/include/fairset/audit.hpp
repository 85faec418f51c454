// Judging a ranking that already exists: the rules that it breaks, and the usual measures of group fairness.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "fairset/ranking.hpp"

#pragma GCC visibility push(default)
namespace fairset {

struct AuditRequest {
  RankRules rules;
  std::size_t top = 0;              ///< how many rows are ranked; 0 is all
  std::vector<std::string> groups;  ///< columns to measure, besides those that the rules name
  std::optional<Table> pool;        ///< what the ranking was drawn from; by default, all rows of its own table

  // As in a RankRequest. The order of merit is that of the pool, and only reserved seats depend on it.
  std::string id = {};
  std::string score = {};
  bool lower_is_better = false;
  bool skip_missing = false;
  std::vector<std::string> then = {};
  std::string ties = "input";
  std::uint64_t seed = 0;
  std::optional<Table> join = {};
  std::size_t up_to = 0;   ///< in place of `top`, for a ranking that may be shorter
  std::string query = {};  ///< a column: the rows of each value are a ranking. A TREC run needs none
};

struct Audit {
  struct Group {
    std::string name;
    std::size_t count = 0;  ///< members that are ranked
    double share = 0;
    double pool_share = 0;
    double exposure = 0;               ///< Σ 1 / log2(position + 1)
    double mean_exposure = 0;          ///< for each member of the pool
    double ndkl = 0;                   ///< of this group against all other rows
    std::size_t infeasible_index = 0;  ///< prefixes with fewer than ⌊pool_share · length⌋ members
  };
  /// The measures of Geyik, Ambler and Kenthapadi (KDD 2019), over all values of a column.
  struct Column {
    std::string name;
    double ndkl = 0;  ///< NaN for tags, which overlap
    std::size_t infeasible_index = 0;
  };

  std::size_t top = 0;
  std::vector<RankViolation> violations;
  std::vector<Group> groups;
  std::vector<Column> columns;
  std::vector<std::string> warnings;
  /// With a query column: the audit of each query, in order of first appearance. The other fields are then empty, but
  /// for the warnings about the table.
  std::vector<Audit> queries = {};
  std::string query = {};

  /// Whether it breaks no rule, but for those that are best effort.
  bool passes() const {
    return std::ranges::all_of(violations, &RankViolation::best_effort) && std::ranges::all_of(queries, &Audit::passes);
  }
};

/// Takes the table's rows, in order, as a ranking; a TREC run is in the order of its scores. Throws InputError if the
/// request does not suit the table.
[[gnu::abi_tag("v1_1")]] Audit audit(const Table& table, const AuditRequest& request);

}  // namespace fairset
#pragma GCC visibility pop
