// Tables as the sheets of an .xlsx workbook.
#pragma once

#include <span>
#include <string>

#include "formats/src/table/table_writer.hpp"

namespace fairset {

/// The bytes of the file. Text never becomes a formula. The text cells of a column become numbers if all are numerals
/// that a spreadsheet shows as they are written, so 007 keeps its column as text. A table with more rows than a sheet
/// holds goes on in further sheets. Throws InputError for too many columns, or too long a cell.
std::string format_workbook(std::span<const OutputTable> tables);

}  // namespace fairset
