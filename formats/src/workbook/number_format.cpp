#include "formats/src/workbook/number_format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <optional>

#include "formats/src/text/fold.hpp"
#include "formats/src/text/number.hpp"

namespace fairset {
namespace {

constexpr long long seconds_a_day = 86'400;
constexpr double last_date = 2'958'466;  // the end of the year 9999

/// The first section of a code without its literal text, colours and locales. An elapsed unit such as [h] becomes '['.
std::string placeholders(std::string_view code) {
  std::string kept;
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    const char c = code[at];
    if (c == '\\' || c == '_' || c == '*') {
      ++at;
    } else if (c == '"' || c == '[') {
      const std::size_t end = std::min(code.find(c == '"' ? '"' : ']', at + 1), code.size());
      if (c == '[' && code.find_first_not_of("hmsHMS", at + 1) == end) kept += '[';
      at = end;
    } else {
      kept += c;
    }
  }
  return fold(kept);
}

std::string show_plain(double value) {
  return value == std::floor(value) && std::abs(value) < 1e18 ? std::to_string(std::llround(value))
                                                              : fmt::format("{}", value);
}

std::string show_time(long long seconds) {
  return fmt::format("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

std::string show_moment(std::chrono::sys_days origin, long long seconds) {
  const std::chrono::year_month_day date(origin + std::chrono::days(seconds / seconds_a_day));
  const std::string text = fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()),
                                       static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  return seconds % seconds_a_day == 0 ? text : fmt::format("{} {}", text, show_time(seconds % seconds_a_day));
}

std::string show_date(long long seconds, bool counts_from_1904) {
  using std::chrono::year;
  const long long serial = seconds / seconds_a_day;
  if (serial == 0) return show_time(seconds);
  // Excel counts a 29 February 1900 that never was.
  return show_moment(counts_from_1904 ? year(1904) / 1 / 1 : year(1899) / 12 / (serial > 60 ? 30 : 31), seconds);
}

/// Removes a start of the given shape, where 9 stands for a digit, and gives the numbers in it.
std::optional<std::array<int, 3>> take_fields(std::string_view& text, std::string_view shape) {
  std::array<int, 3> fields{};
  for (std::size_t at = 0, field = 0; at < shape.size(); ++at) {
    if (at == text.size() || (shape[at] == '9' ? !is_digit(text[at]) : text[at] != shape[at])) return std::nullopt;
    if (shape[at] == '9') {
      fields[field] = 10 * fields[field] + (text[at] - '0');
    } else {
      ++field;
    }
  }
  text.remove_prefix(shape.size());
  return fields;
}

}  // namespace

NumberFormat::NumberFormat(std::string_view code) {
  const std::string kept = placeholders(code);
  const auto has = [&](const char* any) { return kept.find_first_of(any) != std::string::npos; };
  if (has("[")) {
    kind_ = Kind::duration;
  } else if (has("ymdhs") && kept != "standard") {
    kind_ = Kind::date;
  } else if (has("%")) {
    kind_ = Kind::percent;
  } else if (code.size() > 1 && code.size() < 20 && code.find_first_not_of('0') == std::string_view::npos) {
    kind_ = Kind::padded;
    padded_digits_ = code.size();
  }
}

NumberFormat NumberFormat::built_in(std::size_t id) {
  const auto within = [&](std::size_t first, std::size_t last) { return id >= first && id <= last; };
  if (within(9, 10) || within(67, 68)) return NumberFormat("0%");
  if (id == 46) return NumberFormat("[h]:mm:ss");
  // The later ranges are the dates of East Asian and Thai editions.
  const bool is_date = within(14, 22) || within(45, 47) || within(27, 36) || within(50, 58) || within(71, 81);
  return is_date ? NumberFormat("yyyy-mm-dd") : NumberFormat();
}

std::string NumberFormat::show(std::string_view stored, bool counts_from_1904) const {
  if (kind_ == Kind::plain && is_digits(stored)) return std::string(stored);
  const auto quantity = read_quantity(stored, '.');
  if (!quantity) return std::string(stored);
  const double value = quantity->value;
  // 15 digits are all that a spreadsheet keeps, and they make 0.29 exactly 29%.
  if (kind_ == Kind::percent) return fmt::format("{:.15g}%", 100 * value);
  if ((kind_ == Kind::date || kind_ == Kind::duration) && value >= 0 && value < last_date) {
    const long long seconds = std::llround(value * seconds_a_day);
    return kind_ == Kind::date ? show_date(seconds, counts_from_1904) : show_time(seconds);
  }
  std::string text = show_plain(value);
  if (text.size() < padded_digits_ && is_digits(text)) text.insert(0, padded_digits_ - text.size(), '0');
  return text;
}

std::string show_iso_date(std::string_view stored) {
  using namespace std::chrono;
  std::string_view rest = stored;
  const auto date = take_fields(rest, "9999-99-99");
  if (rest.starts_with('T')) rest.remove_prefix(1);
  auto time = take_fields(rest, "99:99:99");
  if (!time) time = take_fields(rest, "99:99");
  if (rest.ends_with('Z')) rest.remove_suffix(1);
  const bool has_fraction = rest.starts_with('.') && is_digits(rest.substr(1));
  if ((!date && !time) || (!rest.empty() && !has_fraction)) return std::string(stored);
  // Excel stores 13:05 as 13:04:59.999.
  long long seconds = has_fraction && rest[1] >= '5' ? 1 : 0;
  if (time) seconds += 3600LL * (*time)[0] + 60LL * (*time)[1] + (*time)[2];
  if (!date) return show_time(seconds);
  const year_month_day written = year((*date)[0]) / (*date)[1] / (*date)[2];
  if (!written.ok()) return std::string(stored);
  // A time alone is stored on day 0.
  if (time && (written == year(1899) / 12 / 30 || written == year(1899) / 12 / 31)) return show_time(seconds);
  return show_moment(written, seconds);
}

}  // namespace fairset
