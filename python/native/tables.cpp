// Python's values as the cells of a table, and back.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "fairset/error.hpp"
#include "fairset/table.hpp"
#include "module.hpp"

namespace fairset::python {
namespace {

std::string single_text(nb::handle value) {
  if (value.is_none()) return "";
  if (nb::isinstance<nb::float_>(value)) {
    const double number = nb::cast<double>(value);
    return std::isnan(number) ? "" : fmt::format("{}", number);
  }
  std::string text;
  if (!nb::try_cast(nb::str(value), text)) throw InputError(fmt::format("{} is not Unicode", nb::repr(value).c_str()));
  return text;
}

Table make_table(const std::string& name, const Strings& header, const std::vector<nb::list>& columns) {
  std::string text;
  const auto cell = [&](std::size_t row, std::size_t column) -> std::string_view {
    return text = cell_text(columns[column][row]);
  };
  return {name, header, columns.empty() ? 0 : columns.front().size(), cell};
}

std::vector<std::string_view> row_of(const Table& table, std::size_t row) {
  if (row >= table.row_count()) throw nb::index_error();
  std::vector<std::string_view> cells(table.header().size());
  for (std::size_t column = 0; column < cells.size(); ++column) cells[column] = table.cell(row, column);
  return cells;
}

std::vector<std::string_view> column_of(const Table& table, std::size_t column) {
  if (column >= table.header().size()) throw nb::index_error();
  std::vector<std::string_view> cells(table.row_count());
  for (std::size_t row = 0; row < cells.size(); ++row) cells[row] = table.cell(row, column);
  return cells;
}

bool have_same_cells(const Table& first, const Table& second) {
  if (first.row_count() != second.row_count() || first.header().size() != second.header().size()) return false;
  for (std::size_t row = 0; row < first.row_count(); ++row) {
    if (row_of(first, row) != row_of(second, row)) return false;
  }
  return true;
}

/// The shortest decimal that gives the same float32. Python's parser, unlike strtod, ignores the locale.
double widen_float32(double value) {
  return PyOS_string_to_double(fmt::format("{}", static_cast<float>(value)).c_str(), nullptr, nullptr);
}

}  // namespace

std::string cell_text(nb::handle cell) {
  const bool is_single = cell.is_none() || nb::isinstance<nb::str>(cell) || nb::isinstance<nb::float_>(cell) ||
                         nb::isinstance<nb::int_>(cell) || nb::isinstance<nb::bytes>(cell) ||
                         !nb::isinstance<nb::iterable>(cell);
  if (is_single) return single_text(cell);
  Strings tags;
  for (const nb::handle tag : cell) tags.push_back(single_text(tag));
  std::erase(tags, "");
  // The order of a set differs from one process to the next.
  if (PyAnySet_Check(cell.ptr())) std::ranges::sort(tags);
  std::string text;
  for (const std::string& tag : tags) text.append(text.empty() ? "" : "|").append(tag);
  return text;
}

void bind_tables(nb::module_& module) {
  nb::class_<Table>(module, "Table")
      .def("header", &Table::header)
      .def("notes", &Table::notes)
      .def("row_count", &Table::row_count)
      .def("find_column", &Table::find_column)
      .def("row", row_of)
      .def("column", column_of)
      .def("has_cells_of", have_same_cells);
  module.def("make_table", make_table);
  module.def("cell_text", cell_text, nb::arg().none());
  module.def("widen_float32", widen_float32);
}

}  // namespace fairset::python
