// Weights of every size, and exact arithmetic on them that shares no code with the engine.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <vector>

#include "core/src/support/random.hpp"

namespace fairset::testing {

/// A decimal with up to nine places and up to 37 digits before them.
class Exact {
 public:
  Exact() = default;
  /// digits × 10^exponent, for an exponent of −9 or more.
  Exact(std::int64_t digits, int exponent);

  Exact operator+(const Exact& other) const;
  Exact operator*(int factor) const;
  bool operator==(const Exact&) const = default;
  auto operator<=>(const Exact&) const = default;

  std::string text() const;
  double nearest() const;
  int decimals() const;
  /// Whether a double gives it back: it has at most 15 significant digits, or is a whole number below 2^53.
  bool fits_a_double() const;

 private:
  __extension__ using Whole = __int128;
  Exact(Whole whole, std::int64_t billionths, bool normalise);

  Whole whole_ = 0;  // rounded down
  std::int64_t billionths_ = 0;
};

/// Mixes small whole numbers, decimals and 10^−9 with penalties, bonuses and offsets from 10^6 to 10^30. Each weight
/// fits a double.
std::vector<Exact> wild_weights(Random& random, std::size_t count);

}  // namespace fairset::testing
