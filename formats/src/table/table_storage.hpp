// A table is its text and one 32-bit offset for each cell. For a clean file the text is the file itself.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fairset/table.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/text_file.hpp"

namespace fairset {

struct Table::Storage {
  /// From this row on, each row is on the line after the last.
  struct Run {
    std::uint32_t row;
    std::uint32_t line;
  };

  std::string_view cell(std::size_t row, std::size_t column) const {
    const std::uint32_t* start = &starts[row * stride + first_column + column];
    std::string_view text(file.text().data() + start[0], start[1] - start[0] - 1);
    if (text.ends_with('\r')) text.remove_suffix(1);
    if (keeps_quotes && text.starts_with('"')) text = {text.data() + 1, text.size() - 2};
    return trim(text);
  }
  std::size_t line(std::size_t row) const;

  TextFile file;
  std::vector<std::uint32_t> starts = {0};  ///< row by row; each cell ends one byte before the next starts
  std::size_t stride = 0;                   ///< cells stored for a row, the blank outer columns included
  std::size_t first_column = 0;
  std::size_t row_count = 0;
  bool keeps_quotes = false;  ///< quoted cells are stored with their quotes
  std::vector<Run> runs;
  std::vector<std::string> header;

  Source source;
  TableOptions options;
  std::optional<char> decimal;  ///< as the user gave it
  char delimiter = ',';
  bool from_workbook = false;
  bool is_trec_run = false;  ///< its header, which the file lacks, is query, Q0, id, rank, score, tag
  bool holds_ranks = false;  ///< an item × platform table of ranks, as PrefLib files are read
  /// For each column that has a formula that was never calculated, the first such cell, as in "D2".
  std::map<std::size_t, std::string> uncalculated;
};

/// Fills a Storage row by row, with a text of its own.
class TableBuilder {
 public:
  /// Takes the name and the stride from `storage`.
  TableBuilder(Table::Storage& storage, std::size_t expected_bytes, std::size_t expected_rows);

  /// Pads or cuts the row to the stride.
  void add_row(const std::vector<std::string_view>& cells, std::size_t line);
  void finish();

 private:
  Table::Storage& storage_;
  std::string text_;
  std::size_t size_ = 0;  ///< of the part of text_ in use
  std::size_t last_line_ = 0;
};

/// read_table, on bytes already read and unpacked.
Table parse_table(TextFile bytes, const TableOptions& options = {});

/// Throws InputError if a table of this shape is past the limits.
void check_table_size(const std::string& name, std::size_t rows, std::size_t columns);

/// Throws InputError if the column has a formula that was never calculated. Such a column may be copied, not used.
void check_calculated(const Table& table, std::size_t column);

/// For messages: "column 'score'", or "column #3" if it has no name.
std::string column_title(const Table& table, std::size_t column);

}  // namespace fairset
