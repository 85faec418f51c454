// Inline SVG for reports. The origin is at the top left.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fairset::evidence::html {

/// Text as it must be written in an element or an attribute. Control characters become spaces.
std::string escape(std::string_view text);

/// The hues are from Okabe and Ito's palette, which colour-blind readers can tell apart. Marks should differ in shape
/// or dash as well, for print.
namespace colour {
inline constexpr std::string_view blue = "#0072b2";
inline constexpr std::string_view orange = "#d55e00";
inline constexpr std::string_view pale = "#dde8f0";
inline constexpr std::string_view grid = "#c3c9d0";
inline constexpr std::string_view grey = "#555d66";
inline constexpr std::string_view black = "#1b1f24";
}  // namespace colour

struct Point {
  double x = 0;
  double y = 0;
};

struct Stroke {
  std::string_view colour = colour::black;
  double width = 1;
  bool dashed = false;
};

enum class Anchor { start, middle, end };

class Svg {
 public:
  Svg(double width, double height) : width_(width), height_(height) {}

  double width() const { return width_; }
  void line(const std::vector<Point>& points, const Stroke& stroke);
  void area(const std::vector<Point>& outline, std::string_view fill);
  /// `tip` shows under the pointer.
  void box(Point corner, double width, double height, std::string_view fill, std::string_view tip = "");
  void cross(Point centre, const Stroke& stroke);
  /// `at` is on the baseline.
  void text(Point at, std::string_view text, Anchor anchor = Anchor::start, std::string_view fill = colour::grey);

  /// `description` is for screen readers.
  std::string markup(std::string_view description) const;

 private:
  double width_;
  double height_;
  std::string shapes_;
};

// Samples for a legend.
Svg line_swatch(const Stroke& stroke);
Svg box_swatch(std::string_view fill);

}  // namespace fairset::evidence::html
