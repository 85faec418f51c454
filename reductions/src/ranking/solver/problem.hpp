// One ranking problem in numbers. Positions count from 0; a prefix is given by its length, from 1.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "formats/src/text/share.hpp"

namespace fairset::ranking {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

using Item = std::uint32_t;
/// Stands for an item at a position that is left empty.
inline constexpr Item nobody = UINT32_MAX;

struct Group {
  std::string name;  ///< "sex=f"; no two are alike
  int size = 0;
  int column = 0;          ///< in Problem::columns
  bool is_union = false;   ///< of several values
  bool exclusive = false;  ///< shares no item with the other exclusive groups of its column
};

/// A minimum or a maximum on one group, at the prefixes `first` … `last`.
struct Rule {
  std::string text;  ///< what the user wrote, which may stand for several rules
  std::uint32_t group = 0;
  bool is_minimum = false;
  Amount amount = Amount::count(0);
  int first = 1;
  int last = 0;
  std::shared_ptr<const std::vector<int>> table;  ///< if set, the limits of prefixes 1 … last, in place of `amount`
  /// If set, the rule is a maximum, a count, on this many positions in a row. Such a window ends at each of the
  /// prefixes `first` = min(window, top) … `last` = top.
  int window = 0;
  bool rounds_strictly = false;  ///< a minimum's share up, a maximum's down
  bool is_best_effort = false;
  int turn = 0;  ///< a call order serves best-effort rules by ascending turn; those of one turn add their violations
  bool varies_with_top = false;  ///< `amount` was worked out from the ranking's length, as for reserved seats
  bool is_inclusion = false;     ///< made by `include`; never relaxed

  /// It never falls as the prefix grows.
  int limit(int prefix) const;
  /// By how many members a count at one of its prefixes, or in the window that ends there, breaks it.
  int excess(int prefix, int count) const;
  /// The first position that it counts at a prefix.
  int start(int prefix) const { return window > 0 && prefix > window ? prefix - window : 0; }
};

enum class Objective {
  sum,    ///< the greatest sum of values
  merit,  ///< each position in turn takes the best item with which the rules can still be kept
  call    ///< the same, but best-effort rules do not look ahead
};

struct Problem {
  std::string source = "the file";  ///< what holds the items, for messages
  int top = 0;
  std::vector<double> weights;       ///< by position
  std::vector<std::uint32_t> rows;   ///< each item's row of the table, ascending
  std::vector<double> scores;        ///< more is better; with `values`, each item's mean value
  std::vector<double> values;        ///< empty, or top values for each item in turn
  std::vector<std::string> columns;  ///< those that define groups
  std::vector<Group> groups;
  std::vector<Rule> rules;
  /// Items with the same cells in the columns that define groups share a profile.
  std::vector<std::uint32_t> profiles;
  std::vector<std::vector<std::uint32_t>> profile_groups;  ///< ascending
  Objective objective = Objective::sum;
  /// Empty, or a different number for each item: of equal scores, the lower goes first. If empty, the earlier row does.
  std::vector<std::uint32_t> tie_order;

  std::size_t size() const { return rows.size(); }
  std::span<const std::uint32_t> groups_of(Item item) const { return profile_groups[profiles[item]]; }
  double value(Item item, int position) const {
    return values.empty() ? scores[item] * weights[position] : values[std::size_t{item} * top + position];
  }
  /// The order of plain sorting.
  bool precedes(Item a, Item b) const { return scores[a] > scores[b] || (scores[a] == scores[b] && tie(a) < tie(b)); }
  std::uint32_t tie(Item item) const { return tie_order.empty() ? item : tie_order[item]; }
  /// Whether some ranking of the first `length` positions breaks the rule.
  bool can_bind(const Rule& rule, int length) const;
};

/// Adds a last group, of these distinct items, and a last rule: that all of them are ranked.
void include(Problem& problem, std::span<const Item> items, const std::string& group_name, const std::string& text);

/// How many members of a group each prefix may hold: element i is for the top i + 1.
struct Limits {
  std::vector<int> low;
  std::vector<int> high;

  /// No limits.
  explicit Limits(int top);
  /// For a window, the limits on prefixes that follow from it.
  void add(const Rule& rule);
  /// Adds what follows because a count grows by 0 or 1 at each position.
  void close();
};

/// Each group's rules.
std::vector<std::vector<const Rule*>> rules_by_group(const Problem& problem, std::span<const Rule> rules);

/// The closed limits that these rules set on a group. A window also says how early its members must start to come, if
/// there are only so many `others` to fill the positions.
Limits limits_of(std::span<const Rule* const> rules, int top, int others = std::numeric_limits<int>::max());

/// The `top` best items of each profile, in the order of plain sorting. Without `values`, no other is ever needed.
std::vector<Item> shortlist(const Problem& problem);

}  // namespace fairset::ranking
