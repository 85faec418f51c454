// Each table is gone through twice: once to learn the widths and the kinds of its columns, and once to write it.
#include "formats/src/workbook/workbook_writer.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <vector>

#include "fairset/error.hpp"
#include "formats/src/packing/module/packing.hpp"
#include "formats/src/table/csv_writer.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/limits.hpp"
#include "formats/src/text/number.hpp"

namespace fairset {
namespace {

constexpr std::size_t kept_digits = 15;     // of a number in a spreadsheet
constexpr double least_abbreviated = 1e11;  // from here on, a number without a format shows as 1E+11

/// Calls visit(code point, bytes) for each character. A stray byte, as an argument may hold, counts as U+FFFD.
template <class Visit>
void for_each_character(std::string_view text, const Visit& visit) {
  while (!text.empty()) {
    utf8proc_int32_t point = 0;
    const auto size = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), text.size(), &point);
    visit(size > 0 ? point : 0xFFFD, size > 0 ? text.substr(0, size) : "\uFFFD");
    text.remove_prefix(std::max<utf8proc_ssize_t>(size, 1));
  }
}

/// Spells out what XML cannot hold and libxlsxwriter would pass on, and guards text that already looks so spelt.
std::string escaped(std::string_view text) {
  std::string result;
  for_each_character(text, [&](utf8proc_int32_t point, std::string_view bytes) {
    const std::string_view rest = point == '_' ? text.substr(bytes.data() - text.data()) : "";
    const bool opens_escape = rest.size() > 6 && rest[1] == 'x' && rest[6] == '_';
    if (!opens_escape && point != 0 && point != 0xFFFE && point != 0xFFFF) {
      result += bytes;
    } else {
      result += fmt::format("_x{:04X}_", point);
    }
  });
  return result;
}

struct Numeral {
  double value;
  int decimals;    ///< as written, or any_decimals with an exponent
  bool is_padded;  ///< with zeros that could tell two ids apart, as in 1.10
};

/// The number that a text stands for, if a spreadsheet can show it as it is written.
std::optional<Numeral> to_numeral(std::string_view text) {
  const std::string_view bare = text.substr(text.starts_with('-') ? 1 : 0);
  if (bare.empty() || !is_digit(bare.front())) return std::nullopt;
  const auto quantity = read_quantity(text, '.');
  if (!quantity || (quantity->value == 0 && text != bare)) return std::nullopt;
  const std::string_view whole = bare.substr(0, bare.find('.'));
  if (whole.size() > kept_digits) return std::nullopt;
  if (!is_digits(bare) && number_text(quantity->value) == text) {
    return Numeral{quantity->value, WorkbookFile::any_decimals, false};
  }
  const std::string_view fraction = bare.substr(std::min(whole.size() + 1, bare.size()));
  const bool is_plain = is_digits(whole) && (whole == "0" || whole.front() != '0') &&
                        (whole == bare || is_digits(fraction)) && whole.size() + fraction.size() <= 2 * kept_digits;
  if (!is_plain) return std::nullopt;
  const bool is_padded = fraction.size() > 1 && fraction.ends_with('0');
  if (is_padded && whole.size() + fraction.size() > kept_digits) return std::nullopt;
  return Numeral{quantity->value, static_cast<int>(fraction.size()), is_padded};
}

/// What the first pass learns of a table.
class ColumnSurvey final : public RowWriter {
 public:
  explicit ColumnSurvey(const OutputTable& table) : name_(table.name) { table.fill(*this); }

  void cell(std::string_view text) override {
    std::size_t width = 0;
    std::size_t length = 0;
    for_each_character(text, [&](utf8proc_int32_t point, std::string_view bytes) {
      width += utf8proc_charwidth(point);
      length += bytes.size() == 4 ? 2 : 1;  // Excel counts in UTF-16
    });
    if (length > limits::sheet_cell_length)
      refuse(fmt::format("a cell of over {} characters", limits::sheet_cell_length));
    Column& column = advance(width);
    if (rows == 0 || column.has_words) return;
    const auto numeral = to_numeral(text);
    if (!numeral) {
      column.has_words = !is_missing(text);
      return;
    }
    column.has_padding |= numeral->is_padded;
    if (const std::size_t point = text.find('.'); point != std::string_view::npos) {
      column.decimal_counts.insert(text.size() - point);
    }
  }

  void number(double value) override { advance(std::min(number_text(value).size(), kept_digits)); }

  void end_row() override {
    ++rows;
    column_ = 0;
  }

  bool holds_numbers(std::size_t index) const {
    const Column& column = columns_.at(index);
    return !column.has_words && (!column.has_padding || column.decimal_counts.size() == 1);
  }

  std::vector<std::size_t> widths;
  std::size_t rows = 0;

 private:
  struct Column {
    bool has_words = false;
    bool has_padding = false;
    std::set<std::size_t> decimal_counts;
  };

  Column& advance(std::size_t width) {
    constexpr std::size_t margin = 2;
    constexpr std::size_t narrowest = 6;
    constexpr std::size_t widest = 60;
    if (column_ == limits::sheet_columns) refuse(fmt::format("over {} columns", limits::sheet_columns));
    if (column_ == columns_.size()) {
      columns_.emplace_back();
      widths.push_back(narrowest);
    }
    widths[column_] = std::clamp(width + margin, widths[column_], widest);
    return columns_[column_++];
  }

  [[noreturn]] void refuse(std::string_view what) const {
    throw InputError(
        fmt::format("the table {} has {}, which a workbook cannot hold; write CSV", in_quotes(name_), what));
  }

  std::string name_;
  std::vector<Column> columns_;
  std::size_t column_ = 0;
};

/// Excel wants names of at most 31 characters, without a few signs, that differ in more than case.
class SheetNames {
 public:
  std::string add(std::string_view wish) {
    for (int copy = 1;; ++copy) {
      const std::string suffix = copy == 1 ? "" : fmt::format(" ({})", copy);
      std::string name = legal(wish, most_characters - suffix.size()).append(suffix);
      if (taken_.insert(fold(name)).second) return name;
    }
  }

 private:
  static constexpr std::size_t most_characters = 31;

  static std::string legal(std::string_view wish, std::size_t room) {
    std::string name;
    std::size_t length = 0;
    for_each_character(trim(wish), [&](utf8proc_int32_t point, std::string_view bytes) {
      const bool is_barred = point < ' ' || point == 0xFFFE || point == 0xFFFF ||
                             bytes.find_first_of("[]:*?/\\") != std::string_view::npos;
      if ((length += bytes.size() == 4 ? 2 : 1) <= room) name += is_barred ? "_" : bytes;
    });
    if (name.starts_with('\'')) name.front() = '_';
    if (name.ends_with('\'')) name.back() = '_';
    return name.empty() ? "Sheet" : name;
  }

  std::set<std::string> taken_ = {"history"};  // Excel keeps that one for itself
};

class SheetRows final : public RowWriter {
 public:
  SheetRows(WorkbookFile& file, SheetNames& names, const OutputTable& table, const ColumnSurvey& survey)
      : file_(file), names_(names), table_(table), survey_(survey) {
    start_sheet();
  }

  void cell(std::string_view text) override {
    const std::size_t column = advance();
    if (row_ == 0) header_.push_back(escaped(text));
    if (text.empty()) return;
    const auto numeral = row_ > 0 && survey_.holds_numbers(column) ? to_numeral(text) : std::nullopt;
    if (numeral)
      return put(column, numeral->value, numeral->decimals > 0 ? numeral->decimals : WorkbookFile::any_decimals);
    file_.text(row_, column, escaped(text));
  }

  void number(double value) override {
    if (row_ == 0 || !std::isfinite(value)) return cell(number_text(value));
    put(advance(), value, WorkbookFile::any_decimals);
  }

  void end_row() override {
    ++row_;
    column_ = 0;
  }

 private:
  void start_sheet() {
    file_.add_sheet(names_.add(table_.name), survey_.widths);
    for (std::size_t column = 0; column < header_.size(); ++column) file_.text(0, column, header_[column]);
  }

  std::size_t advance() {
    if (row_ >= limits::sheet_rows) {
      start_sheet();
      row_ = 1;
    }
    return column_++;
  }

  void put(std::size_t column, double value, int decimals) {
    const double size = std::abs(value);
    const bool is_long = size >= least_abbreviated && size < 1e15 && value == std::floor(value);
    file_.number(row_, column, value, is_long ? std::max(decimals, 0) : decimals);
  }

  WorkbookFile& file_;
  SheetNames& names_;
  const OutputTable& table_;
  const ColumnSurvey& survey_;
  std::vector<std::string> header_;
  std::size_t row_ = 0;
  std::size_t column_ = 0;
};

}  // namespace

std::string format_workbook(std::span<const OutputTable> tables) {
  // Streaming saves memory, but some viewers on phones cannot show the result, and open files are few.
  constexpr std::size_t most_held_cells = 1'000'000;
  constexpr std::size_t most_streamed_sheets = 200;
  const std::vector<ColumnSurvey> surveys(tables.begin(), tables.end());
  std::size_t cells = 0;
  for (const ColumnSurvey& survey : surveys) cells += survey.rows * survey.widths.size();
  const auto file = packing_module().start_workbook(cells > most_held_cells && tables.size() <= most_streamed_sheets);
  SheetNames names;
  for (std::size_t index = 0; index < tables.size(); ++index) {
    SheetRows rows(*file, names, tables[index], surveys[index]);
    tables[index].fill(rows);
  }
  return file->finish();
}

}  // namespace fairset
