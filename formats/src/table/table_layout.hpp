// Finds the delimiter and the header from the first records of a file.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "fairset/table.hpp"
#include "formats/src/table/records.hpp"
#include "formats/src/text/text_file.hpp"

namespace fairset {

struct Layout {
  Dialect dialect;
  std::vector<std::string> header;  ///< a cell for each column, all blank if the file has no header
  std::string_view header_text;     ///< as in the file, without its line end
  Position body;
};

/// Adds to the file's notes what it skips or doubts. Throws InputError if the file is empty or ambiguous.
Layout find_layout(TextFile& file, const TableOptions& options, bool from_workbook);

/// Whether a cell that is alone on its line is a remark, or a fence of Markdown, rather than data.
inline bool is_remark(std::string_view cell) { return cell.starts_with("# ") || cell.starts_with("```"); }

}  // namespace fairset
