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

/// Any number of bars, upright and unnamed, across the page.
Svg profile(std::span<const Bar> bars);

}  // namespace fairset::evidence::html
