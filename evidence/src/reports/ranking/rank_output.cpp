#include "evidence/src/reports/ranking/rank_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "evidence/src/reports/outcome.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset::evidence {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::size_t most_lines = 40;

std::size_t letter_count(const std::string& text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
}

Json why_json(const Ranking& ranking, const Ranking::Why& why, const std::string& id) {
  Json json{{"id", id}, {"selected", !why.forced}, {"rank", why.rank ? Json(*why.rank) : Json()}};
  if (!why.forced) return json;
  json["status"] = to_string(why.forced->status);
  json["objective"] = why.forced->has_answer() ? Json(why.forced->objective) : Json();
  json["cost"] = why.forced->has_answer() ? Json(ranking.objective - why.forced->objective) : Json();
  json["leaving"] = why.leaving;
  json["conflict"] = why.conflict;
  return json;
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

}  // namespace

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

void write_rankings(const Table& table, const std::vector<const Ranking*>& rankings, RowWriter& out) {
  out.cell("rank");
  // Two columns of one name could not be read back.
  std::string renamed = "input_rank";
  while (table.find_column(renamed)) renamed.insert(0, "input_");
  for (const std::string& name : table.header()) out.cell(fold(name) == "rank" ? renamed : name);
  out.end_row();
  for (const Ranking* ranking : rankings) {
    std::size_t rank = 0;
    for (const Ranking::Place& place : ranking->solution) {
      out.number(static_cast<double>(++rank));
      for (std::size_t column = 0; column < table.header().size(); ++column) {
        out.cell(place.row ? table.cell(*place.row, column) : "");
      }
      out.end_row();
    }
  }
}

Json violations_json(const std::vector<RankViolation>& violations) {
  Json list = Json::array();
  for (const RankViolation& violation : violations) {
    list.push_back({{"rule", violation.rule},
                    {"group", violation.group},
                    {"prefix", violation.prefix},
                    {"count", violation.count},
                    {"limit", violation.limit},
                    {"total", violation.total}});
  }
  return list;
}

Json ranking_json(const Ranking& ranking, const RankRequest& request) {
  Json json = outcome_json(ranking, ranking.conflict);
  Json& solution = json["solution"];
  for (const Ranking::Place& place : ranking.solution) {
    Json entry{{"rank", solution.size() + 1}};
    entry["row"] = place.row ? Json(*place.row + 1) : Json();
    entry["id"] = place.row ? Json(place.id) : Json();
    entry["score"] = place.row ? Json(place.score) : Json();
    solution.push_back(std::move(entry));
  }
  if (!ranking.conflict.empty()) {
    json["conflict"] = ranking.conflict;
    json["conflict_prefix"] = ranking.conflict_prefix;
  }
  if (!ranking.has_answer()) return json;
  if (ranking.status == Status::relaxed) json["violations"] = violations_json(ranking.violations);
  json["plain_objective"] = ranking.plain_objective;
  Json& groups = json["groups"] = Json::array();
  for (const Ranking::Group& group : ranking.groups) {
    groups.push_back({{"group", group.name}, {"rows", group.rows}, {"before", group.before}, {"after", group.after}});
  }
  if (ranking.why) json["why"] = why_json(ranking, *ranking.why, request.why);
  return json;
}

std::string describe_status(const Ranking& ranking) {
  if (ranking.status == Status::infeasible) {
    return describe_outcome(ranking, ranking.conflict) +
           fmt::format("They first conflict in the top {}.\n", ranking.conflict_prefix);
  }
  if (ranking.status != Status::relaxed) return describe_outcome(ranking, {});
  std::string text = "Relaxed: the rules cannot all be met (proven). In conflict:\n";
  for (const std::string& rule : ranking.conflict) text += "  " + rule + "\n";
  const std::string most = ranking.gap() > 0 ? fmt::format("{:.12g}", ranking.bound) : "that";
  return text + fmt::format("Value {:.12g}; no ranking that breaks them this little can exceed {} (method: {}).\n",
                            ranking.objective, most, ranking.algorithm);
}

std::string describe_cost(const Ranking& ranking, const RankRequest& request) {
  const char* baseline = request.values ? "the best ranking without rules" : "plain sorting";
  const std::set<std::size_t> plain(ranking.plain_rows.begin(), ranking.plain_rows.end());
  std::size_t entered = 0;
  std::size_t moved = 0;
  for (std::size_t at = 0; at < ranking.plain_rows.size(); ++at) {
    const auto row = ranking.solution[at].row;
    entered += row && !plain.contains(*row) ? 1 : 0;
    moved += row != ranking.plain_rows[at] ? 1 : 0;
  }
  if (moved == 0) return fmt::format("This is the same as {}.", baseline);
  const double cost = std::max(0.0, ranking.plain_objective - ranking.objective);
  const std::string share =
      ranking.plain_objective != 0 ? fmt::format(" ({:.3g}%)", 100 * cost / std::abs(ranking.plain_objective)) : "";
  const std::string change = entered == 0 ? "only the order changes"
                                          : fmt::format("{} of the {} {} in from below", entered,
                                                        ranking.solution.size(), entered == 1 ? "comes" : "come");
  return fmt::format("{} {:.6g}{} against {}, which is worth {:.12g}; {}.",
                     ranking.status == Status::optimal ? "The rules cost" : "This gives up", cost, share, baseline,
                     ranking.plain_objective, change);
}

std::string describe_why(const Ranking& ranking, const RankRequest& request) {
  if (!ranking.why) return "";
  const Ranking::Why& why = *ranking.why;
  const std::string item = in_quotes(request.why);
  if (!why.forced) return fmt::format("{} is in the ranking, at position {}.\n", item, why.rank.value_or(0));
  if (why.forced->status == Status::infeasible) {
    std::string text = item + " cannot be in the ranking (proven). These rules forbid it:\n";
    for (const std::string& rule : why.conflict) text += "  " + rule + "\n";
    return text;
  }
  if (!why.rank) return item + " is not in the ranking, and no ranking with it was found in time.\n";
  std::string leaving;
  for (const std::string& id : why.leaving) leaving += (leaving.empty() ? ", in place of " : " and ") + in_quotes(id);
  const double cost = ranking.objective - why.forced->objective;
  const bool is_tie = std::abs(cost) <= 1e-12 * std::abs(ranking.objective);
  return fmt::format(
      "{} is not in the ranking. The best {} that includes it puts it at position {}{}, and is worth {:.12g}: {}.\n",
      item, why.forced->status == Status::optimal ? "ranking" : "one found", *why.rank, leaving, why.forced->objective,
      is_tie ? "a tie" : fmt::format("{:.6g} {}", std::abs(cost), cost > 0 ? "less" : "more"));
}

std::string describe_violation(const RankViolation& broken) {
  const bool is_short = broken.count < broken.limit;
  return fmt::format("{} has {} of the top {}, and {} {} ({}); over all prefixes, {} too {}", group_label(broken.group),
                     broken.count, broken.prefix, is_short ? "needs" : "may have at most", broken.limit, broken.rule,
                     broken.total, is_short ? "few" : "many");
}

std::string describe_violations(const std::vector<RankViolation>& violations) {
  std::size_t total = 0;
  for (const RankViolation& violation : violations) total += violation.total;
  if (total == 0) return "";
  std::string text = fmt::format("Broken rules (total violation {}):\n", total);
  for (const RankViolation& broken : std::span(violations).first(std::min(violations.size(), most_lines))) {
    text += "  " + describe_violation(broken) + "\n";
  }
  return text + (violations.size() > most_lines ? "  and more, which --json lists\n" : "");
}

std::string describe_verdict(const Audit& audit) {
  if (audit.violations.empty()) return fmt::format("The top {} breaks no rule.", audit.top);
  return fmt::format("The top {} breaks the rules, first in the top {}.", audit.top, audit.violations.front().prefix);
}

std::string group_label(const std::string& name) { return name.ends_with('=') ? name + "(blank)" : name; }

std::string summarise(const Ranking& ranking, const RankRequest& request) {
  std::string status = describe_status(ranking);
  if (ranking.status == Status::infeasible) {
    return status + "Change one of them, or add --relax to break them as little as possible.\n";
  }
  if (!ranking.has_answer()) return status;
  return status + describe_violations(ranking.violations) + describe_cost(ranking, request) + "\n" +
         describe_groups(ranking) + describe_why(ranking, request);
}

std::string summarise(const QueryRankings& all, const RankRequest& request) {
  std::map<Status, std::size_t> counts;
  std::string details;
  std::size_t unusual = 0;
  double objective = 0;
  double plain = 0;
  for (const QueryRankings::Query& query : all.queries) {
    ++counts[query.status];
    objective += query.has_answer() ? query.objective : 0;
    plain += query.has_answer() ? query.plain_objective : 0;
    const std::string start = fmt::format("Query {}: ", in_quotes(query.query));
    if (query.why) details += start + describe_why(query, request);
    if (query.status == Status::optimal || ++unusual > most_lines) continue;
    details += start + describe_status(query) + describe_violations(query.violations);
    for (const std::string& warning : query.warnings) details += "  " + warning + "\n";
  }
  if (unusual > most_lines) details += fmt::format("And {} more, which --json lists.\n", unusual - most_lines);
  std::string text = fmt::format("{} {}", all.queries.size(), all.queries.size() == 1 ? "query" : "queries");
  for (const auto& [status, count] : counts) {
    text += fmt::format("{} {} {}", status == counts.begin()->first ? ":" : ",", count, to_string(status));
  }
  return text +
         fmt::format(".\nThe rankings are worth {:.12g} in all, against {:.12g} without rules.\n", objective, plain) +
         details;
}

}  // namespace fairset::evidence
