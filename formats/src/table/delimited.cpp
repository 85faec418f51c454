#include "formats/src/table/delimited.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "fairset/error.hpp"
#include "formats/src/table/clean_rows.hpp"
#include "formats/src/table/table_footer.hpp"
#include "formats/src/table/table_layout.hpp"
#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/oddity.hpp"

namespace fairset {
namespace {

using Storage = Table::Storage;
using Cells = std::vector<std::string_view>;

bool is_blank(std::string_view cell) { return cell.empty(); }

/// Whether a quoted cell holds just the delimiters that its lines would have as rows: the mark of two stray quotes.
bool holds_rows(const Cells& cells, char delimiter) {
  return cells.size() > 1 && std::any_of(cells.begin(), cells.end(), [&](std::string_view cell) {
           const std::size_t breaks = std::count(cell.begin(), cell.end(), '\n');
           const std::size_t delimiters = std::count(cell.begin(), cell.end(), delimiter);
           return breaks > 0 && delimiters == breaks * (cells.size() - 1);
         });
}

[[noreturn]] void fail_as_too_wide(const Storage& storage, std::size_t line, std::size_t width) {
  throw InputError(
      storage.file.name, line,
      fmt::format("the row has {} cells, but the table has {} columns; put quotes around a cell that holds "
                  "the delimiter, name every column, or name the right --delimiter",
                  width, storage.stride));
}

/// The general way: copies the cells into a new text, and says what it had to repair.
void rebuild_rows(Storage& storage, const Layout& layout) {
  const std::string_view body = storage.file.text().substr(layout.body.offset);
  TableBuilder builder(storage, body.size() + storage.stride, count_line_feeds(body) + 1);
  Oddity remarks, headers, short_rows, long_rows, swallowed;
  for (Records records(storage.file.text(), storage.file.name, layout.dialect, layout.body); records.next();) {
    const Cells& cells = records.cells();
    const std::size_t line = records.start().line;
    if (std::all_of(cells.begin(), cells.end(), is_blank)) continue;
    if (cells.size() == 1 && storage.stride > 1 && is_remark(cells[0])) {
      remarks.add(line);
    } else if (storage.stride > 1 &&
               std::equal(cells.begin(), cells.end(), layout.header.begin(), layout.header.end())) {
      headers.add(line);
    } else {
      if (cells.size() > storage.stride) {
        if (!std::all_of(cells.begin() + storage.stride, cells.end(), is_blank)) {
          fail_as_too_wide(storage, line, cells.size());
        }
        long_rows.add(line);
      }
      if (cells.size() < storage.stride && !layout.header[cells.size()].empty()) short_rows.add(line);
      if (records.end().line > line + 1 && holds_rows(cells, layout.dialect.delimiter)) swallowed.add(line);
      builder.add_row(cells, line);
    }
  }
  builder.finish();
  remarks.report(storage.file, "skipped a remark");
  headers.report(storage.file, "skipped a repeat of the header");
  swallowed.report(storage.file, "a quoted cell holds what look like whole rows; check for a stray quote");
  short_rows.report(storage.file,
                    "the row has fewer cells than the header; the missing ones at its end count as blank");
  if (long_rows.count < storage.row_count) {
    long_rows.report(storage.file, "the row has more delimiters than the header; check that its cells are not shifted");
  }
}

void drop_blank_outer_columns(Storage& storage) {
  const auto is_unused = [&](std::size_t column) {
    if (!storage.header[column].empty() || storage.header.size() == 1) return false;
    for (std::size_t row = 0; row < storage.row_count; ++row) {
      if (!storage.cell(row, column).empty()) return false;
    }
    return true;
  };
  while (is_unused(storage.header.size() - 1)) storage.header.pop_back();
  std::size_t unused = 0;
  while (is_unused(unused)) ++unused;
  storage.header.erase(storage.header.begin(), storage.header.begin() + unused);
  storage.first_column = unused;
}

/// A file opened with the wrong delimiter and saved again has each whole line in quotes, as one cell.
std::optional<TextFile> unwrap_lines(const TextFile& file, const Layout& layout) {
  if (layout.header.size() > 1 || !layout.header_text.starts_with('"')) return std::nullopt;
  const std::string& header = layout.header[0];
  const std::size_t mark = header.find_first_of(",;\t");
  if (mark == std::string::npos || header[mark + 1] == ' ') return std::nullopt;
  std::string text;
  for (Records records(file.text(), file.name, {no_delimiter}, {}); records.next();) {
    text.append(records.cells()[0]).push_back('\n');
  }
  TextFile unwrapped(file.name, std::move(text));
  unwrapped.notes = file.notes;
  add_note(unwrapped, 1, "each line is in quotes as a whole; read what is inside them as the table");
  return unwrapped;
}

std::shared_ptr<Storage> assemble(TextFile file, const Layout& layout, const TableOptions& options) {
  auto storage = std::make_shared<Storage>();
  storage->file = std::move(file);
  storage->header = layout.header;
  storage->stride = layout.header.size();
  storage->decimal = options.decimal;
  storage->delimiter = layout.dialect.delimiter;
  storage->from_workbook = layout.dialect.from_workbook;
  if (!index_clean_rows(*storage, layout)) rebuild_rows(*storage, layout);
  drop_blank_outer_columns(*storage);
  drop_footer(*storage);
  if (!options.header) {
    for (std::size_t column = 0; column < storage->header.size(); ++column) {
      storage->header[column] = std::to_string(column + 1);
    }
  }
  return storage;
}

}  // namespace

std::shared_ptr<Storage> read_delimited(TextFile file, const TableOptions& options) {
  if (options.delimiter && std::string_view("\"\r\n").find(*options.delimiter) != std::string_view::npos) {
    throw InputError("the delimiter cannot be a quote or a line end");
  }
  const std::string_view opening = trim(file.text().substr(0, 64));
  for (const std::string_view markup : {"<?xml", "<!doctype", "<html", "<table", "{\"", "[{"}) {
    if (fold(opening).starts_with(markup)) {
      throw InputError(file.name, 0, "holds HTML, XML or JSON, not a table; save the table as CSV or .xlsx");
    }
  }
  Layout layout = find_layout(file, options, false);
  if (auto unwrapped = options.delimiter ? std::nullopt : unwrap_lines(file, layout)) {
    file = std::move(*unwrapped);
    layout = find_layout(file, options, false);
  }
  return assemble(std::move(file), layout, options);
}

std::shared_ptr<Storage> read_sheet_text(TextFile file, const TableOptions& options) {
  const Layout layout = find_layout(file, options, true);
  return assemble(std::move(file), layout, options);
}

}  // namespace fairset
