#include "formats/src/delimited.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "fairset/error.hpp"
#include "formats/src/clean_rows.hpp"
#include "formats/src/number.hpp"
#include "formats/src/oddity.hpp"
#include "formats/src/table_layout.hpp"
#include "formats/src/table_storage.hpp"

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

Cells filled_cells(const Storage& storage, std::size_t row) {
  Cells cells;
  for (std::size_t column = 0; column < storage.header.size(); ++column) cells.push_back(storage.cell(row, column));
  std::erase_if(cells, is_blank);
  return cells;
}

/// Drops sentences that stand alone below the table, after a blank line.
void drop_footnotes(Storage& storage) {
  constexpr std::size_t most_lines = 10;
  if (storage.header.size() < 2) return;
  std::size_t kept = storage.row_count;
  for (std::size_t row = storage.row_count; row > 1 && storage.row_count - row < most_lines;) {
    const Cells cells = filled_cells(storage, --row);
    if (cells.size() != 1 || std::count(cells[0].begin(), cells[0].end(), ' ') < 2) break;
    if (storage.line(row) > storage.line(row - 1) + 1) kept = row;
  }
  if (kept == storage.row_count) return;
  add_note(storage.file, storage.line(kept),
           "skipped the text below the table, from " + in_quotes(filled_cells(storage, kept)[0]));
  storage.row_count = kept;
}

bool is_summary_label(std::string_view cell) {
  static constexpr std::array<std::string_view, 14> labels = {"total",  "totals",  "grand total", "sum",       "summe",
                                                              "gesamt", "totale",  "totaal",      "suma",      "итого",
                                                              "合计",   "average", "mean",        "mittelwert"};
  const std::string key = fold(cell.ends_with(':') ? cell.substr(0, cell.size() - 1) : cell);
  return std::find(labels.begin(), labels.end(), key) != labels.end();
}

/// Whether the cell is the sum or the mean of the first `rows` of its column, to the digits that it shows.
bool summarises(const Storage& storage, std::size_t rows, std::size_t column, std::string_view cell, char decimal) {
  const auto stated = read_quantity(cell, decimal);
  if (!stated) return false;
  double sum = 0;
  double count = 0;
  for (std::size_t row = 0; row < rows; ++row) {
    const auto quantity = read_quantity(storage.cell(row, column), decimal);
    sum += quantity ? quantity->value : 0;
    count += quantity ? 1 : 0;
  }
  const std::string_view fraction = cell.substr(std::min(cell.find(decimal), cell.size()));
  const auto decimals = std::count_if(fraction.begin(), fraction.end(), is_digit);
  const double tolerance = (decimals > 0 ? std::pow(10.0, -decimals) : 0) + 1e-9 * std::abs(sum);
  return count > 1 && std::min(std::abs(sum - stated->value), std::abs(sum / count - stated->value)) <= tolerance;
}

/// Drops the rows of totals at the end, which would otherwise win any ranking. The figures must bear the label out.
void drop_totals(Storage& storage) {
  constexpr std::size_t most_rows = 3;
  const auto label_of = [&](std::size_t row) {
    const Cells cells = filled_cells(storage, row);
    const auto word = std::find_if_not(cells.begin(), cells.end(), is_number);
    return word != cells.end() && is_summary_label(*word) ? *word : std::string_view();
  };
  std::size_t data_rows = storage.row_count;
  while (data_rows > 1 && storage.row_count - data_rows < most_rows && !label_of(data_rows - 1).empty()) --data_rows;
  while (storage.row_count > data_rows) {
    const std::size_t row = storage.row_count - 1;
    bool is_proven = false;
    for (std::size_t column = 0; column < storage.header.size() && !is_proven; ++column) {
      const std::string_view cell = storage.cell(row, column);
      is_proven =
          summarises(storage, data_rows, column, cell, '.') || summarises(storage, data_rows, column, cell, ',');
    }
    const std::string label = in_quotes(label_of(row));
    add_note(storage.file, storage.line(row),
             is_proven ? fmt::format("skipped the row {}, which sums up those above it", label)
                       : fmt::format("the row {} counts as data; remove it if it sums up the others", label));
    if (!is_proven) return;
    --storage.row_count;
  }
}

Table assemble(TextFile file, const Layout& layout, const TableOptions& options) {
  const auto storage = std::make_shared<Storage>();
  storage->file = std::move(file);
  storage->header = layout.header;
  storage->stride = layout.header.size();
  storage->decimal = options.decimal;
  storage->delimiter = layout.dialect.delimiter;
  storage->from_workbook = layout.dialect.from_workbook;
  if (!index_clean_rows(*storage, layout)) rebuild_rows(*storage, layout);
  drop_blank_outer_columns(*storage);
  drop_footnotes(*storage);
  drop_totals(*storage);
  if (!options.header) {
    for (std::size_t column = 0; column < storage->header.size(); ++column) {
      storage->header[column] = std::to_string(column + 1);
    }
  }
  return Table(storage);
}

}  // namespace

Table read_delimited(TextFile file, const TableOptions& options) {
  if (options.delimiter && std::string_view("\"\r\n").find(*options.delimiter) != std::string_view::npos) {
    throw InputError("the delimiter cannot be a quote or a line end");
  }
  const std::string_view opening = trim(file.text().substr(0, 64));
  for (const std::string_view markup : {"<?xml", "<!doctype", "<html", "<table", "{\"", "[{"}) {
    if (fold(opening).starts_with(markup)) {
      throw InputError(file.name, 0, "holds HTML, XML or JSON, not a table; save the table as CSV or .xlsx");
    }
  }
  const Layout layout = find_layout(file, options, false);
  return assemble(std::move(file), layout, options);
}

Table read_sheet_text(TextFile file, const TableOptions& options) {
  const Layout layout = find_layout(file, options, true);
  return assemble(std::move(file), layout, options);
}

}  // namespace fairset
