// Tables of text, read from files as people save them or made in memory.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fairset/source.hpp"

#pragma GCC visibility push(default)
namespace fairset {

/// Settles what a file leaves ambiguous. Whatever is not set is found from the file.
struct TableOptions {
  std::optional<char> delimiter;
  std::optional<char> decimal;  ///< '.' or ','
  std::string encoding;         ///< a name that iconv knows
  std::string sheet;            ///< a workbook's sheet, by name or by number from 1
  bool header = true;           ///< without a header, the columns are named 1, 2, …
};

/// An immutable table in UTF-8, cheap to copy. Rows and columns count from 0, and the header is not a row.
class Table {
 public:
  /// With no columns and no rows.
  Table();
  /// A table from memory. `name` stands in for the file name in messages.
  Table(std::string name, std::vector<std::string> header, const std::vector<std::vector<std::string>>& rows);
  /// Likewise, for a program's data: the decimal mark is '.', and a row's line is its number from 1. `cell` is called
  /// once for each cell, row by row; the text that it returns need last only until the next call.
  Table(std::string name, std::vector<std::string> header, std::size_t row_count,
        const std::function<std::string_view(std::size_t row, std::size_t column)>& cell);

  const std::string& name() const;
  const std::vector<std::string>& header() const;
  std::size_t row_count() const;
  /// A cell's text, without outer spaces. It lives as long as any copy of the table.
  std::string_view cell(std::size_t row, std::size_t column) const;
  /// The line of the file on which a row starts, from 1.
  std::size_t line(std::size_t row) const;

  /// The column of this name, ignoring case, outer spaces and Unicode normal form; failing that, "#3" is the third.
  /// Throws InputError if it is ambiguous.
  std::optional<std::size_t> find_column(std::string_view name) const;
  /// As find_column, but an absent column throws InputError, suggesting the nearest names.
  std::size_t column(std::string_view name) const;
  /// A column as numbers, with NaN for a missing value. Throws InputError for anything else that is not a finite
  /// number, or is ambiguous. Percent and currency signs are units, so 85% is 85.
  std::vector<double> numbers(std::size_t column) const;

  /// What the reader assumed or skipped, for the user to see.
  const std::vector<std::string>& notes() const;
  const Source& source() const;
  /// As given to read_table.
  const TableOptions& options() const;

  struct Storage;  ///< private to the library
  explicit Table(std::shared_ptr<const Storage> storage);
  const Storage& storage() const { return *storage_; }

 private:
  std::shared_ptr<const Storage> storage_;
};

/// Reads delimited text or an .xlsx workbook, packed or not; "-" is standard input, and "book.xlsx#Students" one sheet.
/// Throws InputError.
Table read_table(const std::string& path, const TableOptions& options = {});

}  // namespace fairset
#pragma GCC visibility pop
