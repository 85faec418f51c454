// The table of --values: what each item is worth at each position.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fairset/table.hpp"

namespace fairset::ranking {

/// Returns `top` values for each row of `items` in turn. The table is either long (an id, `position`, `value`) or wide
/// (an id, then a column for each position; with no id column, its rows follow those of `items`). Throws InputError
/// unless every value is given exactly once.
std::vector<double> read_values(const Table& values, const Table& items, std::optional<std::size_t> id_column, int top,
                                std::vector<std::string>& warnings);

}  // namespace fairset::ranking
