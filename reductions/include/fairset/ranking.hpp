// Fair ranking: the best top K of a table's rows when every prefix must keep each group within bounds.
// Names and rules are spelled as on the command line; docs/ranking.md explains them. Rows count from 0.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "fairset/solve.hpp"
#include "fairset/table.hpp"

#pragma GCC visibility push(default)
namespace fairset {

struct RankRules {
  std::vector<std::string> min;           ///< "sex=f:40%", "sex=f:3", "sex=f:3@10", "race=a|b:30%", "school=*:1"
  std::vector<std::string> max;           ///< spelled like `min`
  std::vector<std::string> proportional;  ///< columns
  std::vector<std::string> fair_test;     ///< "sex=f:40%"
  double alpha = 0.1;                     ///< of each fair test
  std::optional<Table> bounds;            ///< with the columns attribute, value, top, min and max
  std::vector<std::string> tags;          ///< columns whose cells hold several values, split at |
};

struct RankRequest {
  std::string score;  ///< a column; it may be empty if there are `values`
  std::size_t top = 0;
  std::string id;  ///< a column; without one, a row's id is its number from 1
  RankRules rules;
  std::string discount = "log";  ///< log, linear, none or geometric:R
  std::optional<Table> values;   ///< a value for each item and position, in place of score × discount
  bool lower_is_better = false;
  bool skip_missing = false;  ///< leave out rows with no score, instead of throwing
  bool relax = false;         ///< if the rules cannot all be met, break them least
  std::string why;            ///< the id of an item to explain
};

/// One rule that a ranking breaks, for one group.
struct RankViolation {
  std::string rule;
  std::string group;
  std::size_t prefix = 0;  ///< the length of the first prefix that breaks it
  int count = 0;           ///< the group's members in that prefix
  int limit = 0;           ///< and the minimum or maximum there
  std::size_t total = 0;   ///< members too few or too many, summed over all prefixes
};

/// Evidence for a bound. Whatever the prices, no ranking that meets the rules is worth more than
///     Σ position prices + Σ limit prices · limits + the K largest profits,
/// where an item's profit is the most that it is worth at any position, less the prices that it pays there.
struct RankPrices {
  struct Limit {
    std::string group;
    std::size_t prefix = 0;  ///< the group's members in a prefix of this length pay the price
    double price = 0;        ///< positive on the maximum, negative on the minimum
  };
  std::vector<double> positions;  ///< empty if there is no evidence
  std::vector<Limit> limits;
};

struct Ranking : Outcome {
  struct Place {
    std::optional<std::size_t> row;  ///< only the greedy algorithm leaves a position empty
    std::string id;
    double score = 0;  ///< as in the table; without a score column, the item's value at this position
  };
  struct Group {
    std::string name;  ///< "sex=f"
    std::size_t rows = 0;
    std::size_t before = 0;  ///< members in the best ranking without rules
    std::size_t after = 0;   ///< members in this one
  };
  struct Why {
    std::optional<std::size_t> rank;    ///< from 1: the item's place here, or else once it is forced in
    std::optional<Outcome> forced;      ///< if it is not in this ranking: the best one that includes it
    std::vector<std::string> leaving;   ///< the ids that would then drop out
    std::vector<std::string> conflict;  ///< or the rules that forbid it
  };

  std::vector<Place> solution;            ///< by position
  std::vector<std::string> conflict;      ///< if infeasible or relaxed: rules that cannot hold together
  std::size_t conflict_prefix = 0;        ///< and the length of the first prefix where they cannot
  std::vector<RankViolation> violations;  ///< if relaxed
  std::vector<std::size_t> plain_rows;    ///< the best ranking without rules
  double plain_objective = 0;
  std::vector<Group> groups;  ///< every value of the columns that the rules name, and the unions that they name
  std::optional<Why> why;
  RankPrices prices;
  std::vector<std::string> warnings;
};

/// Options::algorithm is auto, greedy or exact. Throws InputError if the request does not suit the table.
Ranking rank(const Table& table, const RankRequest& request, const Options& options = {});

struct QueryRankings {
  struct Query : Ranking {
    std::string query;
  };
  std::vector<Query> queries;         ///< in order of first appearance
  std::vector<std::string> warnings;  ///< about the table, or common to all queries
};

/// One ranking for each value of `column`, of all its rows if they are fewer than request.top. The queries run in
/// parallel and share the time limit.
QueryRankings rank_queries(const Table& table, const std::string& column, const RankRequest& request,
                           const Options& options = {});

}  // namespace fairset
#pragma GCC visibility pop
