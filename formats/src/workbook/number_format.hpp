// A workbook stores dates, percentages and padded ids as plain numbers; only the cell's format tells them apart.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace fairset {

class NumberFormat {
 public:
  NumberFormat() = default;
  /// From a code such as "0.0%" or "dd/mm/yyyy".
  explicit NumberFormat(std::string_view code);
  static NumberFormat built_in(std::size_t id);

  /// A stored number as text, never rounded to the digits shown: "40%", "00123", "2024-01-31", "13:05:00".
  std::string show(std::string_view stored, bool counts_from_1904) const;

 private:
  enum class Kind { plain, percent, padded, date, duration };

  Kind kind_ = Kind::plain;
  std::size_t padded_digits_ = 0;
};

/// A date or time that is stored as in ISO 8601, in the form that NumberFormat::show gives; anything else as it is.
std::string show_iso_date(std::string_view stored);

}  // namespace fairset
