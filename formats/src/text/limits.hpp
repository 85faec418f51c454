// Sizes past which a file is refused. docs/input.md lists them.
#pragma once

#include <cstddef>

namespace fairset::limits {

/// Lets 32 bits address any byte of a text.
inline constexpr std::size_t file_bytes = 4'000'000'000;
/// Of a packed file, or of one part of a workbook.
inline constexpr std::size_t unpacked_bytes = 1'000'000'000;
/// Of all cells of a sheet together, and of one.
inline constexpr std::size_t sheet_text_bytes = 300'000'000;
inline constexpr std::size_t workbook_cell_bytes = 1'000'000;
/// Those of Excel. A cell's length is in UTF-16 units.
inline constexpr std::size_t sheet_rows = 1 << 20;
inline constexpr std::size_t sheet_columns = 1 << 14;
inline constexpr std::size_t sheet_cell_length = 32'767;
inline constexpr std::size_t line_bytes = 100'000'000;
inline constexpr std::size_t columns = 1'000'000;
inline constexpr std::size_t cells = 1'000'000'000;
inline constexpr std::size_t json_depth = 200;
inline constexpr std::size_t xml_depth = 200;

}  // namespace fairset::limits
