// Judging a ranking that already exists: the rules that it breaks, and the usual measures of group fairness.
#pragma once

#include <cstddef>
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
};

/// Takes the table's rows, in order, as a ranking. Throws InputError if the request does not suit the table.
Audit audit(const Table& table, const AuditRequest& request);

}  // namespace fairset
#pragma GCC visibility pop
