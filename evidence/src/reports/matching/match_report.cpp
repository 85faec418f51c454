#include "evidence/src/reports/matching/match_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numeric>
#include <span>

#include "evidence/src/reports/html/bars.hpp"
#include "evidence/src/reports/matching/match_text.hpp"
#include "evidence/src/reports/outcome.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/matching/input/values.hpp"
#include "reductions/src/matching/model/explain.hpp"

namespace fairset::evidence {
namespace {

/// Keeps the first rows of a table for a page, and counts the others.
class PageRows : public RowWriter {
 public:
  void cell(std::string_view text) override {
    if (count_ == 0) columns_.push_back({std::string(text)});
    if (count_ > 0 && count_ <= most_rows) row_.emplace_back(text);
  }
  void number(double value) override {
    if (count_ <= most_rows) columns_[row_.size()].is_number = true;
    cell(std::isnan(value) ? "" : fmt::format("{}", value));
  }
  void end_row() override {
    if (!row_.empty()) rows_.push_back(std::exchange(row_, {}));
    ++count_;
  }

  void add_to(html::Page& page, const std::string& heading) const {
    if (rows_.empty()) return;
    page.heading(heading);
    page.table(columns_, rows_, most_rows);
    if (count_ > most_rows + 1)
      page.note(fmt::format("And {} more; -o FILE.xlsx lists them all.", count_ - 1 - most_rows));
  }

 private:
  static constexpr std::size_t most_rows = 1000;

  std::vector<html::Page::Column> columns_;
  std::vector<std::vector<std::string>> rows_;
  std::vector<std::string> row_;
  std::size_t count_ = 0;  // of the rows, with the header
};

class MatchReport {
 public:
  explicit MatchReport(const MatchView& view)
      : view_(view),
        problem_(view.problem()),
        result_(view.answer()),
        partners_(view.partners(matching::item_side)),
        matched_(partners_.size() - std::ranges::count(partners_, 0)) {
    if (view.request.items) {
      const Table& items = *view.request.items;
      std::vector<std::uint32_t> rows(items.row_count());
      std::iota(rows.begin(), rows.end(), 0);
      for (std::size_t column = 0; column < items.header().size(); ++column) {
        if (column != matching::find_id_column(items, view.request.item_column)) add_grouping(items, column, rows);
      }
    }
    for (const std::size_t column : problem_.layout.other_columns)
      add_grouping(view.request.choices, column, problem_.layout.item_rows);
  }

  void add_tiles(html::Page& page) const {
    const bool is_optimal = result_.status == Status::optimal;
    const bool has_gap = problem_.wants_only_weight() && result_.gap() > 0 && std::isfinite(result_.gap());
    const std::string quality = has_gap ? "Within " + gap_as_percent(result_.gap()) : "Not proven best";
    const std::vector<std::size_t>& profile = view_.matching.profile;
    const std::string& weight = view_.request.weight;
    const html::Page::Tile worth = profile.empty() ? html::Page::Tile{fmt::format("{:.10g}", result_.objective),
                                                                      "total " + (weight.empty() ? "weight" : weight)}
                                                   : html::Page::Tile{std::to_string(profile.front()), "first choices"};
    page.tiles({{is_optimal ? "Proven best" : quality, "every quota is met"},
                worth,
                {fmt::format("{} of {}", matched_, partners_.size()),
                 fmt::format("matched, by {}", view_.title(matching::item_side))},
                {std::to_string(view_.matching.solution.size()), "pairs"}});
  }

  void add_ranks(html::Page& page) const {
    const std::size_t ranks = std::min<std::size_t>(problem_.largest_rank, html::most_parts - 1);
    if (ranks == 0 || partners_.empty()) return;
    std::vector<std::string> parts;
    for (std::size_t rank = 1; rank <= ranks; ++rank) {
      parts.push_back(ordinal(rank) + (rank == ranks && ranks < problem_.largest_rank ? " or later" : " choice"));
    }
    parts.emplace_back("nothing");
    // An item with several platforms counts once for each.
    std::vector<std::pair<std::uint32_t, std::size_t>> obtained;
    for (const std::uint32_t pair : view_.pairs()) {
      if (problem_.ranks[pair] == 0) continue;
      obtained.emplace_back(problem_.member(matching::item_side, pair),
                            std::min<std::size_t>(problem_.ranks[pair], ranks) - 1);
    }
    for (std::uint32_t item = 0; item < partners_.size(); ++item) {
      if (partners_[item] == 0) obtained.emplace_back(item, ranks);
    }
    if (obtained.empty()) return;
    std::vector<int> overall(parts.size());
    for (const auto& [item, part] : obtained) ++overall[part];
    std::vector<html::Bar> bars;
    std::vector<html::Page::Key> keys;
    for (std::size_t part = 0; part < parts.size(); ++part) {
      bars.push_back(html::share_bar(parts[part], overall[part], static_cast<int>(obtained.size())));
      keys.push_back({html::box_swatch(html::part_colour(part, parts.size())), parts[part]});
    }
    page.heading("Ranks obtained");
    page.figures({{"Overall", "", html::bar_chart(bars)}});
    if (groupings_.empty()) return;
    std::vector<html::Page::Figure> figures;
    for (const matching::Attribute& grouping : groupings_) {
      std::vector<html::Split> splits;
      splits.reserve(grouping.labels.size());
      for (const std::string& label : grouping.labels) splits.push_back({shown(label), std::vector<int>(parts.size())});
      for (const auto& [item, part] : obtained) {
        for (const std::uint32_t value : grouping.of(item)) ++splits[value].counts[part];
      }
      figures.push_back({grouping.name, "", html::split_chart(splits, parts)});
    }
    page.heading("By group", 3);
    page.legend(keys);
    page.figures(figures);
  }

  void add_costliest_quotas(html::Page& page) const {
    std::vector<std::vector<std::string>> rows;
    for (const matching::Usage& usage : matching::costliest_quotas(view_.model(), result_, 15)) {
      rows.push_back({describe(problem_, usage.of), fmt::format("{:.3g}", std::abs(usage.price))});
    }
    if (rows.empty()) return;
    page.heading("Costliest quotas");
    page.note(fmt::format("Easing a quota by one place gains up to about its price{}.", price_unit(view_.matching)));
    page.table({{"Quota"}, {"Price", true}}, rows);
  }

  /// A long table would fill dozens of pages, so then each platform gets one paragraph.
  void add_assignments(html::Page& page) const {
    constexpr std::size_t most_in_table = 200;
    constexpr std::size_t most_listed = 50'000;
    const std::vector<MatchedPair>& solution = view_.matching.solution;
    if (solution.size() <= most_in_table) {
      PageRows rows;
      write_pairs(view_, rows);
      return rows.add_to(page, "Assignments");
    }
    page.heading("Assignments");
    if (solution.size() > most_listed) return page.note("They are too many for a page; -o FILE.xlsx lists them all.");
    std::vector<std::string> lines(problem_.size(matching::platform_side));
    const std::vector<std::uint32_t> pairs = view_.pairs();
    for (std::size_t index = 0; index < pairs.size(); ++index) {
      const MatchedPair& pair = solution[index];
      std::string& line = lines[problem_.member(matching::platform_side, pairs[index])];
      line += line.empty() ? fmt::format("{}: {}", pair.platform, pair.item) : fmt::format(", {}", pair.item);
      if (pair.rank > 0) line += fmt::format(" ({})", ordinal(pair.rank));
    }
    std::erase(lines, "");
    page.list(lines);
  }

  void add_match_rates(html::Page& page) const {
    if (groupings_.empty() || problem_.is_ranked) return;
    const double overall = static_cast<double>(matched_) / partners_.size();
    std::vector<html::Page::Figure> figures;
    figures.reserve(groupings_.size());
    for (const matching::Attribute& grouping : groupings_) {
      figures.push_back({grouping.name, "", html::bar_chart(match_rates(grouping), overall)});
    }
    page.heading("Match rate of each group");
    page.note(fmt::format("The share that got at least one platform. The dashed line is that of all items, {:.3g}%.",
                          100 * overall));
    page.figures(figures);
  }

  void add_fill(html::Page& page) const {
    const std::vector<int> loads = view_.partners(matching::platform_side);
    const std::vector<int>& capacities = problem_.parties[matching::platform_side].capacities;
    std::vector<html::Bar> limited;
    std::vector<html::Bar> open;
    for (std::uint32_t platform = 0; platform < loads.size(); ++platform) {
      const std::string name(problem_.id(matching::platform_side, platform));
      const int load = loads[platform];
      if (capacities[platform] == unlimited) {
        open.push_back({name, load / std::max<double>(1, view_.matching.solution.size()), std::to_string(load)});
      } else if (capacities[platform] > 0) {
        limited.push_back(html::share_bar(name, load, capacities[platform]));
      }
    }
    page.heading("Fill of each " + view_.title(matching::platform_side));
    if (!view_.matching.cancelled.empty())
      page.paragraph("Cancelled: " + first_few(view_.matching.cancelled, most_bars) + ".");
    add_platforms(page, std::move(limited), "Places taken, of the capacity");
    double largest = 0;
    for (const html::Bar& bar : open) largest = std::max(largest, bar.length);
    for (html::Bar& bar : open) bar.length = largest > 0 ? bar.length / largest : 0;
    add_platforms(page, std::move(open), "Without a capacity: items taken, against the fullest");
  }

 private:
  static constexpr std::size_t most_bars = 60;

  static std::string shown(const std::string& label) { return label.empty() ? "(blank)" : label; }

  void add_grouping(const Table& table, std::size_t column, std::span<const std::uint32_t> rows) {
    constexpr std::size_t few_items = 10;
    const std::string name = fold(table.header()[column]);
    const auto is_named_so = [&](const matching::Attribute& other) { return fold(other.name) == name; };
    if (rows.empty() || name == "capacity" || name == fold(view_.request.item_capacity) ||
        std::ranges::any_of(groupings_, is_named_so))
      return;
    std::vector<std::string> merges;
    const matching::Splitting splitting(view_.request.tags, view_.request.ignore_blank);
    const matching::ColumnValues values(table, column, rows, splitting, merges);
    // A column of names, times or scores makes no groups.
    const std::size_t count = values.attribute().labels.size();
    if (count == 0 || count > most_bars || (4 * count > 3 * rows.size() && count > few_items)) return;
    groupings_.push_back(values.attribute());
  }

  std::vector<html::Bar> match_rates(const matching::Attribute& grouping) const {
    std::vector<int> sizes(grouping.labels.size());
    std::vector<int> matched(sizes.size());
    for (std::size_t item = 0; item < partners_.size(); ++item) {
      for (const std::uint32_t value : grouping.of(item)) {
        ++sizes[value];
        if (partners_[item] > 0) ++matched[value];
      }
    }
    std::vector<html::Bar> bars;
    bars.reserve(sizes.size());
    for (std::size_t value = 0; value < sizes.size(); ++value) {
      bars.push_back(html::share_bar(shown(grouping.labels[value]), matched[value], sizes[value]));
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

  const MatchView& view_;
  const matching::Problem& problem_;
  const Result& result_;
  std::vector<int> partners_;
  std::size_t matched_;
  std::vector<matching::Attribute> groupings_;  // of the items
};

std::string file_name_of(const Table& table) { return std::filesystem::path(table.name()).filename().string(); }

}  // namespace

std::string match_report(const MatchView& view) {
  const MatchRequest& request = view.request;
  std::string source = file_name_of(request.choices);
  if (!request.weight.empty()) source += (request.ranks ? ", ranked by " : ", weighted by ") + request.weight;
  if (request.quotas) source += ", under the quotas of " + file_name_of(*request.quotas);
  html::Page page("Matching", source + ".");
  const MatchReport report(view);
  if (view.matching.has_answer()) report.add_tiles(page);
  page.paragraph(describe_matching_outcome(view));
  if (!view.matching.warnings.empty()) {
    page.heading("Warnings");
    page.list(view.matching.warnings);
  }
  if (!view.matching.has_answer()) return page.finish();
  report.add_ranks(page);
  report.add_fill(page);
  report.add_match_rates(page);
  report.add_costliest_quotas(page);
  PageRows unplaced;
  write_unplaced(view, unplaced);
  unplaced.add_to(page, "Unplaced");
  report.add_assignments(page);
  return page.finish();
}

}  // namespace fairset::evidence
