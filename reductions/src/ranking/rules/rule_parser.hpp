// The syntax of rules and discounts. Nothing here looks at a table.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/src/text/share.hpp"

namespace fairset::ranking {

inline constexpr std::size_t longest_ranking = 1'000'000;

/// VALUES in a rule: "f", "a|b" or "*".
struct Selection {
  bool each = false;                ///< one rule for each value of the column
  std::vector<std::string> values;  ///< otherwise one for their union
};

/// COLUMN=VALUES:AMOUNT[@TOP]
struct ParsedRule {
  std::string column;
  Selection selection;
  Amount amount;
  std::optional<int> top;
};

// A backslash makes the next of \ = | * , an ordinary character. Every function throws InputError on bad syntax.
ParsedRule parse_rule(std::string_view text);
Selection parse_selection(std::string_view text);
/// The length of a prefix.
int parse_top(std::string_view text);
std::vector<std::string> split_at(char separator, std::string_view text);
/// A value as it is written in a rule.
std::string escape_value(std::string_view value);

/// The weights of positions 1 … top: positive or 0, and never rising.
std::vector<double> position_weights(std::string_view discount, int top);

}  // namespace fairset::ranking
