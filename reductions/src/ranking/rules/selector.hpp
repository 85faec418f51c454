// The group in a rule: terms joined by &, each COLUMN=VALUES or a range such as age<30. Names may hold & < and > too,
// so a text is read against the table, and a column or value that exists wins.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fairset/table.hpp"
#include "reductions/src/ranking/rules/rule_parser.hpp"

namespace fairset::ranking {

struct Range {
  std::string text;  ///< "<30"
  bool is_below = false;
  bool is_closed = false;
  double limit = 0;

  /// NaN, a blank cell, is in no range.
  bool holds(double number) const {
    return (is_below ? number < limit : number > limit) || (is_closed && number == limit);
  }
};

struct Term {
  std::size_t column = 0;
  Selection selection;
  std::optional<Range> range = {};  ///< in place of the selection
};

/// The rows that every term holds.
using Selector = std::vector<Term>;

using HasValue = std::function<bool(std::size_t column, const std::string& value)>;

/// Throws InputError unless every column exists. A value need not.
Selector read_selector(std::string_view text, const Table& table, const HasValue& has_value);

/// For "sex" or "sex&region": each value, or each combination. Throws InputError unless every column exists.
Selector each_value_of(std::string_view names, const Table& table);

/// The entries of a list such as {"race,sex", "region"}. A column's name that holds a comma is not split.
std::vector<std::string> split_column_lists(const Table& table, const std::vector<std::string>& lists);

}  // namespace fairset::ranking
