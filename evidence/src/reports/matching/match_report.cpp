#include "evidence/src/reports/matching/match_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "evidence/src/reports/html/bars.hpp"
#include "evidence/src/reports/outcome.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/matching/model/explain.hpp"

namespace fairset::evidence {
namespace {

class MatchReport {
 public:
  MatchReport(const MatchRequest& request, const matching::Model& model, const Result& result)
      : request_(request),
        model_(model),
        problem_(model.problem()),
        result_(result),
        partners_(matching::count_partners(model, result, matching::item_side)),
        matched_(partners_.size() - std::ranges::count(partners_, 0)) {}

  void add_tiles(html::Page& page) const {
    const bool is_optimal = result_.status == Status::optimal;
    const bool has_gap = result_.gap() > 0 && std::isfinite(result_.gap());
    const std::string quality = has_gap ? "Within " + gap_as_percent(result_.gap()) : "Not proven best";
    page.tiles({{is_optimal ? "Proven best" : quality, "every quota is met"},
                {fmt::format("{:.10g}", result_.objective), "total weight"},
                {fmt::format("{} of {}", matched_, partners_.size()), "items matched"},
                {std::to_string(result_.solution.size()), "pairs"}});
  }

  void add_costliest_quotas(html::Page& page) const {
    std::vector<std::vector<std::string>> rows;
    for (const matching::Usage& usage : matching::costliest_quotas(model_, result_, 15)) {
      rows.push_back({describe(problem_, usage.of), fmt::format("{:.3g}", std::abs(usage.price))});
    }
    if (rows.empty()) return;
    page.heading("Costliest quotas");
    page.note("Easing a quota by one place gains up to about its price.");
    page.table({{"Quota"}, {"Price", true}}, rows);
  }

  void add_match_rates(html::Page& page) const {
    if (!request_.items || partners_.empty()) return;
    const Table& items = *request_.items;
    const double overall = static_cast<double>(matched_) / partners_.size();
    std::vector<html::Page::Figure> figures;
    for (std::size_t column = 1; column < items.header().size(); ++column) {
      if (fold(items.header()[column]) == "capacity") continue;
      std::vector<html::Bar> bars = match_rates(items, column);
      // A column of names or scores makes no groups.
      if (bars.size() > most_bars || (bars.size() == partners_.size() && bars.size() > 10)) continue;
      figures.push_back({items.header()[column], "", html::bar_chart(bars, overall)});
    }
    if (figures.empty()) return;
    page.heading("Match rate of each group");
    page.note(fmt::format("The share that got at least one platform. The dashed line is that of all items, {:.3g}%.",
                          100 * overall));
    page.figures(figures);
  }

  void add_fill(html::Page& page) const {
    const std::vector<int> loads = matching::count_partners(model_, result_, matching::platform_side);
    const std::vector<int>& capacities = problem_.parties[matching::platform_side].capacities;
    std::vector<html::Bar> limited;
    std::vector<html::Bar> open;
    for (std::uint32_t platform = 0; platform < loads.size(); ++platform) {
      const std::string name(problem_.id(matching::platform_side, platform));
      const int load = loads[platform];
      if (capacities[platform] == unlimited) {
        open.push_back({name, load / std::max<double>(1, result_.solution.size()), std::to_string(load)});
      } else if (capacities[platform] > 0) {
        limited.push_back(html::share_bar(name, load, capacities[platform]));
      }
    }
    page.heading("Fill of each platform");
    add_platforms(page, std::move(limited), "Places taken, of the capacity");
    double largest = 0;
    for (const html::Bar& bar : open) largest = std::max(largest, bar.length);
    for (html::Bar& bar : open) bar.length = largest > 0 ? bar.length / largest : 0;
    add_platforms(page, std::move(open), "Without a capacity: items taken, against the fullest");
  }

 private:
  static constexpr std::size_t most_bars = 60;

  std::vector<html::Bar> match_rates(const Table& items, std::size_t column) const {
    std::vector<std::string> merges;
    const Categories groups(items, column, merges);
    std::vector<int> sizes(groups.size());
    std::vector<int> matched(groups.size());
    for (std::size_t item = 0; item < partners_.size(); ++item) {
      ++sizes[groups.code(item)];
      if (partners_[item] > 0) ++matched[groups.code(item)];
    }
    std::vector<html::Bar> bars;
    for (std::uint32_t group = 0; group < groups.size(); ++group) {
      const std::string& label = groups.label(group);
      bars.push_back(html::share_bar(label.empty() ? "(blank)" : label, matched[group], sizes[group]));
    }
    std::ranges::stable_sort(bars, std::greater(), &html::Bar::length);
    return bars;
  }

  /// Too many to name are drawn as one profile, and the emptiest, which a registrar can act on, are named.
  static void add_platforms(html::Page& page, std::vector<html::Bar> bars, const std::string& measure) {
    if (bars.empty()) return;
    std::ranges::stable_sort(bars, std::greater(), &html::Bar::length);
    std::span<const html::Bar> named = bars;
    if (bars.size() > most_bars) {
      page.figures({{fmt::format("All {} platforms", bars.size()), measure + ", fullest first", html::profile(bars)}});
      named = named.last(most_bars / 2);
      page.note(fmt::format("The {} emptiest:", named.size()));
    } else {
      page.note(measure + ".");
    }
    const std::size_t half = named.size() > 12 ? (named.size() + 1) / 2 : named.size();
    std::vector<html::Page::Figure> figures{{"", "", html::bar_chart(named.first(half))}};
    if (half < named.size()) figures.push_back({"", "", html::bar_chart(named.subspan(half))});
    page.figures(figures);
  }

  const MatchRequest& request_;
  const matching::Model& model_;
  const matching::Problem& problem_;
  const Result& result_;
  std::vector<int> partners_;
  std::size_t matched_;
};

}  // namespace

std::string match_report(const MatchRequest& request, const matching::Model& model, const Result& result,
                         const std::vector<std::string>& warnings) {
  std::string source = request.choices.name();
  if (!request.weight.empty()) source += ", weighted by " + request.weight;
  if (request.quotas) source += ", under the quotas of " + request.quotas->name();
  html::Page page("Matching", source + ".");
  const MatchReport report(request, model, result);
  if (result.has_answer()) report.add_tiles(page);
  page.paragraph(describe_outcome(result, model.describe_conflict(result.conflict)));
  if (result.has_answer()) {
    report.add_fill(page);
    report.add_match_rates(page);
    report.add_costliest_quotas(page);
  }
  if (!warnings.empty()) {
    page.heading("Warnings");
    page.list(warnings);
  }
  return page.finish();
}

}  // namespace fairset::evidence
