// The user's rules, tied to a table's groups but not yet to a set of rows or a length.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "fairset/ranking.hpp"
#include "reductions/src/ranking/rules/choices.hpp"
#include "reductions/src/ranking/rules/grouping.hpp"
#include "reductions/src/ranking/rules/seats.hpp"
#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::ranking {

class RuleBook {
 public:
  /// `top` is the longest ranking that the rules will be applied to. Throws InputError, naming the rule.
  RuleBook(const Table& table, const RankRules& rules, int top, Absent absent, std::vector<std::string>& warnings,
           const std::vector<std::uint32_t>& excluded = {});

  /// Makes a group of each value of these columns, with no rule on it.
  void add_columns(const std::vector<std::string>& lists);
  struct Turn {
    std::string flag;  ///< as --priority names it
    std::string text;
  };
  /// The best-effort rules, in the order in which a call serves them.
  std::vector<Turn> turns() const;
  /// For a call: a warning for each best-effort minimum that it sees only at one prefix, when that is too late.
  void warn_of_late_minimums(std::vector<std::string>& warnings) const;

  // Threads may share the book for these.
  /// Sets the groups and profiles of a problem that has its rows and its tie order.
  Listing describe(Problem& problem) const { return grouping_.describe(problem); }
  /// Sets the rules of a problem that is described, and has its length and scores. `for_length` says that the length
  /// was chosen, and not forced by a lack of rows.
  std::vector<Reservation> add_rules(Problem& problem, const Listing& listing, bool for_length = false) const;
  /// Both of these.
  std::vector<Reservation> apply(Problem& problem) const { return add_rules(problem, describe(problem)); }

 private:
  enum class Kind { minimum, maximum, proportional, fair_test, window, reserve };
  struct Entry {
    std::string flag;
    std::string text;
    Kind kind = Kind::minimum;
    std::vector<std::uint32_t> groups;
    ParsedRule rule;
    int turn = 0;
  };

  void add_rule(const std::string& flag, const std::string& text, Kind kind);
  void check_form(const ParsedRule& rule, Kind kind) const;
  void add_proportional(const std::string& name);
  void add_bounds(const Table& bounds, std::vector<std::string>& warnings);
  void add_bounds_row(const Table& bounds, std::size_t row, std::optional<int> prefix);
  Selector read_bounds_group(const std::string& attribute, const std::string& value);
  Selector read_columns(std::string_view name);
  void set_turns(const std::vector<std::string>& priority);
  Rule make_rule(const Entry& entry, int top) const;
  std::shared_ptr<const std::vector<int>> fair_table(double share, int top) const;

  Table table_;
  int top_;
  double alpha_;
  Absent absent_;
  bool rounds_minimums_up_;
  bool rounds_maximums_down_;
  Grouping grouping_;
  std::vector<Entry> entries_;
  mutable std::mutex mutex_;
  mutable std::map<std::pair<double, int>, std::shared_ptr<const std::vector<int>>> fair_tables_;
};

/// One warning for each rule, as the user wrote it, that no ranking can break.
std::vector<std::string> idle_rule_warnings(const Problem& problem);

}  // namespace fairset::ranking
