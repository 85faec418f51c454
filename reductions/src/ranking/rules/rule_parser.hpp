// The syntax of rules. Nothing here looks at a table.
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

/// GROUP:AMOUNT[/WINDOW][@TOP][?]
struct ParsedRule {
  std::string group;  ///< what it means depends on the table: see selector.hpp
  Amount amount = Amount::count(0);
  std::optional<int> window;
  std::optional<int> top;
  bool is_best_effort = false;
};

// A backslash makes the next of \ = | * , an ordinary character. Every function throws InputError on bad syntax.
ParsedRule parse_rule(std::string_view text);
Selection parse_selection(std::string_view text);
/// The length of a prefix.
int parse_top(std::string_view text);
/// Removes a final ?, and says whether there was one.
bool take_question_mark(std::string_view& text);

std::size_t find_unescaped(std::string_view text, char wanted);
/// Also without outer spaces.
std::string unescape(std::string_view text);
std::vector<std::string> split_at(char separator, std::string_view text);
/// A value as it is written in a rule.
std::string escape_value(std::string_view value);

}  // namespace fairset::ranking
