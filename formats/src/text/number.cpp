#include "formats/src/text/number.hpp"

#include <fast_float/fast_float.h>
#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "fairset/error.hpp"
#include "formats/src/table/table_storage.hpp"

namespace fairset {
namespace {

constexpr std::size_t longest_number = 400;
constexpr std::size_t none = std::string_view::npos;

char other_mark(char decimal) { return decimal == '.' ? ',' : '.'; }

std::optional<double> read_plain(std::string_view text, char decimal) {
  double value = 0;
  const char* end = text.data() + text.size();
  const fast_float::parse_options format(fast_float::chars_format::general, decimal);
  const auto result = fast_float::from_chars_advanced(text.data(), end, value, format);
  return result.ec == std::errc() && result.ptr == end && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

/// Puts full-width characters, minus signs, spaces and apostrophes into ASCII, and every currency sign as '$', keeping
/// the sign itself in `currency`. Anything else beyond ASCII is no part of a number.
std::optional<std::string> to_ascii(std::string_view text, std::string& currency) {
  std::string ascii;
  while (!text.empty()) {
    utf8proc_int32_t point = static_cast<unsigned char>(text.front());
    const auto* start = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
    const utf8proc_ssize_t length = point < 0x80 ? 1 : utf8proc_iterate(start, text.size(), &point);
    if (length < 0) return std::nullopt;
    if (point >= 0xFF01 && point <= 0xFF5E) point -= 0xFEE0;
    for (const int zero : {0x660, 0x6F0, 0x966}) {  // Arabic, Persian and Devanagari digits
      if (point >= zero && point <= zero + 9) point += '0' - zero;
    }
    if (point == 0x2212 || point == 0x2013) point = '-';
    if (point == 0x2019) point = '\'';
    if (point >= 0x80 && utf8proc_category(point) == UTF8PROC_CATEGORY_ZS) point = ' ';
    if (point == '$' || (point >= 0x80 && utf8proc_category(point) == UTF8PROC_CATEGORY_SC)) {
      currency = text.substr(0, length);
      point = '$';
    }
    if (point >= 0x80) return std::nullopt;
    ascii += static_cast<char>(point);
    text.remove_prefix(length);
  }
  return ascii;
}

/// Takes the signs and the unit off both ends of a number.
class Affixes {
 public:
  explicit Affixes(std::string_view text) : rest_(text) {
    if (rest_.starts_with('\'')) rest_.remove_prefix(1);  // a spreadsheet's mark for text
    take_unit();
    if (rest_.starts_with('(') && rest_.ends_with(')')) {
      rest_ = rest_.substr(1, rest_.size() - 2);
      negative = true;
    } else {
      negative = take("-");
      if (!negative && rest_.starts_with('+')) rest_.remove_prefix(1);
    }
    take_unit();
  }

  std::string_view digits() const { return rest_; }

  bool negative = false;
  std::string_view unit;

 private:
  bool take(std::string_view affix) {
    const bool leads = rest_.starts_with(affix);
    if (!leads && !rest_.ends_with(affix)) return false;
    rest_ = trim(rest_.substr(leads ? affix.size() : 0, rest_.size() - affix.size()));
    return true;
  }

  void take_unit() {
    static constexpr std::array<std::string_view, 22> units = {"US$", "CA$", "AU$", "NZ$", "HK$", "R$",  "A$",  "C$",
                                                               "$",   "%",   "USD", "EUR", "GBP", "CHF", "JPY", "CNY",
                                                               "INR", "CAD", "AUD", "PLN", "Rs",  "kr"};
    if (!unit.empty() || rest_.empty() || (is_digit(rest_.front()) && is_digit(rest_.back()))) return;
    const auto found = std::find_if(units.begin(), units.end(), [&](std::string_view name) { return take(name); });
    if (found != units.end()) unit = *found;
  }

  std::string_view rest_;
};

/// Whether `whole` is grouped in threes by `separator`, or in twos before the last three as in India.
bool is_well_grouped(std::string_view whole, char separator) {
  const std::size_t lead = whole.find(separator);
  if (lead == 0 || lead > 3 || whole.front() == '0') return false;
  for (whole.remove_prefix(lead + 1); whole.find(separator) != none;) {
    const std::size_t size = whole.find(separator);
    if (size != 3 && (size != 2 || separator != ',')) return false;
    whole.remove_prefix(size + 1);
  }
  return whole.size() == 3;
}

std::optional<double> read_grouped(std::string_view text, char decimal) {
  if (text.empty() || (!is_digit(text.front()) && text.front() != decimal)) return std::nullopt;
  const std::string_view whole = text.substr(0, text.find(decimal));
  const std::size_t first = whole.find_first_of(" '.,");
  if (first == none) return read_plain(text, decimal);
  const char separator = whole[first];
  std::string digits(whole);
  std::erase(digits, separator);
  if (!is_digits(digits) || !is_well_grouped(whole, separator)) return std::nullopt;
  return read_plain(digits.append(text.substr(whole.size())), decimal);
}

/// Whether a text is a number under both marks, and a different one.
bool is_ambiguous(std::string_view text) {
  const auto point = read_quantity(text, '.');
  const auto comma = read_quantity(text, ',');
  return point && comma && point->value != comma->value;
}

[[noreturn]] void fail_at(const Table& table, std::size_t row, std::size_t column, const std::string& complaint) {
  throw InputError(
      table.name(), table.line(row),
      fmt::format("{} in {} {}", in_quotes(table.cell(row, column)), column_title(table, column), complaint));
}

/// A column as read under one decimal mark, up to the first cell that makes no sense under it.
class Reading {
 public:
  Reading(const Table& table, std::size_t column, char decimal) : table_(table), column_(column), decimal_(decimal) {
    const Table::Storage& cells = table.storage();
    values.reserve(cells.row_count);
    for (std::size_t row = 0; row < cells.row_count; ++row) {
      const std::string_view text = cells.cell(row, column);
      std::optional<double> value = read_short(text);
      if (!value) {
        only_whole = false;
        value = read_plain(text, decimal);
      }
      if (value && *value != 0 && bare_row_ == none) bare_row_ = row;
      if (!value) value = read_decorated(text, row);
      if (!value) break;
      values.push_back(*value);
    }
  }

  bool is_complete() const { return values.size() == table_.row_count(); }

  /// The values, unless the column mixes units.
  std::vector<double> finish() {
    const std::size_t odd_row = unit_ == "%" ? std::min(bare_row_, other_unit_row_) : other_unit_row_;
    if (odd_row == none) return std::move(values);
    fail_at(table_, odd_row, column_,
            fmt::format("is not in the unit of {} on line {}; write the whole column in one unit",
                        in_quotes(table_.cell(unit_row_, column_)), table_.line(unit_row_)));
  }

  /// Throws if cells like "3,125" were read as thousands in a column that otherwise stays below 100. More likely
  /// somebody typed the other decimal mark.
  void check_thousands() const {
    if (lone_separator_row_ == none) return;
    for (std::size_t row = 0; row < values.size(); ++row) {
      if (std::abs(values[row]) >= 100 && !is_ambiguous(table_.cell(row, column_))) {
        if (!table_.storage().from_workbook || decimal_ == '.') return;  // a workbook's own numbers have a point
      }
    }
    fail_as_ambiguous(lone_separator_row_);
  }

  [[noreturn]] void fail_as_ambiguous(std::size_t row) const {
    const std::string_view text = table_.cell(row, column_);
    fail_at(table_, row, column_,
            fmt::format("could be {} or {}; add --decimal . for the first, or --decimal , for the second",
                        read_quantity(text, '.')->value, read_quantity(text, ',')->value));
  }

  std::vector<double> values;
  bool only_whole = true;

 private:
  /// Up to 15 digits, with at most one mark among them. They and the power of ten are exact, so the one division gives
  /// the nearest double.
  std::optional<double> read_short(std::string_view text) {
    static constexpr std::array<double, 15> powers = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6, 1e7,
                                                      1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};
    if (text.empty() || text.size() > powers.size()) return std::nullopt;
    std::int64_t digits = 0;
    std::size_t at = 0;
    for (; at < text.size() && is_digit(text[at]); ++at) digits = 10 * digits + (text[at] - '0');
    if (at == text.size()) return static_cast<double>(digits);
    if (at == 0 || text[at] != decimal_) return std::nullopt;
    const std::size_t decimals = text.size() - ++at;
    for (; at < text.size() && is_digit(text[at]); ++at) digits = 10 * digits + (text[at] - '0');
    if (at < text.size()) return std::nullopt;
    only_whole = false;
    return static_cast<double>(digits) / powers[decimals];
  }

  std::optional<double> read_decorated(std::string_view text, std::size_t row) {
    const auto quantity = read_quantity(text, decimal_);
    if (!quantity) return is_missing(text) ? std::optional(std::numeric_limits<double>::quiet_NaN()) : std::nullopt;
    if (lone_separator_row_ == none && text.find(other_mark(decimal_)) != none && is_ambiguous(text)) {
      lone_separator_row_ = row;
    }
    if (quantity->unit.empty()) {
      if (quantity->value != 0) bare_row_ = std::min(bare_row_, row);
    } else if (unit_.empty()) {
      unit_ = quantity->unit;
      unit_row_ = row;
    } else if (quantity->unit != unit_) {
      other_unit_row_ = std::min(other_unit_row_, row);
    }
    return quantity->value;
  }

  const Table& table_;
  std::size_t column_;
  char decimal_;
  std::string unit_;
  // The first row of each kind.
  std::size_t unit_row_ = none;
  std::size_t other_unit_row_ = none;
  std::size_t bare_row_ = none;
  std::size_t lone_separator_row_ = none;
};

[[noreturn]] void refuse_number(const Table& table, std::size_t row, std::size_t column, const std::string& if_number) {
  fail_at(table, row, column,
          is_number(table.cell(row, column)) ? if_number : "is not a finite number; correct it, or leave it blank");
}

/// The one of two complete readings that the table supports.
Reading& choose(const Table& table, std::size_t column, Reading& point, Reading& comma) {
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    if (point.values[row] == comma.values[row] || std::isnan(point.values[row])) continue;
    const auto decimal = implied_decimal(table, table.cell(row, column));
    if (!decimal) point.fail_as_ambiguous(row);
    return *decimal == '.' ? point : comma;
  }
  return point;
}

}  // namespace

std::optional<Quantity> read_quantity(std::string_view text, char decimal) {
  if (const auto value = read_plain(text, decimal)) return Quantity{*value, ""};
  if (text.size() > longest_number) return std::nullopt;
  std::string currency;
  const auto ascii = to_ascii(text, currency);
  if (!ascii) return std::nullopt;
  const Affixes affixes(trim(*ascii));
  // The accounting format shows zero as "$ -".
  const bool is_dash = affixes.negative && affixes.digits().empty() && affixes.unit == "$";
  const auto value = is_dash ? -0.0 : read_grouped(affixes.digits(), decimal);
  if (!value) return std::nullopt;
  std::string unit(affixes.unit);
  if (unit.ends_with('$')) unit.replace(unit.size() - 1, 1, currency);
  return Quantity{affixes.negative ? -*value : *value, std::move(unit)};
}

bool is_number(std::string_view text) { return read_quantity(text, '.') || read_quantity(text, ','); }

bool is_missing(std::string_view text) {
  static constexpr std::array<std::string_view, 20> words = {
      "",   "na", "n/a", "n.a",  "nan", "<na>",    "null",    "none",  "\\n",   "-",
      "--", ".",  "?",   "#n/a", "#nv", "#div/0!", "#value!", "#ref!", "#num!", "#name?"};
  return text.size() <= 8 && std::find(words.begin(), words.end(), fold(text)) != words.end();
}

std::optional<char> implied_decimal(const Table& table, std::string_view cell) {
  const Table::Storage& storage = table.storage();
  if (storage.decimal) return storage.decimal;
  const bool has_point = cell.find('.') != none;
  if (has_point && storage.from_workbook) return '.';
  constexpr std::size_t sampled_cells = 5000;
  const std::size_t width = storage.header.size();
  std::size_t points = 0;
  std::size_t commas = 0;
  for (std::size_t i = 0; i < std::min(sampled_cells, storage.row_count * width); ++i) {
    const std::string_view text = storage.cell(i / width, i % width);
    if (text.find_first_of(".,") == none) continue;
    const bool by_point = read_quantity(text, '.').has_value();
    const bool by_comma = read_quantity(text, ',').has_value();
    if (by_point != by_comma) ++(by_point ? points : commas);
  }
  // Semicolons are what spreadsheets write where the decimal mark is a comma. Elsewhere a point is the norm, and a
  // stray "1,2" is likely a list.
  const bool expects_comma = storage.delimiter == ';';
  if (has_point && !expects_comma && (points > 0 || commas == 0)) return '.';
  if (points > 0 && commas == 0) return '.';
  if (commas > 0 && points == 0 && expects_comma) return ',';
  return std::nullopt;
}

std::vector<double> read_numbers(const Table& table, std::size_t column) {
  check_calculated(table, column);
  if (const auto decimal = table.storage().decimal) {
    Reading reading(table, column, *decimal);
    if (reading.is_complete()) return reading.finish();
    refuse_number(table, reading.values.size(), column,
                  fmt::format("does not fit --decimal {}; correct it, or drop the flag", *decimal));
  }
  Reading point(table, column, '.');
  if (point.only_whole) return point.finish();
  Reading comma(table, column, ',');
  if (!point.is_complete() && !comma.is_complete()) {
    const std::size_t earlier = std::min(point.values.size(), comma.values.size());
    refuse_number(table, std::max(point.values.size(), comma.values.size()), column,
                  fmt::format("has another decimal mark than {} on line {}; write the whole column one way",
                              in_quotes(table.cell(earlier, column)), table.line(earlier)));
  }
  Reading& chosen = !comma.is_complete() ? point : !point.is_complete() ? comma : choose(table, column, point, comma);
  chosen.check_thousands();
  return chosen.finish();
}

}  // namespace fairset
