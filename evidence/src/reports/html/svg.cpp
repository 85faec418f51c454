#include "evidence/src/reports/html/svg.hpp"

#include <fmt/format.h>

namespace fairset::evidence::html {
namespace {

std::string coordinates(const std::vector<Point>& points) {
  std::string text;
  for (const Point& point : points) text += fmt::format("{}{:.1f},{:.1f}", text.empty() ? "" : " ", point.x, point.y);
  return text;
}

}  // namespace

std::string escape(std::string_view text) {
  std::string escaped;
  for (char letter : text) {
    if (letter == '&') {
      escaped += "&amp;";
    } else if (letter == '<') {
      escaped += "&lt;";
    } else if (letter == '>') {
      escaped += "&gt;";
    } else if (letter == '"') {
      escaped += "&quot;";
    } else {
      escaped += static_cast<unsigned char>(letter) < ' ' && letter != '\n' ? ' ' : letter;
    }
  }
  return escaped;
}

void Svg::line(const std::vector<Point>& points, const Stroke& stroke) {
  shapes_ +=
      fmt::format(R"(<polyline points="{}" fill="none" stroke="{}" stroke-width="{}" stroke-linejoin="round"{}/>)",
                  coordinates(points), stroke.colour, stroke.width, stroke.dashed ? R"( stroke-dasharray="4 3")" : "");
}

void Svg::area(const std::vector<Point>& outline, std::string_view fill) {
  shapes_ += fmt::format(R"(<polygon points="{}" fill="{}"/>)", coordinates(outline), fill);
}

void Svg::box(Point corner, double width, double height, std::string_view fill, std::string_view tip) {
  shapes_ += fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.2f}" height="{:.2f}" fill="{}">{}</rect>)", corner.x,
                         corner.y, width, height, fill, tip.empty() ? "" : "<title>" + escape(tip) + "</title>");
}

void Svg::cross(Point centre, const Stroke& stroke) {
  constexpr double arm = 4;
  line({{centre.x - arm, centre.y - arm}, {centre.x + arm, centre.y + arm}}, stroke);
  line({{centre.x - arm, centre.y + arm}, {centre.x + arm, centre.y - arm}}, stroke);
}

void Svg::text(Point at, std::string_view text, Anchor anchor, std::string_view fill) {
  const char* side = anchor == Anchor::start ? "start" : anchor == Anchor::middle ? "middle" : "end";
  shapes_ += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}" fill="{}">{}</text>)", at.x, at.y, side, fill,
                         escape(text));
}

std::string Svg::markup(std::string_view description) const {
  return fmt::format(R"(<svg width="{0}" height="{1}" viewBox="0 0 {0} {1}" role="img" aria-label="{2}">{3}</svg>)",
                     width_, height_, escape(description), shapes_);
}

Svg line_swatch(const Stroke& stroke) {
  Svg swatch(26, 12);
  swatch.line({{0, 6}, {26, 6}}, stroke);
  return swatch;
}

Svg box_swatch(std::string_view fill) {
  Svg swatch(26, 12);
  swatch.box({0, 0}, 26, 12, fill);
  return swatch;
}

}  // namespace fairset::evidence::html
