// Classified matching: assign items to platforms, under capacities and under quotas on both sides.
#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "fairset/error.hpp"
#include "fairset/solve.hpp"
#include "fairset/table.hpp"

namespace fairset::matching {
struct Solved;
}

#pragma GCC visibility push(default)
namespace fairset {

/// The tables and flags of `fairset match`; docs/matching.md describes their columns.
struct MatchRequest {
  Table choices;  ///< item, platform, then any columns
  std::optional<Table> items = {};
  std::optional<Table> platforms = {};
  std::optional<Table> quotas = {};
  std::string weight = {};    ///< a column of `choices`; without one, each pair counts 1
  bool matrix = false;        ///< `choices` is an item × platform table of weights
  bool skip_missing = false;  ///< leave out pairs without a weight, instead of refusing them
  std::string why = {};       ///< the id of an item to explain

  /// --choices: `choices` has one row for each item, and these columns name its platforms, best first.
  std::string choice_columns = {};
  bool ranks = false;                ///< the weights are ranks, 1 the best
  std::string item_column = {};      ///< of the ids, in every table that has it; otherwise they come first
  std::string platform_column = {};  ///< likewise
  std::string capacity = {};         ///< of the platforms: a column, or a number
  std::string item_capacity = {};
  std::string words = {};               ///< "yes=3,maybe=1,conflict=never"
  std::optional<double> unlisted = {};  ///< the weight or rank of every pair that is not listed
  std::optional<Table> forbid = {};     ///< item, platform
  std::optional<Table> force = {};
  std::optional<Table> keep = {};      ///< the earlier allocation, for the goal `kept`
  std::string min_size = {};           ///< a platform gets this many items or none: a column, or a number
  std::vector<std::string> tags = {};  ///< columns whose cells hold several values, split at |
  bool ignore_blank = false;           ///< blank cells form no group
  std::string goal = {};               ///< "placed,firsts"; by default weight, or placed,weight for ranked choices
  std::string hypergraph = {};         ///< a file to write the problem's hypergraph to
};

struct MatchedPair {
  /// The row of a pair that the choices do not list.
  static constexpr std::size_t no_row = std::numeric_limits<std::size_t>::max();

  std::string item;
  std::string platform;
  double weight = 1;
  std::size_t row = 0;   ///< of the choices, from 0
  std::size_t rank = 0;  ///< from 1; 0 if it has none
};

struct MatchGoal {
  std::string name;
  /// What the goal comes to, the most important figure first. For `placed`, the items with at least 1, 2, …
  /// platforms; for `firsts`, the pairs of rank 1, 2, …; for `worst`, those from the worst rank on; otherwise one.
  std::vector<double> levels;
  bool proven = false;  ///< best, as are the goals before it
};

/// A platform's capacity, or a quota for one owner and value.
struct QuotaUsage {
  std::string side;       ///< "item" or "platform"
  std::string owner;      ///< an id, or the owners that share it: "supervisor=X"
  std::string attribute;  ///< empty if it counts all the partners
  std::string value;
  int min = 0;
  int max = unlimited;
  int load = 0;
  /// About what one more place would gain at most, if the method finds prices; negative for what a minimum costs.
  std::optional<double> price = {};
};

/// What kept an item out, and what more for it would cost.
struct MatchWhy {
  struct Refusal {
    std::string platform;
    std::string reason;
  };
  /// The best matching in which the item gets one more platform or, if it has all it can take, a better rank.
  struct Alternative : Outcome {
    std::vector<std::string> platforms;  ///< that the item gets there
    double cost = 0;                     ///< in total weight
    std::vector<MatchGoal> goals;
    std::vector<std::string> conflict;  ///< if there is none
  };

  std::string item;
  std::vector<std::string> platforms = {};  ///< that it has
  std::vector<Refusal> refusals = {};
  std::optional<Alternative> alternative = {};  ///< nothing if it could ask for no more
};

/// The objective is the total weight, whatever the goals. The bound holds for the matchings that are as good in the
/// goals before the weight.
struct Matching : Outcome {
  std::vector<MatchedPair> solution;  ///< in the order of the choices
  std::vector<std::string> conflict;  ///< if infeasible: quotas that cannot hold together
  std::vector<std::string> warnings;
  std::shared_ptr<const matching::Solved> details;  ///< private to the library

  std::vector<MatchGoal> goals = {};
  std::vector<std::size_t> profile = {};    ///< for ranked choices: the pairs of rank 1, 2, …
  std::vector<std::string> cancelled = {};  ///< with minimum sizes: the platforms that get nobody
  std::string shortage = {};                ///< if infeasible: a sentence with the totals that show it, if any do
  std::string priced_goal = {};             ///< the goal in whose units the prices are
  std::optional<MatchWhy> why = {};

  /// Each platform's capacity and each quota, the platforms' first. Empty if there is no answer.
  std::vector<QuotaUsage> usage() const;
};

/// Finds the best matching. Options::algorithm may also be "per-platform". Ties are broken by a lottery from
/// Options::seed, never by the order of rows. Throws InputError.
[[gnu::abi_tag("v1_1")]] Matching match(const MatchRequest& request, const Options& options = {});

}  // namespace fairset
#pragma GCC visibility pop
