#include "formats/src/table/table_footer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/src/text/number.hpp"
#include "formats/src/text/oddity.hpp"

namespace fairset {
namespace {

using Storage = Table::Storage;
using Cells = std::vector<std::string_view>;

Cells filled_cells(const Storage& storage, std::size_t row) {
  Cells cells;
  for (std::size_t column = 0; column < storage.header.size(); ++column) cells.push_back(storage.cell(row, column));
  std::erase(cells, "");
  return cells;
}

/// Drops sentences that stand alone below the table, after a blank line, and the "(12 rows)" of a database shell.
void drop_footnotes(Storage& storage) {
  constexpr std::size_t most_lines = 10;
  if (storage.header.size() < 2) return;
  std::size_t kept = storage.row_count;
  for (std::size_t row = storage.row_count; row > 1 && storage.row_count - row < most_lines;) {
    const Cells cells = filled_cells(storage, --row);
    if (cells.size() != 1) break;
    const bool is_count = cells[0].starts_with(fmt::format("({} row", row));
    if (!is_count && std::count(cells[0].begin(), cells[0].end(), ' ') < 2) break;
    if (is_count || storage.line(row) > storage.line(row - 1) + 1) kept = row;
  }
  if (kept == storage.row_count) return;
  add_note(storage.file, storage.line(kept),
           "skipped the text below the table, from " + in_quotes(filled_cells(storage, kept)[0]));
  storage.row_count = kept;
}

enum class Summary { none, sum, mean, unlabelled };

/// The first cell of a row that is not a number.
std::string_view label_of(const Storage& storage, std::size_t row) {
  const Cells cells = filled_cells(storage, row);
  const auto word = std::find_if_not(cells.begin(), cells.end(), is_number);
  return word == cells.end() ? std::string_view() : *word;
}

/// What a row claims to be.
Summary claim_of(const Storage& storage, std::size_t row) {
  static constexpr std::array<std::string_view, 13> sums = {"total",  "totals", "grand",  "sum",  "summe",
                                                            "gesamt", "totale", "totaal", "suma", "razem",
                                                            "итого",  "合计",   "合計"};
  static constexpr std::array<std::string_view, 6> means = {"average",    "avg",     "mean",
                                                            "mittelwert", "moyenne", "promedio"};
  std::string word = fold(label_of(storage, row));
  if (word.empty()) {
    return storage.cell(row, 0).empty() && !storage.cell(0, 0).empty() ? Summary::unlabelled : Summary::none;
  }
  word.resize(std::min(word.find_first_of(" :"), word.size()));
  if (std::find(sums.begin(), sums.end(), word) != sums.end()) return Summary::sum;
  return std::find(means.begin(), means.end(), word) != means.end() ? Summary::mean : Summary::none;
}

/// Whether the cell is the sum or the mean of the first `rows` of its column, to the digits that it shows. A person may
/// be called Suma or Mean, so a figure that one of those rows also has proves nothing.
bool summarises(const Storage& storage, std::size_t rows, std::size_t column, std::string_view cell, Summary claim,
                char decimal) {
  const auto stated = read_quantity(cell, decimal);
  if (!stated) return false;
  double sum = 0;
  double count = 0;
  double equals = 0;
  for (std::size_t row = 0; row < rows; ++row) {
    const auto quantity = read_quantity(storage.cell(row, column), decimal);
    if (!quantity) continue;
    sum += quantity->value;
    ++count;
    equals += quantity->value == stated->value ? 1 : 0;
  }
  if (count < (claim == Summary::unlabelled ? 3 : 2) || equals > (claim == Summary::mean ? count / 2 : 0)) return false;
  const std::string_view fraction = cell.substr(std::min(cell.find(decimal), cell.size()));
  const auto decimals = std::count_if(fraction.begin(), fraction.end(), is_digit);
  const double expected = claim == Summary::mean ? sum / count : sum;
  const double tolerance = (decimals > 0 ? std::pow(10.0, -decimals) : 0) + 1e-9 * std::abs(expected);
  return std::abs(expected - stated->value) <= tolerance;
}

/// Drops the rows of totals at the end, which would otherwise win any ranking. The figures must bear the label out.
void drop_totals(Storage& storage) {
  constexpr std::size_t most_rows = 3;
  std::size_t data_rows = storage.row_count;
  while (data_rows > 1 && storage.row_count - data_rows < most_rows &&
         claim_of(storage, data_rows - 1) != Summary::none) {
    --data_rows;
  }
  while (storage.row_count > data_rows) {
    const std::size_t row = storage.row_count - 1;
    const Summary claim = claim_of(storage, row);
    // Rows just above that only seemed to be totals are among those summed up.
    const auto is_borne_out = [&](std::size_t column) {
      for (std::size_t rows = data_rows; rows <= row; ++rows) {
        for (const char decimal : {'.', ','}) {
          if (summarises(storage, rows, column, storage.cell(row, column), claim, decimal)) return true;
        }
      }
      return false;
    };
    bool is_proven = false;
    for (std::size_t column = 0; column < storage.header.size() && !is_proven; ++column)
      is_proven = is_borne_out(column);
    const std::string name = claim == Summary::unlabelled ? "with no label" : in_quotes(label_of(storage, row));
    if (!is_proven) {
      if (claim == Summary::unlabelled) return;
      return add_note(storage.file, storage.line(row),
                      fmt::format("the row {} counts as data; remove it if it sums up the others", name));
    }
    add_note(storage.file, storage.line(row), fmt::format("skipped the row {}, which sums up those above it", name));
    --storage.row_count;
  }
}

}  // namespace

void drop_footer(Storage& storage) {
  drop_footnotes(storage);
  drop_totals(storage);
}

}  // namespace fairset
