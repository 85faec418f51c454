#include "evidence/src/reports/ranking/rank_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numeric>

#include "evidence/src/reports/ranking/rank_text.hpp"
#include "evidence/src/reports/ranking/share_charts.hpp"
#include "reductions/src/ranking/audited.hpp"
#include "reductions/src/ranking/result_json.hpp"
#include "reductions/src/ranking/solver/check.hpp"

namespace fairset::evidence {
namespace {

using html::Page;
using ranking::group_label;
using ranking::Item;
using ranking::nobody;
using Rows = std::vector<std::vector<std::string>>;

constexpr std::size_t most_queries_in_full = 10;
constexpr std::size_t most_queries_listed = 1000;

std::string percent(double share) { return fmt::format("{:.3g}%", 100 * share); }

/// A page is passed on to others, so it gives the inputs' names without their folders.
class FileNames {
 public:
  FileNames(const Table& table, const RankRules& rules, std::initializer_list<const std::optional<Table>*> others) {
    paths_.push_back(table.name());
    if (rules.bounds) paths_.push_back(rules.bounds->name());
    for (const std::optional<Table>* other : others) {
      if (other->has_value()) paths_.push_back((*other)->name());
    }
    for (const auto* entries : {&rules.include, &rules.exclude}) {
      for (const std::string& entry : *entries) {
        if (entry.starts_with('@')) paths_.push_back(entry.substr(1));
      }
    }
    std::erase_if(paths_, [](const std::string& path) { return !std::filesystem::path(path).has_parent_path(); });
    std::ranges::sort(paths_, std::greater(), &std::string::size);
  }

  std::string operator()(std::string text) const {
    for (const std::string& path : paths_) {
      const std::string name = std::filesystem::path(path).filename().string();
      for (auto at = text.find(path); at != std::string::npos; at = text.find(path, at + name.size())) {
        text.replace(at, path.size(), name);
      }
    }
    return text;
  }

 private:
  std::vector<std::string> paths_;
};

FileNames names_of(const ranking::Ranker& ranker) {
  const RankRequest& request = ranker.request();
  return {ranker.reader().candidates().table(), request.rules, {&request.values, &request.join}};
}

std::string describe_rules(const RankRules& rules) {
  const std::vector<std::string> flags = list_rules(rules);
  return flags.empty() ? "No rules." : fmt::format("Rules: {}", fmt::join(flags, "   "));
}

Page start_rank_page(const ranking::Ranker& ranker, const FileNames& names) {
  const RankRequest& request = ranker.request();
  const ranking::Candidates& candidates = ranker.reader().candidates();
  const std::string score = candidates.score(0)              ? (request.score.empty() ? "score" : request.score)
                            : candidates.ties().is_lottery() ? "lot"
                                                             : "its own order";
  std::string merit = request.values ? "the values in " + request.values->name()
                                     : fmt::format("{}, with the discount {}", score, request.discount);
  if (request.lower_is_better) merit += "; lower is better";
  if (!request.then.empty()) merit += fmt::format("; equal scores by {}", fmt::join(request.then, ", "));
  if (request.objective != RankRequest().objective) merit += "; the objective is " + request.objective;
  const std::size_t top = std::max(request.top, request.up_to);
  const std::string title = top == RankRequest::all ? "Fair ranking"
                            : request.up_to > 0     ? fmt::format("Fair ranking of up to {}", top)
                                                    : fmt::format("Fair top {}", top);
  return {title + (ranker.query_column().empty() ? "" : " for each " + ranker.query_column()),
          names(fmt::format("{}{}, ranked by {}.\n{}{}", candidates.table().name(),
                            request.join ? " with " + request.join->name() : "", merit, describe_order(ranker),
                            describe_rules(request.rules)))};
}

void add_violations(Page& page, const std::vector<RankViolation>& violations, const FileNames& names, int level) {
  if (violations.empty()) return;
  page.heading("Broken rules", level);
  Rows rows;
  for (const RankViolation& violation : violations) {
    rows.push_back({names(violation.rule), group_label(violation.group),
                    violation.window > 0 ? fmt::format("the {} up to position {}",
                                                       std::min(violation.window, violation.prefix), violation.prefix)
                                         : fmt::format("top {}", violation.prefix),
                    std::to_string(violation.count),
                    fmt::format("at {} {}", violation.count < violation.limit ? "least" : "most", violation.limit),
                    std::to_string(violation.total)});
  }
  page.table({{"Rule"}, {"Group"}, {"First in", true}, {"Has", true}, {"Allowed", true}, {"Total violation", true}},
             rows);
}

void add_warnings(Page& page, std::vector<std::string> warnings, const FileNames& names, int level) {
  if (warnings.empty()) return;
  page.heading("Warnings", level);
  for (std::string& warning : warnings) warning = names(warning);
  page.list(warnings);
}

/// One ranking, as a whole page or as a query's part of one.
class RankingSection {
 public:
  RankingSection(const ranking::Ranker& ranker, std::size_t query, const Ranking& ranking, const FileNames& names)
      : ranker_(ranker),
        query_(query),
        request_(ranker.request()),
        ranking_(ranking),
        names_(names),
        problem_(ranker.problem(query, {static_cast<int>(ranking.solution.size())})) {
    for (const auto& place : ranking.solution) after_.push_back(place.row ? item_of_row(problem_, *place.row) : nobody);
    for (std::size_t row : ranking.plain_rows) before_.push_back(item_of_row(problem_, row));
  }

  void add_to(Page& page, int level) const {
    if (ranking_.has_answer()) add_tiles(page);
    page.paragraph(names_(describe_status(ranking_, request_)));
    if (ranking_.has_answer()) {
      page.paragraph(names_(describe_places(ranking_, ranker_, query_)));
      page.paragraph(describe_cost(ranking_, request_));
      page.paragraph(names_(describe_why(ranking_, request_)));
      add_violations(page, ranking_.violations, names_, level);
      if (!problem_.groups.empty()) {
        page.heading("Each group's share along the ranking", level);
        add_share_charts(page, problem_, after_, before_, request_.values ? "without rules" : "plain sorting");
      }
      add_moves(page, level);
    }
    add_warnings(page, ranking_.warnings, names_, level);
  }

 private:
  void add_tiles(Page& page) const {
    const double cost = std::max(0.0, ranking_.cost);
    const std::size_t moved =
        std::inner_product(after_.begin(), after_.end(), before_.begin(), 0, std::plus(), std::not_equal_to());
    const bool is_optimal = ranking_.status == Status::optimal;
    page.tiles({{is_optimal                           ? "Proven best"
                 : ranking_.status == Status::relaxed ? "Relaxed"
                                                      : "Not proven best",
                 ranking_.violations.empty() ? "and every rule is met"
                 : ranking_.conflict.empty() ? "only best-effort rules are broken"
                                             : "the rules cannot all be met"},
                {fmt::format("{:.6g}", ranking_.objective), "value of this ranking"},
                {ranking_.plain_objective != 0 ? percent(cost / std::abs(ranking_.plain_objective))
                                               : fmt::format("{:.3g}", cost),
                 is_optimal && problem_.objective == ranking::Objective::sum ? "cost of the rules" : "given up"},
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
      const std::string& name = problem_.groups[group].name;
      if (problem_.groups[group].is_union && name.find('|') != std::string::npos) continue;
      groups.append(groups.empty() ? "" : ", ").append(group_label(name));
    }
    const std::string seat = now > 0 ? ranking_.solution[now - 1].seat : "";
    if (!seat.empty() && seat != "open") groups += fmt::format("; on a seat reserved for {}", group_label(seat));
    const auto rank = [](std::size_t number) { return number == 0 ? "–" : std::to_string(number); };
    const std::string move = now == 0                           ? "✕ drops out"
                             : was == 0 || was > before_.size() ? "★ comes in"
                             : now < was                        ? fmt::format("▲ up {}", was - now)
                                                                : fmt::format("▼ down {}", now - was);
    const std::optional<double> score = ranker_.reader().candidates().score(problem_.rows[item]);
    return {
        rank(now), rank(was), move, ranker_.reader().id(problem_.rows[item]), score ? fmt::format("{}", *score) : "",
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
    const std::vector<Page::Column> columns{
        {"Rank", true},
        {"Without rules", true},
        {"Change"},
        {ranker_.reader().candidates().ids().column() ? (request_.id.empty() ? "id" : request_.id) : "Row"},
        {request_.score, true},
        {"Groups"}};
    page.heading("Who moved", level);
    page.table(columns, moved);
    if (dropped.empty()) return;
    page.heading("Who dropped out", level);
    page.table(columns, dropped);
  }

  const ranking::Ranker& ranker_;
  std::size_t query_;
  const RankRequest& request_;
  const Ranking& ranking_;
  const FileNames& names_;
  ranking::Posed problem_;
  std::vector<Item> after_;
  std::vector<Item> before_;
};

void add_audit(Page& page, const Audit& audit, const ranking::Audited& audited, const FileNames& names, int level) {
  page.paragraph(describe_verdict(audit));
  add_violations(page, audit.violations, names, level);
  page.heading("Each group's share along the ranking", level);
  add_share_charts(page, audited.problem, audited.ranking);
  page.heading("Measures", level);
  const auto fixed = [](double value) { return fmt::format("{:.4f}", value); };
  Rows rows;
  for (const Audit::Column& column : audit.columns) {
    rows.push_back(
        {column.name, std::isnan(column.ndkl) ? "–" : fixed(column.ndkl), std::to_string(column.infeasible_index)});
  }
  if (!rows.empty()) page.table({{"Column"}, {"NDKL", true}, {"Infeasible index", true}}, rows);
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
}

}  // namespace

std::string rank_report(const ranking::Ranker& ranker, const Ranking& ranking) {
  const FileNames names = names_of(ranker);
  Page page = start_rank_page(ranker, names);
  RankingSection(ranker, 0, ranking, names).add_to(page, 2);
  return page.finish();
}

std::string rank_report(const ranking::Ranker& ranker, const QueryRankings& all) {
  const FileNames names = names_of(ranker);
  const std::string& column = ranker.query_column();
  Page page = start_rank_page(ranker, names);
  Rows rows;
  for (const QueryRankings::Query& query : all.queries) {
    const auto number = [&](double value) { return query.has_answer() ? fmt::format("{:.6g}", value) : "–"; };
    rows.push_back({query.query, std::string(to_string(query.status)), number(query.objective),
                    number(std::max(0.0, query.cost))});
  }
  page.table({{column}, {"Status"}, {"Value", true}, {"Cost of the rules", true}}, rows, most_queries_listed);
  if (rows.size() > most_queries_in_full) page.note(fmt::format("The first {} follow in full.", most_queries_in_full));
  add_warnings(page, all.warnings, names, 2);
  for (std::size_t query = 0; query < std::min(rows.size(), most_queries_in_full); ++query) {
    page.heading(fmt::format("{}: {}", column, all.queries[query].query));
    RankingSection(ranker, query, all.queries[query], names).add_to(page, 3);
  }
  return page.finish();
}

std::string audit_report(const Table& table, const AuditRequest& request, const Audit& audit) {
  const FileNames names(table, request.rules, {&request.pool, &request.join});
  Page page(audit.queries.empty() ? fmt::format("Audit of a top {}", audit.top) : "Audit of each query",
            names(fmt::format("{}\n{}", table.name(), describe_rules(request.rules))));
  const ranking::AuditReader reader(table, request);
  if (audit.queries.empty()) {
    add_audit(page, audit, reader.audited(0), names, 2);
  } else {
    page.paragraph(describe_verdict(audit));
    Rows rows;
    for (const Audit& query : audit.queries) rows.push_back({query.query, describe_verdict(query)});
    page.table({{"Query"}, {"Verdict"}}, rows, most_queries_listed);
    if (rows.size() > most_queries_in_full)
      page.note(fmt::format("The first {} follow in full.", most_queries_in_full));
  }
  for (std::size_t query = 0; query < std::min(audit.queries.size(), most_queries_in_full); ++query) {
    page.heading("Query " + audit.queries[query].query);
    add_audit(page, audit.queries[query], reader.audited(query), names, 3);
  }
  page.note(names(
      fmt::format("The pool is all the rows of {}. Exposure is the sum of 1 / log2(position + 1). NDKL is 0 where "
                  "every prefix mirrors the pool. The infeasible index counts the prefixes where a group is a whole "
                  "member or more below its share of the pool.",
                  request.pool.value_or(table).name())));
  add_warnings(page, audit.warnings, names, 2);
  return page.finish();
}

}  // namespace fairset::evidence
