// --join: more columns for a table, from another that has the same ids.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fairset/table.hpp"

namespace fairset::ranking {

/// The table with the columns of `more` that it lacks; its rows, lines and name stay. The ids of `more` are in its
/// column named like `id`, or else its first. A row that `more` does not list gets blank cells. Throws InputError.
Table joined(const Table& table, const std::string& id, const std::optional<Table>& more,
             std::vector<std::string>& warnings);

}  // namespace fairset::ranking
