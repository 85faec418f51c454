// Bar charts of shares.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "evidence/src/reports/html/page.hpp"

namespace fairset::evidence::html {

struct Bar {
  std::string name;
  double length = 0;  ///< from 0 to 1
  std::string value;
};

/// `whole` is above 0.
Bar share_bar(std::string name, int part, int whole);

/// A named bar in each row, half a page wide. `mark` draws a dashed line across them at that length.
Svg bar_chart(std::span<const Bar> bars, std::optional<double> mark = {});

/// A whole, split into counts.
struct Split {
  std::string name;
  std::vector<int> counts;
};

/// The fill of one of `count` parts: from dark to light, and the last, which stands for nothing obtained, orange.
std::string_view part_colour(std::size_t part, std::size_t count);
inline constexpr std::size_t most_parts = 7;

/// A named bar in each row, half a page wide, split into at most `most_parts` shares that have these names.
Svg split_chart(std::span<const Split> splits, const std::vector<std::string>& parts);

/// Any number of bars, upright and unnamed, across the page.
Svg profile(std::span<const Bar> bars);

}  // namespace fairset::evidence::html
