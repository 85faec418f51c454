// Edge lists as spreadsheets save them: the two ends are in named columns, wherever those stand.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "fairset/table.hpp"
#include "formats/src/hypergraph/listing.hpp"

namespace fairset {

/// The places of two names that usually head the ends of edges, such as source and target; the lower comes first.
std::optional<std::pair<std::size_t, std::size_t>> find_end_columns(std::vector<std::string> header);

/// Throws InputError if the table has no such columns, or an edge lacks an end.
Listing read_edge_table(const Table& table);

}  // namespace fairset
