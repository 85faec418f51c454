#include "tests/support/wild_weights.hpp"

#include <algorithm>
#include <cstdlib>

namespace fairset::testing {
namespace {

constexpr std::int64_t billion = 1'000'000'000;

Exact small_weight(Random& random, int style) {
  switch (style == 4 ? random.between(0, 3) : style) {
    case 0:
      return {random.between(1, 25), 0};
    case 1:
      return {random.between(1, 100), -2};
    case 2:
      return {random.between(-40, 90), -1};
    default:
      return Exact(random.between(0, 3), 0) + Exact(random.between(0, 3), -9);
  }
}

/// As people write "huge": a power of ten, a row of nines, a few digits, or any digits.
Exact huge_weight(Random& random) {
  const int power = random.below(2) == 0 ? random.between(6, 15) : random.between(6, 30);
  switch (random.below(8)) {
    case 0:
      return power <= 15 ? Exact(1, power) + Exact(-1, 0) : Exact(999, power - 3);
    case 1:
      return {random.between(11, 99), power - 1};
    case 2:
      return power < 15 ? Exact(random.between(100'000, 999'999), power - 6)
                        : Exact(std::int64_t{random.between(10'000'000, 99'999'999)} * 9'999'991, power - 15);
    default:
      return {1, power};
  }
}

}  // namespace

Exact::Exact(Whole whole, std::int64_t billionths, bool /*normalise*/)
    : whole_(whole + billionths / billion), billionths_(billionths % billion) {
  if (billionths_ >= 0) return;
  billionths_ += billion;
  --whole_;
}

Exact::Exact(std::int64_t digits, int exponent) {
  Whole scaled = digits;
  for (int power = exponent < 0 ? -9 : 0; power < exponent; ++power) scaled *= 10;
  *this = exponent < 0 ? Exact(scaled / billion, static_cast<std::int64_t>(scaled % billion), true)
                       : Exact(scaled, 0, true);
}

Exact Exact::operator+(const Exact& other) const {
  return {whole_ + other.whole_, billionths_ + other.billionths_, true};
}

Exact Exact::operator*(int factor) const { return {whole_ * factor, billionths_ * factor, true}; }

std::string Exact::text() const {
  if (whole_ < 0) return "-" + (*this * -1).text();
  std::string text;
  for (Whole rest = whole_; rest > 0 || text.empty(); rest /= 10) text += static_cast<char>('0' + rest % 10);
  std::ranges::reverse(text);
  return billionths_ == 0 ? text : text + "." + std::to_string(billion + billionths_).substr(1, decimals());
}

double Exact::nearest() const { return std::strtod(text().c_str(), nullptr); }

int Exact::decimals() const {
  int count = 9;
  for (std::int64_t rest = billionths_; count > 0 && rest % 10 == 0; rest /= 10) --count;
  return count;
}

bool Exact::fits_a_double() const {
  if (billionths_ == 0 && whole_ < Whole{1} << 53 && -whole_ < Whole{1} << 53) return true;
  std::string digits = text();
  std::erase_if(digits, [](char letter) { return letter == '-' || letter == '.'; });
  return digits.find_last_not_of('0') - digits.find_first_not_of('0') < 15;
}

std::vector<Exact> wild_weights(Random& random, std::size_t count) {
  const int style = random.between(0, 4);
  const Exact offset = random.below(3) == 0 ? huge_weight(random) * (random.below(4) == 0 ? -1 : 1) : Exact();
  const int penalty_percent = random.below(3) == 0 ? 0 : random.between(10, 50);
  const int bonus_percent = random.below(3) == 0 ? random.between(5, 30) : 0;
  const bool are_alike = random.below(3) != 0;
  const Exact penalty = huge_weight(random);
  const Exact bonus = random.below(2) == 0 ? penalty : huge_weight(random);

  std::vector<Exact> weights(count);
  for (Exact& weight : weights) {
    const Exact small = small_weight(random, style);
    const int draw = random.between(0, 99);
    Exact large = offset;
    if (draw < penalty_percent) large = (are_alike ? penalty : huge_weight(random)) * -1;
    if (draw >= 100 - bonus_percent) large = are_alike ? bonus : huge_weight(random);
    const bool stands_alone = draw < penalty_percent && random.below(4) != 0;
    weight = !stands_alone && (large + small).fits_a_double() ? large + small : large;
  }
  return weights;
}

}  // namespace fairset::testing
