// Fair ranking: the best top K of a table's rows when every prefix must keep each group within bounds.
// Names and rules are spelled as on the command line; docs/ranking.md explains them. Rows count from 0.
#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "fairset/solve.hpp"
#include "fairset/table.hpp"

namespace fairset::ranking {
class Ranker;
}

#pragma GCC visibility push(default)
namespace fairset {

/// A rule that ends in ? is best effort. A group may be an intersection, "sex=f&caste=sc", or a range, "age<30".
struct RankRules {
  std::vector<std::string> min;           ///< "sex=f:40%", "sex=f:3", "sex=f:3@10", "race=a|b:30%", "school=*:1"
  std::vector<std::string> max;           ///< spelled like `min`
  std::vector<std::string> proportional;  ///< columns
  std::vector<std::string> fair_test;     ///< "sex=f:40%"
  double alpha = 0.1;                     ///< of each fair test
  std::optional<Table> bounds;            ///< with the columns attribute, value, top, min and max
  std::vector<std::string> tags;          ///< columns whose cells hold several values, split at |

  std::vector<std::string> window = {};   ///< "author=*:1/3": at most 1 in any 3 positions in a row
  std::vector<std::string> reserve = {};  ///< "caste=sc:15": seats over and above merit
  std::vector<std::string> include = {};  ///< ids that must be ranked: "a", "a,b" or "@FILE"
  std::vector<std::string> exclude = {};  ///< ids that are removed before anything is counted
  std::string round_min = "down";         ///< or up: how the percentage of a minimum rounds
  std::string round_max = "up";           ///< or down
  bool ignore_blank = false;              ///< blank cells form no group
  /// The order in which a call serves best-effort rules of different kinds: {"max", "min"} is the first such maximum,
  /// and then the first such minimum. The rest follow as min, max, fair-test, proportional, bounds, window, reserve.
  std::vector<std::string> priority = {};
};

struct RankRequest {
  /// For `top` and `up_to`: every row.
  static constexpr std::size_t all = std::numeric_limits<std::size_t>::max();

  std::string score;  ///< a column; without one, or `values`, the rows are already in order
  std::size_t top = 0;
  std::string id;  ///< a column; without one, a row's id is its number from 1
  RankRules rules;
  std::string discount = "log";  ///< log, linear, none or geometric:R
  std::optional<Table> values;   ///< a value for each item and position, in place of score × discount
  bool lower_is_better = false;
  bool skip_missing = false;  ///< leave out rows with no score, instead of throwing
  bool relax = false;         ///< if the rules cannot all be met, break them least
  std::string why;            ///< the id of an item to explain

  std::size_t up_to = 0;               ///< in place of `top`: the greatest length, at most this, that the rules allow
  std::string objective = "sum";       ///< sum, merit or call
  std::vector<std::string> then = {};  ///< columns that order equal scores: "exam", "age:asc"
  std::string ties = "input";          ///< or lottery, which is drawn from Options::seed and the ids
  std::optional<Table> join = {};      ///< more columns, matched by id
  std::string hypergraph = {};         ///< a file to write the problem to, as the engine sees it
};

/// One rule that a ranking breaks, for one group.
struct RankViolation {
  std::string rule;
  std::string group;
  std::size_t prefix = 0;  ///< the length of the first prefix that breaks it
  int count = 0;           ///< the group's members in that prefix
  int limit = 0;           ///< and the minimum or maximum there
  std::size_t total = 0;   ///< members too few or too many, summed over all prefixes
  std::size_t window = 0;  ///< if set, `count` is of this many positions, the last of the prefix
  bool best_effort = false;
};

/// Evidence for a bound. Whatever the prices, no ranking that meets the rules is worth more than
///     Σ position prices + Σ limit prices · limits + the K largest profits,
/// where an item's profit is the most that it is worth at any position, less the prices that it pays there.
struct RankPrices {
  struct Limit {
    std::string group;
    std::size_t prefix = 0;  ///< the group's members in a prefix of this length pay the price
    double price = 0;        ///< positive on the maximum, negative on the minimum
    std::size_t window = 0;  ///< if set, only this many positions pay, the last of the prefix
  };
  std::vector<double> positions;  ///< empty if there is no evidence
  std::vector<Limit> limits;
};

struct Ranking : Outcome {
  struct Place {
    std::optional<std::size_t> row;  ///< only the greedy algorithm leaves a position empty
    std::string id;
    double score = 0;       ///< as in the table; without a score column, the item's value at this position
    std::string seat = {};  ///< if seats are reserved: "open", or the group whose seat it holds
  };
  struct Group {
    std::string name;  ///< "sex=f"
    std::size_t rows = 0;
    std::size_t before = 0;  ///< members in the best ranking without rules
    std::size_t after = 0;   ///< members in this one
  };
  struct Why {
    std::optional<std::size_t> rank;             ///< from 1: the item's place here, or else once it is forced in
    std::optional<Outcome> forced;               ///< if it is not in this ranking: the best one that includes it
    std::vector<std::string> leaving;            ///< the ids that would then drop out
    std::vector<std::string> conflict;           ///< or the rules that forbid it
    double cost = 0;                             ///< what that ranking is worth less than this one; 0 for a tie
    std::vector<RankViolation> violations = {};  ///< the best-effort rules that it breaks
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
  double cost = 0;              ///< plain_objective − objective, with no loss of digits to large scores
  std::size_t tied_at_cut = 0;  ///< if the input order chose among equal rows: how many rows are in those ties
  std::vector<std::string> limited_by = {};  ///< if `up_to` fell short: rules that conflict with one more position
  /// Whether what a bound cannot show is proven: the length, the least violation, and a merit or call order.
  bool is_proven = false;
  std::size_t penalties = 0;  ///< ranked items whose worth is so far below the others that it stands for "never"
  std::shared_ptr<const ranking::Ranker> details = {};  ///< private to the library
};

/// Options::algorithm is auto, greedy or exact. Throws InputError if the request does not suit the table.
[[gnu::abi_tag("v1_1")]] Ranking rank(const Table& table, const RankRequest& request, const Options& options = {});

struct QueryRankings {
  struct Query : Ranking {
    std::string query;
  };
  std::vector<Query> queries;                           ///< in order of first appearance
  std::vector<std::string> warnings;                    ///< about the table, or common to all queries
  std::shared_ptr<const ranking::Ranker> details = {};  ///< private to the library
};

/// One ranking for each value of `column`, of all its rows if they are fewer than request.top. The queries run in
/// parallel and share the time limit. A TREC run needs no `column`, id or score.
[[gnu::abi_tag("v1_1")]] QueryRankings rank_queries(const Table& table, const std::string& column,
                                                    const RankRequest& request, const Options& options = {});

}  // namespace fairset
#pragma GCC visibility pop
