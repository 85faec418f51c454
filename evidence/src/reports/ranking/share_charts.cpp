#include "evidence/src/reports/ranking/share_charts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "reductions/src/ranking/result_json.hpp"
#include "reductions/src/ranking/solver/check.hpp"

namespace fairset::evidence {
namespace {

using namespace html;
using ranking::Limits;

constexpr std::size_t most_charts = 60;
constexpr Stroke after_stroke{colour::blue, 2};
constexpr Stroke before_stroke{colour::orange, 1.5, true};
constexpr Stroke limit_stroke{colour::grid, 1};
constexpr Stroke broken_stroke{colour::black, 2};

/// A count for each prefix.
using Counts = std::vector<int>;

Counts running_counts(const std::vector<int>& positions, int top) {
  Counts counts(top);
  for (int position : positions) counts[position] = 1;
  std::partial_sum(counts.begin(), counts.end(), counts.begin());
  return counts;
}

/// Shares up the side, prefix lengths along the foot.
class Chart {
 public:
  /// The scale fits these counts, apart from the shortest prefixes, where one item is a large share.
  Chart(int top, const std::vector<const Counts*>& to_fit) : top_(top) {
    double most = 0;
    for (const Counts* counts : to_fit) {
      for (int at = top / 5; at < std::ssize(*counts); ++at) most = std::max(most, (*counts)[at] / (at + 1.0));
    }
    for (double ceiling : {0.8, 0.6, 0.4, 0.2, 0.1, 0.04, 0.02}) ceiling_ = most * 1.1 <= ceiling ? ceiling : ceiling_;
  }

  Point point(int prefix, int count) const {
    return {x(prefix), y(std::min(ceiling_, static_cast<double>(count) / prefix))};
  }

  std::vector<Point> curve(const Counts& counts) const {
    std::vector<Point> points;
    if (top_ == 1) points.push_back({left, point(1, counts[0]).y});
    for (int prefix = 1; prefix < top_; prefix += 1 + top_ / 300) points.push_back(point(prefix, counts[prefix - 1]));
    points.push_back(point(top_, counts.back()));
    return points;
  }

  Svg frame() const {
    Svg svg(right + 6, bottom + 18);
    for (double share : {0.0, ceiling_ / 2, ceiling_}) {
      const bool is_cut = share == ceiling_ && ceiling_ < 1;
      svg.line({{left - 3, y(share)}, {left, y(share)}}, {colour::grey});
      svg.text({left - 5, y(share) + 4}, fmt::format("{}{:g}%", is_cut ? "≥" : "", 100 * share), Anchor::end);
    }
    svg.line({{left, y(ceiling_)}, {left, bottom}, {right, bottom}}, {colour::grey});
    if (top_ > 1) svg.text({left, bottom + 14}, "top 1");
    if (top_ > 5) svg.text({x(top_ / 2), bottom + 14}, std::to_string(top_ / 2), Anchor::middle);
    svg.text({right, bottom + 14}, fmt::format("top {}", top_), Anchor::end);
    return svg;
  }

 private:
  static constexpr double left = 42;
  static constexpr double right = 300;
  static constexpr double bottom = 112;

  double x(int prefix) const { return top_ == 1 ? right : left + (right - left) * (prefix - 1) / (top_ - 1); }
  double y(double share) const { return bottom - (bottom - 10) * share / ceiling_; }

  int top_;
  double ceiling_ = 1;
};

void draw_band(Svg& svg, const Chart& chart, Limits limits) {
  std::ranges::transform(limits.low, limits.high, limits.high.begin(), [](int a, int b) { return std::max(a, b); });
  const std::vector<Point> low = chart.curve(limits.low);
  const std::vector<Point> high = chart.curve(limits.high);
  std::vector<Point> outline = low;
  outline.insert(outline.end(), high.rbegin(), high.rend());
  svg.area(outline, colour::pale);
  svg.line(low, limit_stroke);
  svg.line(high, limit_stroke);
}

std::optional<int> first_broken_prefix(const std::vector<const ranking::Rule*>& rules, const Counts& counts) {
  for (int prefix = 1; prefix <= std::ssize(counts); ++prefix) {
    for (const ranking::Rule* rule : rules) {
      if (prefix < rule->first || prefix > rule->last) continue;
      const int before = rule->start(prefix) > 0 ? counts[rule->start(prefix) - 1] : 0;
      if (rule->excess(prefix, counts[prefix - 1] - before) > 0) return prefix;
    }
  }
  return std::nullopt;
}

}  // namespace

void add_share_charts(Page& page, const ranking::Problem& problem, std::span<const ranking::Item> after,
                      std::span<const ranking::Item> before, const std::string& baseline) {
  const auto rules = ranking::rules_by_group(problem, problem.rules);
  const auto positions_after = ranking::positions_by_group(problem, after);
  const auto positions_before = ranking::positions_by_group(problem, before.empty() ? after : before);
  std::vector<std::size_t> shown(problem.groups.size());
  std::iota(shown.begin(), shown.end(), 0);
  std::ranges::stable_sort(shown, std::greater(), [&](std::size_t group) {
    return std::pair(!rules[group].empty(), std::max(positions_before[group].size(), positions_after[group].size()));
  });
  shown.resize(std::min(shown.size(), most_charts));
  std::ranges::stable_sort(shown, {}, [&](std::size_t group) { return problem.groups[group].column; });

  std::vector<Page::Figure> figures;
  bool any_broken = false;
  for (std::size_t group : shown) {
    const Counts now = running_counts(positions_after[group], problem.top);
    const Counts earlier = running_counts(positions_before[group], problem.top);
    const Limits limits = ranking::limits_of(rules[group], problem.top);
    const bool has_maximum = limits.high.back() < problem.top;
    const Chart chart(problem.top, {&now, &earlier, &limits.low, has_maximum ? &limits.high : &now});
    Svg svg = chart.frame();
    if (!rules[group].empty()) draw_band(svg, chart, limits);
    if (!before.empty()) svg.line(chart.curve(earlier), before_stroke);
    svg.line(chart.curve(now), after_stroke);
    std::string note = fmt::format("{} of the top {}", now.back(), problem.top);
    if (!before.empty()) note += fmt::format(" ({} before)", earlier.back());
    if (rules[group].empty()) note += "; no rule";
    for (const ranking::Rule* rule : rules[group]) {
      if (rule->window > 0) note += fmt::format("; at most {} in any {}", rule->limit(rule->first), rule->window);
    }
    if (const auto prefix = first_broken_prefix(rules[group], now)) {
      svg.cross(chart.point(*prefix, now[*prefix - 1]), broken_stroke);
      note += fmt::format("; broken in the top {}", *prefix);
      any_broken = true;
    }
    figures.push_back({ranking::group_label(problem.groups[group].name), note, svg});
  }

  std::vector<Page::Key> keys{{line_swatch(after_stroke), "this ranking"}};
  if (!before.empty()) keys.push_back({line_swatch(before_stroke), baseline});
  if (!problem.rules.empty()) keys.push_back({box_swatch(colour::pale), "allowed by the rules"});
  if (any_broken) keys.emplace_back(Page::Key{Svg(12, 12), "first broken prefix"}).swatch.cross({6, 6}, broken_stroke);
  page.legend(keys);
  page.figures(figures);
  if (shown.size() < problem.groups.size()) {
    page.note(
        fmt::format("The {} groups with the fewest members here are not drawn.", problem.groups.size() - shown.size()));
  }
}

}  // namespace fairset::evidence
