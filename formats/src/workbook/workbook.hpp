// Tables in Excel workbooks (.xlsx).
#pragma once

#include <memory>

#include "fairset/table.hpp"
#include "formats/src/text/text_file.hpp"

namespace fairset {

/// Reads the sheet that the options name, or else the first visible one that holds a table. Any other zip archive is
/// refused by its kind.
std::shared_ptr<Table::Storage> read_workbook(const TextFile& bytes, const TableOptions& options);

}  // namespace fairset
