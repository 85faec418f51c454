#include "fairset/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstring>

#include "fairset/error.hpp"
#include "formats/src/packing/archive.hpp"
#include "formats/src/table/delimited.hpp"
#include "formats/src/table/preflib.hpp"
#include "formats/src/table/table_storage.hpp"
#include "formats/src/table/trec_run.hpp"
#include "formats/src/text/limits.hpp"
#include "formats/src/text/number.hpp"
#include "formats/src/workbook/workbook.hpp"

namespace fairset {
namespace {

template <class Matches>
std::optional<std::size_t> only_column(const Table& table, std::string_view name, const Matches& matches) {
  const std::vector<std::string>& header = table.header();
  const auto first = std::find_if(header.begin(), header.end(), matches);
  if (first == header.end()) return std::nullopt;
  const auto second = std::find_if(first + 1, header.end(), matches);
  if (second == header.end()) return first - header.begin();
  throw InputError(table.name(), 0,
                   fmt::format("columns {0} and {1} are both named {2}; rename one, or choose by number: '#{0}'",
                               first - header.begin() + 1, second - header.begin() + 1, in_quotes(name)));
}

std::optional<std::size_t> numbered_column(const Table& table, std::string_view name) {
  if (!name.starts_with('#') || !is_digits(name.substr(1))) return std::nullopt;
  std::size_t number = 0;
  std::from_chars(name.data() + 1, name.data() + name.size(), number);
  return number >= 1 && number <= table.header().size() ? std::optional(number - 1) : std::nullopt;
}

/// Why a column may be absent although the user sees it in the file.
std::string misreading_hint(const Table& table, std::string_view name) {
  constexpr std::size_t searched_rows = 20;
  const std::vector<std::string>& header = table.header();
  const std::string key = fold(name);
  for (std::size_t row = 0; row < std::min(table.row_count(), searched_rows) && !key.empty(); ++row) {
    for (std::size_t column = 0; column < header.size(); ++column) {
      if (fold(table.cell(row, column)) != key) continue;
      return fmt::format(" (if line {} holds the column names, remove the lines above it)", table.line(row));
    }
  }
  if (header.size() == 1) return " (the file was read as one column; if it has more, name the --delimiter)";
  if (std::any_of(header.begin(), header.end(), [](const std::string& name) { return is_number(name); })) {
    return " (if the first line is data, add --no-header and name columns by number)";
  }
  return "";
}

std::shared_ptr<Table::Storage> start_storage(std::string name, std::vector<std::string> header) {
  auto storage = std::make_shared<Table::Storage>();
  storage->file.name = std::move(name);
  storage->stride = header.size();
  storage->header = std::move(header);
  for (std::string& column : storage->header) column = std::string(trim(column));
  return storage;
}

std::shared_ptr<Table::Storage> parse_storage(TextFile bytes, const TableOptions& options) {
  if (options.decimal && *options.decimal != '.' && *options.decimal != ',') {
    throw InputError("the decimal mark must be '.' or ','");
  }
  if (is_zip(bytes.text())) return read_workbook(bytes, options);
  TextFile file = decode(std::move(bytes), options.encoding);
  if (is_preflib(file)) return read_preflib(file);
  if (auto run = options.header && !options.delimiter ? read_trec_run(file) : nullptr) return run;
  return read_delimited(std::move(file), options);
}

}  // namespace

std::size_t Table::Storage::line(std::size_t row) const {
  const auto after = std::partition_point(runs.begin(), runs.end(), [&](const Run& run) { return run.row <= row; });
  return after == runs.begin() ? 0 : after[-1].line + (row - after[-1].row);
}

TableBuilder::TableBuilder(Table::Storage& storage, std::size_t expected_bytes, std::size_t expected_rows)
    : storage_(storage), text_(expected_bytes, '\0') {
  storage_.starts.reserve(std::min(expected_rows * storage_.stride, expected_bytes) + 1);
}

void TableBuilder::add_row(const std::vector<std::string_view>& cells, std::size_t line) {
  check_table_size(storage_.file.name, storage_.row_count + 1, storage_.stride);
  std::size_t needed = size_ + storage_.stride;
  for (const std::string_view cell : cells) needed += cell.size();
  if (needed > limits::file_bytes) {
    throw InputError(storage_.file.name, line,
                     fmt::format("the table passes the limit of {} bytes", limits::file_bytes));
  }
  if (needed > text_.size()) text_.resize(needed + needed / 2);
  for (std::size_t column = 0; column < storage_.stride; ++column) {
    if (column < cells.size()) size_ += cells[column].copy(text_.data() + size_, cells[column].size());
    storage_.starts.push_back(++size_);
  }
  if (storage_.row_count == 0 || line != last_line_ + 1) {
    storage_.runs.push_back({static_cast<std::uint32_t>(storage_.row_count), static_cast<std::uint32_t>(line)});
  }
  last_line_ = line;
  ++storage_.row_count;
}

void TableBuilder::finish() {
  TextFile rebuilt(storage_.file.name, std::move(text_));
  rebuilt.notes = std::move(storage_.file.notes);
  storage_.file = std::move(rebuilt);
}

void check_table_size(const std::string& name, std::size_t rows, std::size_t columns) {
  if (columns > limits::columns) {
    throw InputError(name, 0, fmt::format("has more than the limit of {} columns", limits::columns));
  }
  if (rows * columns > limits::cells) {
    throw InputError(name, 0, fmt::format("has more than the limit of {} cells", limits::cells));
  }
}

void check_calculated(const Table& table, std::size_t column) {
  const auto found = table.storage().uncalculated.find(column);
  if (found == table.storage().uncalculated.end()) return;
  throw InputError(table.name(), 0,
                   fmt::format("the formula in cell {} ({}) was never calculated; open the workbook in a spreadsheet, "
                               "recalculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it",
                               found->second, column_title(table, column)));
}

std::string column_title(const Table& table, std::size_t column) {
  const std::string& name = table.header()[column];
  return name.empty() ? fmt::format("column #{}", column + 1) : "column " + in_quotes(name);
}

Table::Table() : storage_(std::make_shared<Storage>()) {}

Table::Table(std::string name, std::vector<std::string> header, const std::vector<std::vector<std::string>>& rows) {
  const auto storage = start_storage(std::move(name), std::move(header));
  TableBuilder builder(*storage, 0, 0);
  std::vector<std::string_view> cells;
  for (const std::vector<std::string>& row : rows) {
    const std::size_t line = storage->row_count + 2;
    if (row.size() != storage->stride) {
      throw InputError(storage->file.name, line,
                       fmt::format("the row has {} cells, but the header has {}", row.size(), storage->stride));
    }
    cells.assign(row.begin(), row.end());
    builder.add_row(cells, line);
  }
  builder.finish();
  storage_ = storage;
}

Table::Table(std::string name, std::vector<std::string> header, std::size_t row_count,
             const std::function<std::string_view(std::size_t, std::size_t)>& cell) {
  const auto storage = start_storage(std::move(name), std::move(header));
  storage->decimal = storage->options.decimal = '.';
  check_table_size(storage->file.name, row_count, storage->stride);
  TableBuilder builder(*storage, 2 * row_count * storage->stride, row_count);
  std::vector<std::string> texts(storage->stride);
  std::vector<std::string_view> cells(storage->stride);
  for (std::size_t row = 0; row < row_count; ++row) {
    for (std::size_t column = 0; column < texts.size(); ++column) cells[column] = texts[column] = cell(row, column);
    builder.add_row(cells, row + 1);
  }
  builder.finish();
  storage_ = storage;
}

Table::Table(std::shared_ptr<const Storage> storage) : storage_(std::move(storage)) {}

const std::string& Table::name() const { return storage_->file.name; }
const std::vector<std::string>& Table::header() const { return storage_->header; }
std::size_t Table::row_count() const { return storage_->row_count; }
std::string_view Table::cell(std::size_t row, std::size_t column) const { return storage_->cell(row, column); }
std::size_t Table::line(std::size_t row) const { return storage_->line(row); }
const std::vector<std::string>& Table::notes() const { return storage_->file.notes; }
const Source& Table::source() const { return storage_->source; }
const TableOptions& Table::options() const { return storage_->options; }
std::vector<double> Table::numbers(std::size_t column) const { return read_numbers(*this, column); }

std::optional<std::size_t> Table::find_column(std::string_view name) const {
  name = trim(name);
  auto found = only_column(*this, name, [&](const std::string& other) { return other == name; });
  const std::string key = fold(name);
  if (!found) found = only_column(*this, name, [&](const std::string& other) { return fold(other) == key; });
  if (!found) found = numbered_column(*this, name);
  if (found) check_calculated(*this, *found);
  return found;
}

std::size_t Table::column(std::string_view name) const {
  if (const auto found = find_column(name)) return *found;
  std::vector<std::string> names = header();
  std::erase(names, "");
  throw InputError(this->name(), 0,
                   fmt::format("there is no column {}{}; {}", in_quotes(name), misreading_hint(*this, name),
                               did_you_mean(name, names)));
}

Table parse_table(TextFile bytes, const TableOptions& options) {
  return Table(parse_storage(std::move(bytes), options));
}

Table read_table(const std::string& path, const TableOptions& options) {
  TableOptions chosen = options;
  if (const InputPath input(path); !input.sheet.empty()) chosen.sheet = input.sheet;
  Source source;
  const auto storage = parse_storage(read_bytes(path, &source), chosen);
  storage->source = std::move(source);
  storage->options = options;
  return Table(storage);
}

}  // namespace fairset
