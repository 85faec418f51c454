// The fast way through a file that needs no repair: it only notes where the cells start, 64 bytes at a time.
#pragma once

#include <cstddef>
#include <string_view>

#include "formats/src/table/table_layout.hpp"
#include "formats/src/table/table_storage.hpp"

namespace fairset {

/// Indexes the body of the storage's file in place. Returns false, leaving the storage as it was, if the body has a
/// blank row, a row of another width, a repeated header, a lone CR, or quotes that do more than wrap a cell.
bool index_clean_rows(Table::Storage& storage, const Layout& layout);

std::size_t count_line_feeds(std::string_view text);

}  // namespace fairset
