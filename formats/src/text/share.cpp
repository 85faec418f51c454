#include "formats/src/text/share.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

#include "fairset/error.hpp"
#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/number.hpp"

namespace fairset {
namespace {

__extension__ using Wide = __int128;

constexpr std::size_t most_digits = 18;

[[noreturn]] void refuse(std::string_view text, std::string_view complaint) {
  throw InputError(fmt::format("{} {}", in_quotes(text), complaint));
}

std::int64_t whole_number(std::string_view digits) {
  std::int64_t value = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

/// Takes the digits of a percentage from the shortest text of its value, which is what was typed, up to 15 digits.
Amount exact_share(double percent) {
  constexpr std::size_t most_decimals = most_digits - 2;
  std::string digits = fmt::format("{}", percent);
  if (digits.find('e') != std::string::npos) digits = fmt::format("{:.{}f}", percent, most_decimals);
  const std::size_t point = std::min(digits.find('.'), digits.size());
  digits.erase(point, 1);
  digits.resize(std::min(digits.size(), point + most_decimals));
  std::int64_t denominator = 100;
  for (std::size_t i = point; i < digits.size(); ++i) denominator *= 10;
  const std::int64_t numerator = whole_number(digits);
  const std::int64_t common = std::gcd(numerator, denominator);
  return Amount::share(numerator / common, denominator / common);
}

Amount to_amount(std::string_view text, const std::optional<Quantity>& quantity) {
  if (!quantity || (!quantity->unit.empty() && quantity->unit != "%")) {
    refuse(text, "is neither a count nor a percentage; write it like 3 or 40%");
  }
  const double value = std::abs(quantity->value);
  if (quantity->value < 0) refuse(text, "is negative; give 0 or more");
  if (quantity->unit == "%") {
    if (value > 100) refuse(text, "is above 100%; give a share from 0% to 100%");
    return exact_share(value);
  }
  if (value < 1 && value > 0) refuse(text, fmt::format("is not a whole number; for a share write {:g}%", 100 * value));
  if (value != std::floor(value)) refuse(text, "is not a whole number; give a count like 3, or a share like 40%");
  if (value >= 1e18) refuse(text, "is too large for a count");
  return Amount::count(static_cast<std::int64_t>(value));
}

/// `decimal` is asked for the mark only if the text means two different counts.
template <class Decimal>
Amount parse(std::string_view text, const Decimal& decimal) {
  if (text.size() <= most_digits && is_digits(text)) return Amount::count(whole_number(text));
  const auto point = read_quantity(text, '.');
  const auto comma = read_quantity(text, ',');
  if (!point || !comma || point->value == comma->value) return to_amount(text, point ? point : comma);
  // No percentage has thousands.
  if (point->unit == "%") return to_amount(text, std::abs(point->value) < std::abs(comma->value) ? point : comma);
  return to_amount(text, decimal() == '.' ? point : comma);
}

}  // namespace

std::int64_t Amount::floor_of(std::int64_t total) const {
  if (!is_share_) return numerator_;
  // A wide division is far slower, and seldom needed.
  if (std::int64_t product = 0; !__builtin_mul_overflow(numerator_, total, &product)) return product / denominator_;
  return static_cast<std::int64_t>(Wide{numerator_} * total / denominator_);
}

std::int64_t Amount::ceil_of(std::int64_t total) const {
  return is_share_ ? total - share(denominator_ - numerator_, denominator_).floor_of(total) : numerator_;
}

Amount parse_amount(std::string_view text) {
  text = trim(text);
  return parse(text, [&]() -> char { refuse(text, "could be thousands or a fraction; write it without a separator"); });
}

Amount parse_amount(const Table& table, std::size_t row, std::size_t column) {
  const std::string_view text = table.storage().cell(row, column);
  const auto decimal = [&] {
    if (const auto implied = implied_decimal(table, text)) return *implied;
    refuse(text, "could be thousands or a fraction; name the decimal mark with --decimal . or --decimal ,");
  };
  try {
    return parse(text, decimal);
  } catch (const InputError& error) {
    throw InputError(table.name(), table.line(row),
                     fmt::format("in {}, {}", column_title(table, column), error.what()));
  }
}

}  // namespace fairset
