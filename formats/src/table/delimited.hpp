// Delimited text to a table.
#pragma once

#include "fairset/table.hpp"
#include "formats/src/text/text_file.hpp"

namespace fairset {

std::shared_ptr<Table::Storage> read_delimited(TextFile file, const TableOptions& options);

/// For a sheet written as CSV, a record for each row from the first.
std::shared_ptr<Table::Storage> read_sheet_text(TextFile file, const TableOptions& options);

}  // namespace fairset
