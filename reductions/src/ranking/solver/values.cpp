#include "reductions/src/ranking/solver/values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/src/support/limits.hpp"
#include "fairset/error.hpp"
#include "formats/src/table/dictionary.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset::ranking {
namespace {

/// The number in a header such as "3", "3.0", "p3" or "position 3".
std::optional<std::size_t> numbered(std::string header) {
  if (header.ends_with(".0")) header.resize(header.size() - 2);
  const std::size_t digits = header.find_last_not_of("0123456789") + 1;
  if (digits == header.size() || header.size() - digits > 9) return std::nullopt;
  return std::stoul(header.substr(digits));
}

/// The row of `items` that each row of `values` is about.
std::vector<std::uint32_t> find_rows(const Table& values, std::optional<std::size_t> key, const Table& items,
                                     std::optional<std::size_t> id_column, std::vector<std::string>& warnings) {
  std::vector<std::uint32_t> rows(values.row_count());
  if (!key) {
    if (rows.size() != items.row_count()) {
      throw InputError(values.name(), 0,
                       fmt::format("there are {} rows of values for {} items; add a first column of ids", rows.size(),
                                   items.row_count()));
    }
    std::iota(rows.begin(), rows.end(), 0);
    return rows;
  }
  if (!id_column) id_column = items.find_column(values.header()[*key]);
  if (id_column) return IdIndex(items, *id_column).lookup(values, *key, warnings);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const std::string text(values.cell(row, *key));
    const std::size_t number = numbered(text).value_or(0);
    if (number < 1 || number > items.row_count() || text != std::to_string(number)) {
      throw InputError(values.name(), values.line(row),
                       fmt::format("{} is not a row number from 1 to {}; name the column of ids with --id",
                                   in_quotes(text), items.row_count()));
    }
    rows[row] = static_cast<std::uint32_t>(number - 1);
  }
  return rows;
}

/// Collects the values, each once.
class Matrix {
 public:
  Matrix(const Table& values, const Table& items, std::size_t top) : values_(values), items_(items), top_(top) {
    if (items.row_count() * top > values.row_count() * values.header().size()) {
      throw InputError(values.name(), 0,
                       fmt::format("too few values: give one for each of the {} items at each of the {} positions",
                                   items.row_count(), top));
    }
    cells_.assign(items.row_count() * top, std::numeric_limits<double>::quiet_NaN());
  }

  void set(std::size_t row, std::size_t item, std::size_t position, double value) {
    const auto fail = [&](const char* fault) {
      throw InputError(values_.name(), values_.line(row),
                       fmt::format("the value for position {} {}", position + 1, fault));
    };
    if (std::isnan(value)) fail("is missing; fill it in");
    if (std::abs(value) > limits::weight) fail("is beyond ±1e100; scale the values down");
    if (!std::isnan(cells_[item * top_ + position])) fail("is given twice for this item; keep one");
    cells_[item * top_ + position] = value;
  }

  std::vector<double> finish() {
    const std::size_t gap = std::ranges::find_if(cells_, [](double cell) { return std::isnan(cell); }) - cells_.begin();
    if (gap == cells_.size()) return std::move(cells_);
    throw InputError(values_.name(), 0,
                     fmt::format("there is no value at position {} for the item on line {} of {}; add it",
                                 gap % top_ + 1, items_.line(gap / top_), items_.name()));
  }

 private:
  const Table& values_;
  const Table& items_;
  std::size_t top_;
  std::vector<double> cells_;
};

std::vector<double> read_long(const Table& values, std::size_t position_column, const Table& items,
                              std::optional<std::size_t> id_column, int top, std::vector<std::string>& warnings) {
  const std::size_t value_column = values.column("value");
  std::size_t key = 0;
  while (key == position_column || key == value_column) ++key;
  if (key >= values.header().size()) throw InputError(values.name(), 0, "add a column of ids: id,position,value");
  if (id_column) key = values.find_column(items.header()[*id_column]).value_or(key);
  const std::vector<std::uint32_t> rows = find_rows(values, key, items, id_column, warnings);
  const std::vector<double> positions = values.numbers(position_column);
  const std::vector<double> numbers = values.numbers(value_column);
  Matrix matrix(values, items, top);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const double position = positions[row];
    if (!(position >= 1) || position != std::floor(position)) {
      throw InputError(values.name(), values.line(row), "a position is a whole number from 1");
    }
    if (position <= top) matrix.set(row, rows[row], static_cast<std::size_t>(position) - 1, numbers[row]);
  }
  return matrix.finish();
}

std::vector<double> read_wide(const Table& values, const Table& items, std::optional<std::size_t> id_column, int top,
                              std::vector<std::string>& warnings) {
  const std::vector<std::string>& header = values.header();
  const std::size_t first = numbered(header.front()) && !items.find_column(header.front()) ? 0 : 1;
  if (header.size() < first + top) {
    throw InputError(values.name(), 0,
                     fmt::format("there are values for {} positions, and --top is {}; give a column for each position, "
                                 "or the columns id,position,value",
                                 header.size() - first, top));
  }
  const auto key = first == 1 ? std::optional<std::size_t>(0) : std::nullopt;
  const std::vector<std::uint32_t> rows = find_rows(values, key, items, id_column, warnings);
  const std::optional<std::size_t> start = numbered(header[first]);
  Matrix matrix(values, items, top);
  for (int position = 0; position < top; ++position) {
    const std::optional<std::size_t> number = numbered(header[first + position]);
    if (start ? *start > 1 || number != *start + position : number.has_value()) {
      const int misplaced = start ? position : 0;
      throw InputError(
          values.name(), 0,
          fmt::format("column {} stands where position {} belongs; put the positions in order after the id",
                      in_quotes(header[first + misplaced]), misplaced + 1));
    }
    const std::vector<double> numbers = values.numbers(first + position);
    for (std::size_t row = 0; row < rows.size(); ++row) matrix.set(row, rows[row], position, numbers[row]);
  }
  return matrix.finish();
}

}  // namespace

std::vector<double> read_values(const Table& values, const Table& items, std::optional<std::size_t> id_column, int top,
                                std::vector<std::string>& warnings) {
  for (const char* name : {"position", "rank"}) {
    if (const auto column = values.find_column(name))
      return read_long(values, *column, items, id_column, top, warnings);
  }
  return read_wide(values, items, id_column, top, warnings);
}

}  // namespace fairset::ranking
