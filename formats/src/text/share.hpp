// The size of a quota: a count, or a percentage kept as an exact fraction (29% of 100 is 29, not 28.999…).
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "fairset/table.hpp"

namespace fairset {

class Amount {
 public:
  static Amount count(std::int64_t count) { return {count, 1, false}; }
  /// Needs 0 ≤ numerator ≤ denominator and 0 < denominator.
  static Amount share(std::int64_t numerator, std::int64_t denominator) { return {numerator, denominator, true}; }

  bool is_share() const { return is_share_; }
  /// The share of `total` ≥ 0, rounded down; a count returns itself.
  std::int64_t floor_of(std::int64_t total) const;
  /// The share of `total` ≥ 0, rounded up; a count returns itself.
  std::int64_t ceil_of(std::int64_t total) const;
  /// A share as a number from 0 to 1; a count returns itself.
  double fraction() const { return static_cast<double>(numerator_) / static_cast<double>(denominator_); }
  std::int64_t numerator() const { return numerator_; }
  std::int64_t denominator() const { return denominator_; }

 private:
  Amount(std::int64_t numerator, std::int64_t denominator, bool is_share)
      : numerator_(numerator), denominator_(denominator), is_share_(is_share) {}

  std::int64_t numerator_;
  std::int64_t denominator_;
  bool is_share_;
};

/// Reads a whole count below 10^18 ("3", "3.0") or a percentage up to 100 ("29%", "33.3 %", "12,5%"). Throws InputError
/// for anything else, a blank included.
Amount parse_amount(std::string_view text);

/// The same for a cell, with the table's decimal mark; errors give the file, line and column.
Amount parse_amount(const Table& table, std::size_t row, std::size_t column);

}  // namespace fairset
