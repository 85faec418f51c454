#include "formats/src/workbook/number_format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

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

std::string show_date(long long seconds, bool counts_from_1904) {
  using namespace std::chrono;
  const long long serial = seconds / seconds_a_day;
  if (serial == 0) return show_time(seconds);
  // Excel counts a 29 February 1900 that never was.
  const sys_days origin = counts_from_1904 ? year(1904) / 1 / 1 : year(1899) / 12 / (serial > 60 ? 30 : 31);
  const year_month_day date(origin + days(serial));
  const std::string text = fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()),
                                       static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  return seconds % seconds_a_day == 0 ? text : fmt::format("{} {}", text, show_time(seconds % seconds_a_day));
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

}  // namespace fairset
