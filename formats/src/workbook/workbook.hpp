// Tables in zip archives: Excel workbooks (.xlsx), and a CSV file packed alone, as Google Forms hands it out.
#pragma once

#include <string_view>

#include "fairset/table.hpp"
#include "formats/src/text/text_file.hpp"

namespace fairset {

inline bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

/// Of a workbook, reads the sheet that the options name, or else the first visible one that holds a table.
std::shared_ptr<Table::Storage> read_zipped_table(const TextFile& bytes, const TableOptions& options);

}  // namespace fairset
