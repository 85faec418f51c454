#include "formats/src/hypergraph/scanner.hpp"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <optional>

#include "core/src/support/limits.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset {
namespace {

std::string_view without_leading_blanks(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  return text;
}

std::optional<std::size_t> to_count(std::string_view word) {
  std::size_t value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error == std::errc::invalid_argument || end != word.data() + word.size()) return std::nullopt;
  return error == std::errc() ? value : SIZE_MAX;
}

std::optional<double> to_decimal(std::string_view word) {
  if (word.starts_with('+')) word.remove_prefix(1);
  double value = 0;
  const auto [end, error] = fast_float::from_chars(word.data(), word.data() + word.size(), value);
  if (error != std::errc() || end != word.data() + word.size()) return std::nullopt;
  return value;
}

}  // namespace

std::string_view without_outer_blanks(std::string_view text) {
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return without_leading_blanks(text);
}

bool is_decimal(std::string_view word) { return to_decimal(word).has_value(); }

bool Scanner::next_line() {
  while (lines_.next()) {
    line_ = without_outer_blanks(lines_.line());
    if (line_.empty() || std::count(comment_marks_.begin(), comment_marks_.end(), line_.front()) == 0) return true;
  }
  line_ = {};
  return false;
}

bool Scanner::next_filled_line() {
  while (next_line()) {
    if (has_word()) return true;
  }
  return false;
}

void Scanner::next_announced_line(std::size_t index, std::size_t total, const char* plural) {
  if (next_filled_line()) return;
  fail(fmt::format("the file is cut short: it ends after {} of the {} {} that its header announces", index, total,
                   plural));
}

void Scanner::finish_file(std::size_t total, const char* plural) {
  if (!next_filled_line()) return;
  fail(fmt::format("the file goes on after the {} {} that its header announces; correct the header", total, plural));
}

std::string_view Scanner::word() {
  std::size_t length = 0;
  while (length < line_.size() && !is_blank(line_[length])) ++length;
  const std::string_view found = line_.substr(0, length);
  line_ = without_leading_blanks(line_.substr(length));
  return found;
}

std::size_t Scanner::count(const char* what, std::size_t most) {
  const std::string_view found = word();
  const auto value = to_count(found);
  if (!value) fail_expecting(what, found);
  if (*value > most) fail(fmt::format("{} is {}, above the limit of {}", what, in_quotes(found), most));
  return *value;
}

VertexId Scanner::vertex(std::size_t vertex_count) {
  // Nearly all of a file is valid vertex numbers, so these are read in one pass.
  constexpr std::size_t most_digits = 10;
  std::size_t length = 0;
  std::uint64_t number = 0;
  for (; length < std::min(line_.size(), most_digits) && is_digit(line_[length]); ++length) {
    number = 10 * number + (line_[length] - '0');
  }
  if (number - 1 < vertex_count && (length == line_.size() || is_blank(line_[length]))) {
    line_ = without_leading_blanks(line_.substr(length));
    return VertexId(number - 1);
  }
  const std::string_view found = word();
  const auto value = to_count(found);
  if (!value) fail_expecting("a vertex number", found);
  if (*value == 0) fail("vertex 0 suggests that the file counts from 0, but this format counts from 1; add 1 to each");
  if (*value > vertex_count) {
    fail(fmt::format("vertex {} is out of range: the header announces {} vertices", in_quotes(found), vertex_count));
  }
  return VertexId(*value - 1);
}

double Scanner::number(const char* what) {
  const std::string_view found = word();
  const auto value = to_decimal(found);
  if (!value) fail_expecting(what, found);
  if (!(std::abs(*value) <= limits::weight)) {
    fail(fmt::format("{} must be a finite number within ±{}, not {}", what, limits::weight, in_quotes(found)));
  }
  return *value;
}

void Scanner::finish_line() {
  if (has_word()) fail_expecting("the end of the line", line_);
}

void Scanner::fail_expecting(const char* what, std::string_view found) const {
  if (!found.empty()) fail(fmt::format("expected {}, but found {}", what, in_quotes(found)));
  fail(fmt::format("expected {}, but the {}", what, lines_.rest().empty() ? "file is cut short" : "line ends"));
}

}  // namespace fairset
