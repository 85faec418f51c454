#include "evidence/src/reports/ranking/rank_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "evidence/src/reports/ranking/rank_output.hpp"
#include "evidence/src/reports/ranking/share_charts.hpp"
#include "reductions/src/ranking/audited.hpp"
#include "reductions/src/ranking/rules/reader.hpp"
#include "reductions/src/ranking/solver/check.hpp"

namespace fairset::evidence {
namespace {

using html::Page;
using ranking::Item;
using ranking::nobody;
using ranking::Problem;
using Rows = std::vector<std::vector<std::string>>;

constexpr std::size_t most_queries_in_full = 10;

std::string percent(double share) { return fmt::format("{:.3g}%", 100 * share); }

std::string list_rules(const RankRules& rules) {
  std::string text;
  const auto add = [&](const char* flag, const std::string& value) {
    text += fmt::format("{}{} {}", text.empty() ? "Rules: " : "   ", flag, value);
  };
  for (const std::string& rule : rules.min) add("--min", rule);
  for (const std::string& rule : rules.max) add("--max", rule);
  for (const std::string& columns : rules.proportional) add("--proportional", columns);
  for (const std::string& rule : rules.fair_test) add("--fair-test", fmt::format("{} --alpha {}", rule, rules.alpha));
  if (rules.bounds) add("--bounds", rules.bounds->name());
  return text.empty() ? "No rules." : text;
}

Page start_rank_page(const Table& table, const RankRequest& request, const std::string& scope) {
  const std::string merit = request.values ? "the values in " + request.values->name()
                                           : fmt::format("{}, with the discount {}", request.score, request.discount);
  return {fmt::format("Fair top {}{}", request.top, scope),
          fmt::format("{}, ranked by {}{}.\n{}", table.name(), merit,
                      request.lower_is_better ? "; lower is better" : "", list_rules(request.rules))};
}

void add_violations(Page& page, const std::vector<RankViolation>& violations, int level) {
  if (violations.empty()) return;
  page.heading("Broken rules", level);
  Rows rows;
  for (const RankViolation& violation : violations) {
    rows.push_back({violation.rule, group_label(violation.group), fmt::format("top {}", violation.prefix),
                    std::to_string(violation.count),
                    fmt::format("at {} {}", violation.count < violation.limit ? "least" : "most", violation.limit),
                    std::to_string(violation.total)});
  }
  page.table({{"Rule"}, {"Group"}, {"First in", true}, {"Has", true}, {"Allowed", true}, {"Total violation", true}},
             rows);
}

void add_warnings(Page& page, const std::vector<std::string>& warnings, int level) {
  if (warnings.empty()) return;
  page.heading("Warnings", level);
  page.list(warnings);
}

/// One ranking, as a whole page or as a query's part of one.
class RankingSection {
 public:
  RankingSection(const ranking::Reader& reader, std::size_t query, const RankRequest& request, const Ranking& ranking)
      : reader_(reader), request_(request), ranking_(ranking), problem_(reader.problem(query)) {
    for (const auto& place : ranking.solution) after_.push_back(place.row ? item_of_row(problem_, *place.row) : nobody);
    for (std::size_t row : ranking.plain_rows) before_.push_back(item_of_row(problem_, row));
  }

  void add_to(Page& page, int level) const {
    if (ranking_.has_answer()) add_tiles(page);
    page.paragraph(describe_status(ranking_));
    if (ranking_.has_answer()) {
      page.paragraph(describe_cost(ranking_, request_));
      page.paragraph(describe_why(ranking_, request_));
      add_violations(page, ranking_.violations, level);
      if (!problem_.groups.empty()) {
        page.heading("Each group's share along the ranking", level);
        add_share_charts(page, problem_, after_, before_, request_.values ? "without rules" : "plain sorting");
      }
      add_moves(page, level);
    }
    add_warnings(page, ranking_.warnings, level);
  }

 private:
  void add_tiles(Page& page) const {
    const double cost = std::max(0.0, ranking_.plain_objective - ranking_.objective);
    const std::size_t moved =
        std::inner_product(after_.begin(), after_.end(), before_.begin(), 0, std::plus(), std::not_equal_to());
    const bool is_optimal = ranking_.status == Status::optimal;
    page.tiles({{is_optimal                           ? "Proven best"
                 : ranking_.status == Status::relaxed ? "Relaxed"
                                                      : "Not proven best",
                 ranking_.violations.empty() ? "and every rule is met" : "the rules cannot all be met"},
                {fmt::format("{:.6g}", ranking_.objective), "value of this ranking"},
                {ranking_.plain_objective != 0 ? percent(cost / std::abs(ranking_.plain_objective))
                                               : fmt::format("{:.3g}", cost),
                 is_optimal ? "cost of the rules" : "given up"},
                {fmt::format("{} of {}", moved, after_.size()), "positions changed"}});
  }

  /// From 1; 0 for an item that has none, as happens under --values.
  std::vector<std::size_t> ranks_without_rules() const {
    std::vector<Item> order = before_;
    if (problem_.values.empty()) {
      order.resize(problem_.size());
      std::iota(order.begin(), order.end(), 0);
      std::ranges::sort(order, [&](Item a, Item b) { return problem_.precedes(a, b); });
    }
    std::vector<std::size_t> ranks(problem_.size());
    for (std::size_t at = 0; at < order.size(); ++at) ranks[order[at]] = at + 1;
    return ranks;
  }

  std::vector<std::string> move_row(Item item, std::size_t now, std::size_t was) const {
    std::string groups;
    for (std::uint32_t group : problem_.groups_of(item)) {
      if (problem_.groups[group].is_union) continue;
      groups += (groups.empty() ? "" : ", ") + group_label(problem_.groups[group].name);
    }
    const auto rank = [](std::size_t number) { return number == 0 ? "–" : std::to_string(number); };
    const std::string move = now == 0                           ? "✕ drops out"
                             : was == 0 || was > before_.size() ? "★ comes in"
                             : now < was                        ? fmt::format("▲ up {}", was - now)
                                                                : fmt::format("▼ down {}", now - was);
    const std::optional<double> score = reader_.score(problem_.rows[item]);
    return {rank(now), rank(was), move, reader_.id(problem_.rows[item]), score ? fmt::format("{}", *score) : "",
            groups};
  }

  void add_moves(Page& page, int level) const {
    if (after_ == before_) return;
    const std::vector<std::size_t> was = ranks_without_rules();
    std::vector<bool> is_ranked(problem_.size());
    Rows moved;
    for (std::size_t at = 0; at < after_.size(); ++at) {
      if (after_[at] == nobody) continue;
      is_ranked[after_[at]] = true;
      if (after_[at] != before_[at]) moved.push_back(move_row(after_[at], at + 1, was[after_[at]]));
    }
    Rows dropped;
    for (Item item : before_) {
      if (!is_ranked[item]) dropped.push_back(move_row(item, 0, was[item]));
    }
    const std::vector<Page::Column> columns{{"Rank", true},
                                            {"Without rules", true},
                                            {"Change"},
                                            {request_.id.empty() ? "Row" : request_.id},
                                            {request_.score, true},
                                            {"Groups"}};
    page.heading("Who moved", level);
    page.table(columns, moved);
    if (dropped.empty()) return;
    page.heading("Who dropped out", level);
    page.table(columns, dropped);
  }

  const ranking::Reader& reader_;
  const RankRequest& request_;
  const Ranking& ranking_;
  Problem problem_;
  std::vector<Item> after_;
  std::vector<Item> before_;
};

}  // namespace

std::string rank_report(const Table& table, const RankRequest& request, const Ranking& ranking) {
  Page page = start_rank_page(table, request, "");
  RankingSection(ranking::Reader(table, request), 0, request, ranking).add_to(page, 2);
  return page.finish();
}

std::string rank_report(const Table& table, const std::string& column, const RankRequest& request,
                        const QueryRankings& all) {
  Page page = start_rank_page(table, request, " for each " + column);
  Rows rows;
  for (const QueryRankings::Query& query : all.queries) {
    const auto number = [&](double value) { return query.has_answer() ? fmt::format("{:.6g}", value) : "–"; };
    rows.push_back({query.query, std::string(to_string(query.status)), number(query.objective),
                    number(std::max(0.0, query.plain_objective - query.objective))});
  }
  page.table({{column}, {"Status"}, {"Value", true}, {"Cost of the rules", true}}, rows, 1000);
  if (rows.size() > most_queries_in_full) page.note(fmt::format("The first {} follow in full.", most_queries_in_full));
  add_warnings(page, all.warnings, 2);
  const ranking::Reader reader(table, request, column);
  for (std::size_t query = 0; query < std::min(rows.size(), most_queries_in_full); ++query) {
    page.heading(fmt::format("{}: {}", column, all.queries[query].query));
    RankingSection(reader, query, request, all.queries[query]).add_to(page, 3);
  }
  return page.finish();
}

std::string audit_report(const Table& table, const AuditRequest& request, const Audit& audit) {
  Page page(fmt::format("Audit of a top {}", audit.top),
            fmt::format("{}\n{}", table.name(), list_rules(request.rules)));
  page.paragraph(describe_verdict(audit));
  add_violations(page, audit.violations, 2);
  const ranking::Audited audited(table, request);
  page.heading("Each group's share along the ranking");
  add_share_charts(page, audited.problem, audited.ranking);

  page.heading("Measures");
  page.note(
      fmt::format("The pool is all the rows of {}. Exposure is the sum of 1 / log2(position + 1). NDKL is 0 where "
                  "every prefix mirrors the pool. The infeasible index counts the prefixes where a group is a whole "
                  "member or more below its share of the pool.",
                  request.pool.value_or(table).name()));
  const auto fixed = [](double value) { return fmt::format("{:.4f}", value); };
  Rows rows;
  for (const Audit::Column& column : audit.columns) {
    rows.push_back(
        {column.name, std::isnan(column.ndkl) ? "–" : fixed(column.ndkl), std::to_string(column.infeasible_index)});
  }
  page.table({{"Column"}, {"NDKL", true}, {"Infeasible index", true}}, rows);
  rows.clear();
  for (const Audit::Group& group : audit.groups) {
    rows.push_back({group_label(group.name), std::to_string(group.count), percent(group.share),
                    percent(group.pool_share), fixed(group.exposure), fixed(group.mean_exposure), fixed(group.ndkl),
                    std::to_string(group.infeasible_index)});
  }
  page.table({{"Group"},
              {"Ranked", true},
              {"Share", true},
              {"Share of the pool", true},
              {"Exposure", true},
              {"Per pool member", true},
              {"NDKL", true},
              {"Infeasible index", true}},
             rows);
  add_warnings(page, audit.warnings, 2);
  return page.finish();
}

}  // namespace fairset::evidence
