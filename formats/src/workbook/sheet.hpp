// The cells of one sheet of a workbook.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "fairset/table.hpp"
#include "formats/src/packing/archive.hpp"
#include "formats/src/workbook/number_format.hpp"

namespace fairset {

/// What the sheets of a workbook share.
struct SheetContext {
  std::vector<std::string> strings;
  std::vector<NumberFormat> styles;
  bool counts_from_1904 = false;
  bool awaits_calculation = false;  ///< as a workbook written by a script asks of the program that opens it
};

std::vector<std::string> read_shared_strings(const Archive& archive, std::string_view path);
std::vector<NumberFormat> read_styles(const Archive& archive, std::string_view path);

/// The table on a sheet, with `notes` before its own; null if the sheet is blank. Its lines are the sheet's rows.
std::shared_ptr<Table::Storage> read_sheet(const Archive& archive, std::string_view path, const SheetContext& context,
                                           const TableOptions& options, std::vector<std::string> notes);

}  // namespace fairset
