#include "core/src/weights/exact_weights.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <unordered_map>

#include "core/src/model/weight_grid.hpp"

namespace fairset {
namespace {

constexpr int double_bits = std::numeric_limits<double>::digits;
/// A decimal of up to this many digits survives being stored in a double.
constexpr int faithful_digits = std::numeric_limits<double>::digits10;
/// Printing noise is removed if that leaves at most this many.
constexpr int clean_digits = 12;

/// digits × 10^exponent
struct Decimal {
  Wide digits;
  int exponent = 0;
};

Decimal read_as_decimal(double weight) {
  const bool is_whole = weight == std::floor(weight);
  if (is_whole && std::abs(weight) <= 0x1p53) return {static_cast<std::int64_t>(weight), 0};

  std::array<char, 32> text{};  // d.ddde±x
  std::to_chars(text.data(), text.data() + text.size() - 1, std::abs(weight), std::chars_format::scientific);
  std::int64_t digits = 0;
  std::int64_t beyond_clean = 1;
  int count = 0;
  const char* next = text.data();
  for (; *next != 'e'; ++next) {
    if (*next == '.') continue;
    digits = 10 * digits + (*next - '0');
    if (++count > clean_digits) beyond_clean *= 10;
  }
  if (is_whole && count > faithful_digits) return {floor_of(weight), 0};

  int exponent = static_cast<int>(std::strtol(next + 1, nullptr, 10)) - (count - 1);
  const std::int64_t clean = (digits + beyond_clean / 2) / beyond_clean * beyond_clean;
  const double noise = static_cast<double>(std::abs(clean - digits)) / static_cast<double>(digits) * std::abs(weight);
  if (noise < printing_noise(weight)) digits = clean;
  for (; digits % 10 == 0; digits /= 10) ++exponent;
  return {weight < 0 ? -digits : digits, exponent};
}

}  // namespace

Wide power_of_ten(int exponent) { return pow(Wide(10), static_cast<unsigned>(exponent)); }

int bit_length(const Wide& number) { return number == 0 ? 0 : static_cast<int>(msb(abs(number))) + 1; }

long double approximate(const Wide& number, int shift) {
  const int dropped = std::max(0, bit_length(number) - std::numeric_limits<std::uint64_t>::digits);
  const auto leading = static_cast<long double>((abs(number) >> dropped).convert_to<std::uint64_t>());
  return std::ldexp(number < 0 ? -leading : leading, dropped + shift);
}

Wide floor_of(double number, int shift) {
  int exponent = 0;
  const Wide digits = static_cast<std::int64_t>(std::ldexp(std::frexp(number, &exponent), double_bits));
  exponent += shift - double_bits;
  const Wide power = Wide(1) << std::abs(exponent);
  return exponent >= 0 ? digits * power : floor_divide(digits, power);
}

Wide floor_divide(const Wide& number, const Wide& divisor) {
  return (number < 0 ? number - divisor + 1 : number) / divisor;
}

Wide common_divisor(std::span<const Wide> numbers) {
  Wide divisor = 0;
  for (std::size_t index = 0; index < numbers.size() && divisor != 1; ++index) {
    for (Wide other = abs(numbers[index]); other != 0; divisor.swap(other)) divisor %= other;
  }
  return divisor;
}

ExactWeights::ExactWeights(std::span<const double> weights) { read(weights); }

ExactWeights::ExactWeights(const Hypergraph& graph) {
  std::vector<double> weights(graph.vertex_count());
  for (VertexId vertex : graph.vertices()) weights[vertex] = graph.weight(vertex);
  read(weights);
}

void ExactWeights::read(std::span<const double> weights) {
  std::unordered_map<std::uint64_t, std::uint32_t> known;
  std::vector<Decimal> decimals;
  kinds_.reserve(weights.size());
  int least_exponent = 0;
  for (const double weight : weights) {
    const auto [entry, is_new] = known.try_emplace(std::bit_cast<std::uint64_t>(weight), decimals.size());
    kinds_.push_back(entry->second);
    if (is_new) least_exponent = std::min(least_exponent, decimals.emplace_back(read_as_decimal(weight)).exponent);
  }
  set_decimals(-least_exponent);
  std::vector<Wide> powers{1};
  values_.reserve(decimals.size());
  for (const Decimal& decimal : decimals) {
    const auto power = static_cast<std::size_t>(decimal.exponent - least_exponent);
    while (powers.size() <= power) powers.push_back(powers.back() * 10);
    values_.push_back(decimal.digits * powers[power]);
  }
}

void ExactWeights::set_decimals(int decimals) {
  decimals_ = decimals;
  one_ = power_of_ten(decimals);
  units_per_weight_ = approximate(one_);
}

Wide ExactWeights::total(std::span<const Wide> by_kind, std::span<const VertexId> solution) const {
  Wide sum = 0;
  for (VertexId vertex : solution) sum += by_kind[kinds_[vertex]];
  return sum;
}

double ExactWeights::nearest(const Wide& units) const {
  return std::strtod(fmt::format("{}e-{}", units.str(), decimals_).c_str(), nullptr);  // no point, so no locale
}

double ExactWeights::at_least(const Wide& units) const {
  if (bit_length(units) < bit_length(one_) + double_bits - 1 && units % one_ == 0) {
    return static_cast<double>(approximate(units / one_));
  }
  long double weight = to_weight(approximate(units));
  weight += std::abs(weight) * 4 * std::numeric_limits<long double>::epsilon();
  const auto rounded = static_cast<double>(weight);
  return rounded >= weight ? rounded : std::nextafter(rounded, std::numeric_limits<double>::infinity());
}

Wide ExactWeights::floor_units(double weight) const {
  constexpr int finest_bit = double_bits - std::numeric_limits<double>::min_exponent;
  return floor_divide(floor_of(weight, finest_bit) * one_, Wide(1) << finest_bit);
}

ExactWeights ExactWeights::plus(const ExactWeights& other, int power) const {
  ExactWeights sum;
  sum.set_decimals(std::max(decimals_, other.decimals_ - power));
  const Wide own_factor = power_of_ten(sum.decimals_ - decimals_);
  const Wide other_factor = power_of_ten(sum.decimals_ - other.decimals_ + power);
  std::unordered_map<std::uint64_t, std::uint32_t> known;
  sum.kinds_.reserve(kinds_.size());
  for (std::size_t index = 0; index < kinds_.size(); ++index) {
    const std::uint64_t pair = std::uint64_t{kinds_[index]} << 32 | other.kinds_[index];
    const auto [entry, is_new] = known.try_emplace(pair, sum.values_.size());
    sum.kinds_.push_back(entry->second);
    if (is_new)
      sum.values_.push_back(values_[kinds_[index]] * own_factor + other.values_[other.kinds_[index]] * other_factor);
  }
  return sum;
}

}  // namespace fairset
