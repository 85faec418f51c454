#include "evidence/src/reports/html/bars.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

namespace fairset::evidence::html {
namespace {

/// The most that a character of this first byte takes in the usual sans-serif fonts, in ems.
double widest(unsigned char first) {
  constexpr unsigned char first_of_wide_scripts = 0xE1;
  if (first >= first_of_wide_scripts || std::string_view("mwMW@%").find(first) != std::string_view::npos) return 1;
  if (std::string_view(" .,:;!'()-|fijlrtI").find(first) != std::string_view::npos) return 0.42;
  return (first >= 'a' && first <= 'z') || (first >= '0' && first <= '9') ? 0.64 : 0.85;
}

/// SVG text does not wrap, so a long name loses its middle; names often differ only at their ends.
std::string fit_name(const std::string& name) {
  constexpr double room = 14.5;  // ems
  constexpr double half = (room - 1) / 2;
  std::vector<std::pair<std::size_t, double>> starts;  // of each character, in bytes and in ems
  double width = 0;
  for (std::size_t at = 0; at < name.size(); ++at) {
    if ((name[at] & 0xC0) == 0x80) continue;
    starts.emplace_back(at, width);
    width += widest(name[at]);
  }
  if (width <= room) return name;
  const auto first_past = [&](double ems) {
    return std::ranges::upper_bound(starts, ems, {}, &std::pair<std::size_t, double>::second);
  };
  return name.substr(0, std::prev(first_past(half))->first) + "…" + name.substr(first_past(width - half)->first);
}

}  // namespace

Bar share_bar(std::string name, int part, int whole) {
  const double share = static_cast<double>(part) / whole;
  return {std::move(name), share, fmt::format("{} of {}, {:.3g}%", part, whole, 100 * share)};
}

Svg bar_chart(std::span<const Bar> bars, std::optional<double> mark) {
  constexpr double left = 170;
  constexpr double width = 150;
  constexpr double row = 17;
  Svg svg(470, row * bars.size() + 4);
  double top = 2;
  for (const Bar& bar : bars) {
    svg.text({left - 6, top + 11}, fit_name(bar.name), Anchor::end, colour::black);
    svg.box({left, top + 1}, width, row - 4, colour::pale, bar.name);
    svg.box({left, top + 1}, width * bar.length, row - 4, colour::blue, bar.name);
    svg.text({left + width + 6, top + 11}, bar.value);
    top += row;
  }
  if (mark) svg.line({{left + width * *mark, 0}, {left + width * *mark, top + 2}}, {colour::orange, 1.5, true});
  return svg;
}

std::string_view part_colour(std::size_t part, std::size_t count) {
  constexpr std::array<std::string_view, most_parts - 1> shades{"#083d63", colour::blue, "#56a5d6",
                                                                "#9ccbe8", "#cde3f2",    "#b9bfc6"};
  return part + 1 == count ? colour::orange : shades[part];
}

Svg split_chart(std::span<const Split> splits, const std::vector<std::string>& parts) {
  constexpr double left = 170;
  constexpr double width = 250;
  constexpr double row = 19;
  constexpr double narrowest_labelled = 28;
  constexpr std::size_t dark_parts = 2;
  Svg svg(470, row * splits.size() + 4);
  double top = 2;
  for (const Split& split : splits) {
    const double total = std::accumulate(split.counts.begin(), split.counts.end(), 0.0);
    svg.text({left - 6, top + 12}, fit_name(split.name), Anchor::end, colour::black);
    double start = left;
    for (std::size_t part = 0; part < parts.size(); ++part) {
      if (split.counts[part] == 0) continue;
      const double share = split.counts[part] / total;
      svg.box({start, top + 1}, width * share, row - 4, part_colour(part, parts.size()),
              fmt::format("{}, {}: {} of {}", split.name, parts[part], split.counts[part], total));
      if (width * share >= narrowest_labelled) {
        svg.text({start + width * share / 2, top + 12}, fmt::format("{:.0f}%", 100 * share), Anchor::middle,
                 part < dark_parts || part + 1 == parts.size() ? "#fff" : colour::black);
      }
      start += width * share;
    }
    svg.text({left + width + 6, top + 12}, fmt::format("{}", total));
    top += row;
  }
  return svg;
}

Svg profile(std::span<const Bar> bars) {
  constexpr double left = 42;
  constexpr double width = 910;
  constexpr double height = 130;
  constexpr double bottom = 140;
  Svg svg(960, bottom + 18);
  svg.box({left, bottom - height}, width, height, colour::pale);
  std::vector<Point> outline{{left, bottom}};
  const std::size_t step = 1 + bars.size() / 2000;
  for (std::size_t at = 0; at < bars.size(); at += step) {
    for (const std::size_t edge : {at, std::min(at + step, bars.size())}) {
      outline.push_back({left + width * edge / bars.size(), bottom - height * bars[at].length});
    }
  }
  outline.push_back({left + width, bottom});
  svg.area(outline, colour::blue);
  for (const int percent : {0, 50, 100}) {
    svg.text({left - 5, bottom - height * percent / 100 + 4}, fmt::format("{}%", percent), Anchor::end);
  }
  svg.text({left, bottom + 14}, "1");
  svg.text({left + width, bottom + 14}, std::to_string(bars.size()), Anchor::end);
  return svg;
}

}  // namespace fairset::evidence::html
