// Delimited text to a table.
#pragma once

#include "fairset/table.hpp"
#include "formats/src/text/text_file.hpp"

namespace fairset {

Table read_delimited(TextFile file, const TableOptions& options);

/// For a sheet written as CSV, a record for each row from the first.
Table read_sheet_text(TextFile file, const TableOptions& options);

}  // namespace fairset
