#pragma once

#include "formats/src/table/table_storage.hpp"

namespace fairset {

/// Drops the footnotes and rows of totals at the end of a table, and adds a note for each.
void drop_footer(Table::Storage& storage);

}  // namespace fairset
