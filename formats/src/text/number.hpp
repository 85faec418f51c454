// Numbers as people write them: "1 234,5", "$1,200", "(3.5)", "85%", "1.2E+03".
//
// A column has one decimal mark. It is read under both, and a mark under which some cell makes no sense is ruled out.
// If both remain and disagree, as for "1,234", the rest of the table decides or the user is asked.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fairset/table.hpp"

namespace fairset {

struct Quantity {
  double value = 0;
  std::string unit;  ///< "%", a currency, or nothing
};

/// The finite number that a text means with this decimal mark, if any.
std::optional<Quantity> read_quantity(std::string_view text, char decimal);

/// Whether the text is a finite number with either decimal mark.
bool is_number(std::string_view text);

/// Whether the text is blank or a usual word for a missing number, such as NA or #DIV/0!.
bool is_missing(std::string_view text);

/// The decimal mark for a cell such as "1,234" or "1.234", if the rest of the table settles it.
std::optional<char> implied_decimal(const Table& table, std::string_view cell);

/// Table::numbers.
std::vector<double> read_numbers(const Table& table, std::size_t column);

}  // namespace fairset
