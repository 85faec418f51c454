// The user's rules, tied to a table's groups but not yet to a set of rows or a length.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "fairset/ranking.hpp"
#include "reductions/src/ranking/rules/grouping.hpp"
#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::ranking {

class RuleBook {
 public:
  /// `top` is the longest ranking that the rules will be applied to. Throws InputError, naming the rule.
  RuleBook(const Table& table, const RankRules& rules, int top, Absent absent, std::vector<std::string>& warnings);

  /// Makes a group of each value of these columns, with no rule on it.
  void add_columns(const std::vector<std::string>& names);
  /// Sets the groups, profiles and rules of a problem that has its rows and its length. Threads may share the book.
  void apply(Problem& problem) const;

 private:
  enum class Kind { minimum, maximum, proportional, fair_test };
  struct Entry {
    std::string text;
    Kind kind;
    std::vector<std::uint32_t> groups;
    Amount amount;
    std::optional<int> top;
  };

  void add_rule(const std::string& flag, const std::string& text, Kind kind);
  void add_bounds(const Table& bounds, std::vector<std::string>& warnings);
  std::shared_ptr<const std::vector<int>> fair_table(double share, int top) const;

  Table table_;
  int top_;
  double alpha_;
  Grouping grouping_;
  std::vector<Entry> entries_;
  mutable std::mutex mutex_;
  mutable std::map<std::pair<double, int>, std::shared_ptr<const std::vector<int>>> fair_tables_;
};

/// One warning for each rule, as the user wrote it, that no ranking can break.
std::vector<std::string> idle_rule_warnings(const Problem& problem);

}  // namespace fairset::ranking
