#include "reductions/src/ranking/rows/join.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "fairset/error.hpp"
#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/string_pool.hpp"

namespace fairset::ranking {
namespace {

constexpr std::uint32_t unlisted = UINT32_MAX;

/// For each row of the table, its row in `more`.
std::vector<std::uint32_t> match_rows(const Table& table, std::size_t id_column, const Table& more, std::size_t key,
                                      std::vector<std::string>& warnings) {
  StringPool ids;
  StringPool folded;
  std::vector<std::uint32_t> row_of_id;
  std::vector<std::uint32_t> row_of_folded;  // unlisted where several ids fold alike
  for (std::uint32_t row = 0; row < more.row_count(); ++row) {
    if (more.cell(row, key).empty()) continue;
    const std::uint32_t id = ids.insert(more.cell(row, key));
    if (id == row_of_id.size()) {
      row_of_id.push_back(row);
      continue;
    }
    for (std::size_t column = 0; column < more.header().size(); ++column) {
      if (more.cell(row, column) == more.cell(row_of_id[id], column)) continue;
      throw InputError(more.name(), more.line(row),
                       fmt::format("the id {} is also on line {}, with another {}; keep one row for each id (--tags "
                                   "reads several values from one cell)",
                                   in_quotes(ids[id]), more.line(row_of_id[id]), in_quotes(more.header()[column])));
    }
  }
  const auto find_folded = [&](std::string_view text) {
    const bool is_first_use = row_of_folded.empty();
    for (std::uint32_t id = 0; is_first_use && id < row_of_id.size(); ++id) {
      const std::string spelling = fold(ids[id]);
      if (const std::uint32_t alike = folded.insert({spelling}); alike < row_of_folded.size()) {
        row_of_folded[alike] = unlisted;
      } else {
        row_of_folded.push_back(row_of_id[id]);
      }
    }
    const std::string spelling = fold(text);
    const auto alike = folded.find({spelling});
    return alike ? row_of_folded[*alike] : unlisted;
  };

  std::vector<std::uint32_t> rows(table.row_count());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const auto id = ids.find(table.cell(row, id_column));
    rows[row] = id ? row_of_id[*id] : find_folded(table.cell(row, id_column));
  }
  const auto missing = std::ranges::count(rows, unlisted);
  if (missing == 0) return rows;
  const std::size_t first = std::ranges::find(rows, unlisted) - rows.begin();
  if (missing == std::ssize(rows)) {
    throw InputError(
        more.name(), 0,
        fmt::format("{} has none of the ids of {}, such as {}; name the column of ids {}", column_title(more, key),
                    table.name(), in_quotes(table.cell(first, id_column)), in_quotes(table.header()[id_column])));
  }
  warnings.push_back(fmt::format(
      "{} does not list the ids of {} row{}, the first {} ({}:{}); their new cells are blank, and form a group unless "
      "--ignore-blank is given",
      more.name(), missing, missing == 1 ? "" : "s", in_quotes(table.cell(first, id_column)), table.name(),
      table.line(first)));
  return rows;
}

}  // namespace

Table joined(const Table& table, const std::string& id, const std::optional<Table>& more,
             std::vector<std::string>& warnings) {
  if (!more) return table;
  if (id.empty()) throw InputError("--join matches rows by their ids; name that column with --id");
  if (more->header().empty()) throw InputError(more->name(), 0, "there are no columns to join");
  const std::size_t id_column = table.column(id);
  const std::size_t key = more->find_column(table.header()[id_column]).value_or(0);
  const std::vector<std::uint32_t> rows = match_rows(table, id_column, *more, key, warnings);
  const auto cell_of = [&](std::size_t row, std::size_t column) {
    return rows[row] == unlisted ? std::string_view() : more->cell(rows[row], column);
  };

  const Table::Storage& own = table.storage();
  const auto storage = std::make_shared<Table::Storage>();
  storage->header = table.header();
  std::vector<std::size_t> added;
  for (std::size_t column = 0; column < more->header().size(); ++column) {
    const std::string& name = more->header()[column];
    if (column == key || name.empty()) continue;
    const std::optional<std::size_t> twin = table.find_column(name);
    if (!twin) {
      added.push_back(column);
      storage->header.push_back(name);
      continue;
    }
    std::size_t row = 0;
    while (row < rows.size() && table.cell(row, *twin) == cell_of(row, column)) ++row;
    if (row == rows.size()) continue;
    warnings.push_back(fmt::format("{}: column {} is not used, since {} has its own; rename it to use it", more->name(),
                                   in_quotes(name), table.name()));
  }

  storage->file.name = table.name();
  storage->stride = storage->header.size();
  storage->source = own.source;
  storage->options = own.options;
  storage->is_trec_run = own.is_trec_run;
  storage->from_workbook = own.from_workbook;
  // Where the files differ, a number such as 1,234 is settled by neither's custom.
  storage->decimal = own.decimal == more->storage().decimal ? own.decimal : std::nullopt;
  storage->delimiter = more->storage().delimiter == ';' ? ';' : own.delimiter;
  TableBuilder builder(*storage, own.file.text().size(), rows.size());
  std::vector<std::string_view> cells;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    cells.clear();
    for (std::size_t column = 0; column < table.header().size(); ++column) cells.push_back(table.cell(row, column));
    for (std::size_t column : added) cells.push_back(cell_of(row, column));
    builder.add_row(cells, table.line(row));
  }
  builder.finish();
  return Table(storage);
}

}  // namespace fairset::ranking
