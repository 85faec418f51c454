#include "formats/src/table/csv_writer.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

#include "formats/src/text/fold.hpp"
#include "formats/src/text/number.hpp"

namespace fairset {
namespace {

bool looks_like_formula(std::string_view text) {
  const std::string_view visible = trim(text);
  if (visible.size() < 2 || is_digit(visible.front())) return false;
  // Spreadsheets in East Asian locales run the full-width signs too.
  constexpr std::array<std::string_view, 8> starts = {"=", "+", "-", "@", "\uFF1D", "\uFF0B", "\uFF0D", "\uFF20"};
  const auto opens = [&](std::string_view start) { return visible.starts_with(start); };
  return std::any_of(starts.begin(), starts.end(), opens) && !is_number(visible);
}

}  // namespace

std::string number_text(double value) {
  if (std::isnan(value)) return "";
  std::array<char, 32> digits;
  char* end = digits.data() + digits.size();
  const bool is_whole = std::abs(value) < 1e18 && value == std::floor(value);
  end = is_whole ? std::to_chars(digits.data(), end, static_cast<std::int64_t>(value)).ptr
                 : std::to_chars(digits.data(), end, value).ptr;
  return {digits.data(), end};
}

void CsvWriter::start_cell() {
  if (in_row_) text_ += delimiter_;
  in_row_ = true;
}

void CsvWriter::cell(std::string_view text) {
  start_cell();
  // A spreadsheet may split a .csv file at any of these. Readers of TSV split at tabs alone, and many know no quotes.
  const auto splits = [&](char c) { return c == '\t' || (delimiter_ != '\t' && (c == ',' || c == ';')); };
  const auto needs_quotes = [&](char c) { return c == '"' || c == '\n' || c == '\r' || splits(c); };
  const bool quoted = std::any_of(text.begin(), text.end(), needs_quotes);
  if (quoted) text_ += '"';
  if (!raw_ && looks_like_formula(text)) text_ += '\'';
  if (!quoted) {
    text_ += text;
    return;
  }
  for (const char c : text) text_.append(c == '"' ? 2 : 1, c);
  text_ += '"';
}

void CsvWriter::number(double value) {
  start_cell();
  text_ += number_text(value);
}

void CsvWriter::end_row() {
  // A lone blank cell would read back as no row at all.
  if (in_row_ && (text_.empty() || text_.back() == '\n')) text_ += "\"\"";
  text_ += '\n';
  in_row_ = false;
}

}  // namespace fairset
