// Delimited text in any encoding and packing, and all that is read from cells: numbers, amounts, groups and ids.
#include <algorithm>
#include <array>
#include <cmath>

#include "formats/src/packing/compression.hpp"
#include "formats/src/table/clean_rows.hpp"
#include "formats/src/table/csv_writer.hpp"
#include "formats/src/table/dictionary.hpp"
#include "formats/src/text/share.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace fairset::fuzz {
namespace {

TableOptions choose_options(unsigned choice) {
  constexpr std::array<const char*, 4> encodings = {"", "windows-1252", "utf-16le", "shift_jis"};
  TableOptions options;
  options.header = (choice & 1) == 0;
  if ((choice & 2) != 0) options.decimal = (choice & 4) != 0 ? ',' : '.';
  if ((choice & 8) != 0) options.delimiter = (choice & 16) != 0 ? ' ' : ';';
  if ((choice & 128) != 0) options.encoding = encodings[choice >> 5 & 3];
  return options;
}

void read_column(const Table& table, std::size_t column) {
  std::vector<std::string> warnings;
  unless_refused([&] { table.column(table.header()[column] + "s"); });
  unless_refused([&] {
    const std::vector<double> numbers = table.numbers(column);
    require(numbers.size() == table.row_count());
    for (const double number : numbers) require(!std::isinf(number));
  });
  const Categories groups(table, column, warnings);
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    require(groups.find(table.cell(row, column)) == groups.code(row));
  }
  unless_refused([&] { IdIndex().add_all(table, column, warnings); });
  unless_refused([&] { IdIndex(table, 0).lookup(table, column, warnings); });
  unless_refused([&] {
    for (std::size_t row = 0; row < table.row_count(); ++row) {
      const Amount amount = parse_amount(table, row, column);
      require(amount.floor_of(1000) >= 0 && amount.floor_of(1000) <= amount.ceil_of(1000));
    }
  });
}

/// What is written reads back the same.
void check_writing(const Table& table) {
  if (table.row_count() == 0) return;
  CsvWriter raw(true);
  CsvWriter safe(false);
  for (std::size_t column = 0; column < table.header().size(); ++column) {
    raw.cell(table.cell(0, column));
    safe.cell(table.cell(0, column));
  }
  raw.end_row();
  Records records(raw.text(), table.name(), {}, {});
  require(records.next() && records.cells().size() == table.header().size());
  for (std::size_t column = 0; column < table.header().size(); ++column) {
    require(records.cells()[column] == table.cell(0, column));
  }
}

/// Wherever the fast way accepts a file, the general way finds the same cells.
void check_fast_way(const TextFile& file, const TableOptions& options) {
  Table::Storage fast;
  fast.file = file;
  const Layout layout = find_layout(fast.file, options, false);
  fast.stride = layout.header.size();
  if (!index_clean_rows(fast, layout)) return;
  Records records(file.text(), file.name, layout.dialect, layout.body);
  for (std::size_t row = 0; row < fast.row_count; ++row) {
    require(records.next() && records.cells().size() == fast.stride && records.start().line == fast.line(row));
    for (std::size_t column = 0; column < fast.stride; ++column) {
      require(records.cells()[column] == fast.cell(row, column));
    }
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::string_view input = as_text(data, size);
  const TableOptions options = choose_options(take_choice(input));
  unless_refused([&] {
    const TextFile bytes = unpack(as_file(input));
    const Table table = parse_table(bytes, options);
    for (std::size_t column = 0; column < std::min<std::size_t>(table.header().size(), 3); ++column) {
      read_column(table, column);
    }
    check_writing(table);
    check_fast_way(decode(bytes, options.encoding), options);
  });
  return 0;
}

}  // namespace fairset::fuzz
