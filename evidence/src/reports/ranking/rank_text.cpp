#include "evidence/src/reports/ranking/rank_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "evidence/src/reports/outcome.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/ranking/result_json.hpp"

namespace fairset::evidence {
namespace {

using ranking::describe_violations;
using ranking::group_label;
using ranking::Objective;

constexpr std::size_t most_lines = 40;
/// Of the queries that only break best-effort rules, which may well be most.
constexpr std::size_t most_relaxed_queries = 3;

std::size_t letter_count(const std::string& text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
}

/// Rows of cells as aligned lines of text: the first column to the left, the others to the right.
std::string align(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const auto& row : rows) {
    for (std::size_t at = 0; at < row.size(); ++at) widths[at] = std::max(widths[at], letter_count(row[at]));
  }
  std::string text;
  for (const auto& row : rows) {
    for (std::size_t at = 0; at < row.size(); ++at) {
      const std::string padding(widths[at] - letter_count(row[at]), ' ');
      std::string cell = row[at];
      std::ranges::replace_if(
          cell, [](unsigned char byte) { return byte < ' '; }, ' ');
      text.append("  ").append(at == 0 ? cell + padding : padding + cell);
    }
    text += '\n';
  }
  return text;
}

std::string describe_groups(const Ranking& ranking) {
  if (ranking.groups.empty()) return "";
  std::vector<const Ranking::Group*> shown;
  for (const Ranking::Group& group : ranking.groups) shown.push_back(&group);
  if (shown.size() > most_lines) {
    std::ranges::stable_sort(shown, std::greater(), [](auto* group) { return std::max(group->before, group->after); });
    shown.resize(most_lines);
    std::ranges::sort(shown);
  }
  std::vector<std::vector<std::string>> rows{{"group", "rows", "before", "after"}};
  for (const Ranking::Group* group : shown) {
    rows.push_back({group_label(group->name), std::to_string(group->rows), std::to_string(group->before),
                    std::to_string(group->after)});
  }
  const std::size_t hidden = ranking.groups.size() - shown.size();
  return fmt::format("Members of the top {}, before and after the rules:\n", ranking.solution.size()) + align(rows) +
         (hidden > 0 ? fmt::format("  and {} more groups, which --json lists\n", hidden) : "");
}

std::string indented(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += fmt::format("  {}\n", line);
  return text;
}

std::size_t total_of(const std::vector<RankViolation>& violations) {
  std::size_t total = 0;
  for (const RankViolation& violation : violations) total += violation.total;
  return total;
}

/// "3 queries: 2 optimal, 1 relaxed."
std::string count_queries(std::size_t queries, const std::vector<std::pair<std::string_view, std::size_t>>& kinds) {
  std::vector<std::string> parts;
  for (const auto& [kind, count] : kinds) {
    if (count > 0) parts.push_back(fmt::format("{} {}", count, kind));
  }
  return fmt::format("{} {}: {}.", queries, queries == 1 ? "query" : "queries", fmt::join(parts, ", "));
}

std::string describe_order_status(const Ranking& ranking, Objective objective) {
  const char* order = objective == Objective::merit ? "merit order" : "call order";
  if (ranking.status == Status::optimal) {
    return fmt::format("Proven: every position follows the {}. Value {:.12g}.\n", order, ranking.objective);
  }
  return ranking.is_proven
             ? fmt::format("Every position follows the {}. Value {:.12g}.\n", order, ranking.objective)
             : fmt::format("Value {:.12g}; not every position is proven to follow the {}.\n", ranking.objective, order);
}

}  // namespace

std::string describe_status(const Ranking& ranking, const RankRequest& request) {
  if (ranking.status == Status::infeasible) {
    return describe_outcome(ranking, ranking.conflict) +
           fmt::format("They first conflict in the top {}.{}\n", ranking.conflict_prefix,
                       request.up_to > 0 ? " No shorter ranking meets the rules either." : "");
  }
  const Objective objective = ranking::objective_named(request.objective);
  const bool is_by_order = objective != Objective::sum && ranking.has_answer();
  if (ranking.status != Status::relaxed) {
    return is_by_order ? describe_order_status(ranking, objective) : describe_outcome(ranking, {});
  }
  const std::string text =
      ranking.conflict.empty()
          ? "Relaxed: some best-effort rules are broken; all other rules are met.\n"
          : "Relaxed: the rules cannot all be met (proven). In conflict:\n" + indented(ranking.conflict);
  if (is_by_order) return text + describe_order_status(ranking, objective);
  const std::string most = ranking.gap() > 0 ? fmt::format("{:.12g}", ranking.bound) : "that";
  return text + fmt::format("Value {:.12g}; no ranking that breaks them this little can exceed {} (method: {}).\n",
                            ranking.objective, most, ranking.algorithm);
}

std::string describe_places(const Ranking& ranking, const ranking::Ranker& ranker, std::size_t query) {
  std::string text;
  if (const int most = ranker.reader().top(query); std::ssize(ranking.solution) < most) {
    text = fmt::format(
        "{} of up to {} positions are filled.{}\n{}", ranking.solution.size(), most,
        ranking.limited_by.empty() ? "" : " With one more, these rules conflict:", indented(ranking.limited_by));
  }
  std::map<std::pair<bool, std::string>, std::size_t> seats;  // the open ones first
  for (const Ranking::Place& place : ranking.solution) {
    if (!place.seat.empty()) ++seats[{place.seat != "open", place.seat}];
  }
  std::vector<std::string> parts;
  parts.reserve(seats.size());
  for (const auto& [seat, count] : seats) parts.push_back(fmt::format("{} {}", count, group_label(seat.second)));
  if (!parts.empty()) text += fmt::format("Seats: {}.\n", fmt::join(parts, ", "));
  return text;
}

std::string describe_order(const ranking::Ranker& ranker) {
  std::string text;
  if (ranker.reader().candidates().ties().is_lottery()) {
    text = fmt::format("Equal rows are ordered by lot, with the seed {}.\n", ranker.seed());
  }
  std::vector<std::string> rules;
  for (const ranking::RuleBook::Turn& turn : ranker.reader().rules().turns()) rules.push_back(turn.text);
  if (rules.size() < 2 || ranking::objective_named(ranker.request().objective) != Objective::call) return text;
  if (rules.size() > most_lines) {
    rules.resize(most_lines);
    rules.back() = "and so on";
  }
  return text + fmt::format("The call serves the best-effort rules in this order: {}.\n", fmt::join(rules, ", "));
}

std::string describe_cost(const Ranking& ranking, const RankRequest& request) {
  const char* baseline = request.values ? "the best ranking without rules" : "plain sorting";
  std::vector<std::size_t> plain = ranking.plain_rows;
  std::ranges::sort(plain);
  std::size_t entered = 0;
  std::size_t moved = 0;
  std::size_t empty = 0;
  for (std::size_t at = 0; at < ranking.plain_rows.size(); ++at) {
    const auto row = ranking.solution[at].row;
    entered += row && !std::ranges::binary_search(plain, *row) ? 1 : 0;
    moved += row != ranking.plain_rows[at] ? 1 : 0;
    empty += row ? 0 : 1;
  }
  if (moved == 0) return fmt::format("This is the same as {}.", baseline);
  const double cost = std::max(0.0, ranking.cost);
  const std::string share =
      ranking.plain_objective != 0 ? fmt::format(" ({:.3g}%)", 100 * cost / std::abs(ranking.plain_objective)) : "";
  std::string change = entered == 0 && empty == 0
                           ? "only the order changes"
                           : fmt::format("{} of the {} {} in from below", entered, ranking.solution.size(),
                                         entered == 1 ? "comes" : "come");
  if (empty > 0) change += fmt::format(", and {} {} empty", empty, empty == 1 ? "stays" : "stay");
  const bool is_least =
      ranking.status == Status::optimal && ranking::objective_named(request.objective) == Objective::sum;
  return fmt::format("{} {:.6g}{} against {}, which is worth {:.12g}; {}.",
                     is_least ? "The rules cost" : "This gives up", cost, share, baseline, ranking.plain_objective,
                     change);
}

std::string describe_why(const Ranking& ranking, const RankRequest& request) {
  if (!ranking.why) return "";
  const Ranking::Why& why = *ranking.why;
  const std::string item = in_quotes(request.why);
  if (!why.forced) {
    const std::string& seat = ranking.solution[why.rank.value_or(1) - 1].seat;
    return fmt::format("{} is in the ranking, at position {}{}.\n", item, why.rank.value_or(0),
                       seat.empty() || seat == "open" ? "" : ", on a seat reserved for " + group_label(seat));
  }
  if (why.forced->status == Status::infeasible) {
    return fmt::format("{} cannot be in {} (proven). These rules forbid it:\n{}", item,
                       request.up_to > 0 ? "a ranking of this length" : "the ranking", indented(why.conflict));
  }
  if (!why.rank) return item + " is not in the ranking, and no ranking with it was found in time.\n";
  std::string leaving;
  for (const std::string& id : why.leaving)
    leaving.append(leaving.empty() ? ", in place of " : " and ").append(in_quotes(id));
  const Objective objective = ranking::objective_named(request.objective);
  const bool is_best =
      why.forced->status == Status::optimal || (why.forced->status == Status::relaxed && why.forced->gap() == 0);
  const char* other = objective == Objective::merit  ? "merit order"
                      : objective == Objective::call ? "call order"
                      : is_best                      ? "best ranking"
                                                     : "best one found";
  std::string text = fmt::format(
      "{} is not in the ranking. The {} that includes it puts it at position {}{}, and is worth {:.12g}: {}.\n", item,
      other, *why.rank, leaving, why.forced->objective,
      why.cost == 0 ? "a tie" : fmt::format("{:.6g} {}", std::abs(why.cost), why.cost > 0 ? "less" : "more"));
  if (const std::size_t total = total_of(why.violations); total != total_of(ranking.violations)) {
    text += fmt::format("That ranking breaks the best-effort rules by {} in all, and this one by {}.\n", total,
                        total_of(ranking.violations));
  } else if (objective != Objective::sum && why.cost < 0) {
    text += "But it passes over a row that has the earlier claim.\n";
  }
  return text;
}

std::string describe_verdict(const Audit& audit) {
  if (!audit.queries.empty()) {
    const auto met = std::ranges::count_if(audit.queries, [](const Audit& query) { return query.violations.empty(); });
    const auto passed = std::ranges::count_if(audit.queries, &Audit::passes);
    return count_queries(audit.queries.size(), {{"with no broken rule", met},
                                                {"that break only best-effort rules", passed - met},
                                                {"that break the rules", std::ssize(audit.queries) - passed}});
  }
  if (audit.violations.empty()) return fmt::format("The top {} breaks no rule.", audit.top);
  const auto firm = std::ranges::find(audit.violations, false, &RankViolation::best_effort);
  if (firm == audit.violations.end()) return fmt::format("The top {} breaks only best-effort rules.", audit.top);
  return fmt::format("The top {} breaks the rules, first in the top {}.", audit.top, firm->prefix);
}

std::vector<std::string> list_rules(const RankRules& rules) {
  std::vector<std::string> flags;
  const auto add = [&](const char* flag, const std::vector<std::string>& values) {
    for (const std::string& value : values) flags.push_back(fmt::format("{} {}", flag, value));
  };
  add("--min", rules.min);
  add("--max", rules.max);
  add("--window", rules.window);
  add("--reserve", rules.reserve);
  add("--proportional", rules.proportional);
  add("--fair-test", rules.fair_test);
  if (!rules.fair_test.empty()) add("--alpha", {fmt::format("{}", rules.alpha)});
  if (rules.bounds) add("--bounds", {rules.bounds->name()});
  add("--include", rules.include);
  add("--exclude", rules.exclude);
  if (rules.round_min != RankRules().round_min) add("--round-min", {rules.round_min});
  if (rules.round_max != RankRules().round_max) add("--round-max", {rules.round_max});
  add("--tags", rules.tags);
  if (rules.ignore_blank) flags.emplace_back("--ignore-blank");
  return flags;
}

std::string summarise(const Ranking& ranking, const ranking::Ranker& ranker) {
  const RankRequest& request = ranker.request();
  std::string status = describe_status(ranking, request);
  if (ranking.status == Status::infeasible) {
    return status + (request.relax ? "--relax does not apply to --include.\n"
                                   : "Change one of them, end it with ? to keep it as far as it can be kept, or add "
                                     "--relax to break them as little as possible.\n");
  }
  if (!ranking.has_answer()) return status;
  return status + describe_violations(ranking.violations) + describe_places(ranking, ranker, 0) +
         describe_order(ranker) + describe_cost(ranking, request) + "\n" + describe_groups(ranking) +
         describe_why(ranking, request);
}

std::string summarise(const QueryRankings& all, const ranking::Ranker& ranker) {
  const RankRequest& request = ranker.request();
  std::map<Status, std::size_t> counts;
  std::string details;
  std::size_t told = 0;
  std::size_t untold = 0;
  std::size_t relaxed = 0;
  std::size_t short_ones = 0;
  double objective = 0;
  double plain = 0;
  for (const QueryRankings::Query& query : all.queries) {
    ++counts[query.status];
    objective += query.has_answer() ? query.objective : 0;
    plain += query.has_answer() ? query.plain_objective : 0;
    short_ones += query.has_answer() && std::ssize(query.solution) < ranker.reader().top(&query - all.queries.data());
    const auto start = [&] { return fmt::format("Query {}: ", in_quotes(query.query)); };
    if (query.why) details.append(start()).append(describe_why(query, request));
    if (query.status == Status::optimal) continue;
    const bool is_routine = query.status == Status::relaxed && query.conflict.empty() && query.is_proven;
    if ((is_routine && ++relaxed > most_relaxed_queries) || ++told > most_lines) {
      ++untold;
      continue;
    }
    details.append(start()).append(describe_status(query, request)).append(describe_violations(query.violations));
    details += indented(query.warnings);
  }
  if (untold > 0) details += fmt::format("And {} more, which --json lists.\n", untold);
  std::vector<std::pair<std::string_view, std::size_t>> kinds;
  kinds.reserve(counts.size());
  for (const auto& [status, count] : counts) kinds.emplace_back(to_string(status), count);
  return count_queries(all.queries.size(), kinds) +
         fmt::format("\nThe rankings are worth {:.12g} in all, against {:.12g} without rules.\n", objective, plain) +
         (short_ones > 0 ? fmt::format("The rules shorten {} of them.\n", short_ones) : "") + describe_order(ranker) +
         details;
}

std::string summarise(const Audit& audit) {
  std::string text = describe_verdict(audit) + "\n" + describe_violations(audit.violations);
  std::size_t told = 0;
  for (const Audit& query : audit.queries) {
    if (query.passes() || ++told > most_lines) continue;
    text += fmt::format("Query {}: {}", in_quotes(query.query), describe_violations(query.violations));
  }
  if (told > most_lines) text += fmt::format("And {} more, which --json lists.\n", told - most_lines);
  if (audit.columns.empty()) return text;
  std::vector<std::vector<std::string>> rows{{"column", "NDKL", "infeasible index"}};
  for (const Audit::Column& column : audit.columns) {
    rows.push_back({column.name, std::isnan(column.ndkl) ? "-" : fmt::format("{:.4f}", column.ndkl),
                    std::to_string(column.infeasible_index)});
  }
  return text + "How far the prefixes are from the shares of the pool (0 is best):\n" + align(rows);
}

}  // namespace fairset::evidence
