#include "evidence/src/reports/ranking/rank_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "evidence/src/reports/presenter.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/ranking/result_json.hpp"

namespace fairset::evidence {
namespace {

/// Two columns of one name could not be read back, so the input's gives way.
std::string input_name(const Table& table, const std::string& own_name) {
  std::string renamed = "input_" + own_name;
  while (table.find_column(renamed)) renamed.insert(0, "input_");
  return renamed;
}

void write_numbers(RowWriter& out, std::initializer_list<std::size_t> numbers) {
  for (std::size_t number : numbers) out.number(static_cast<double>(number));
}

}  // namespace

void write_rankings(const Table& table, const std::vector<Answered>& rankings, RowWriter& out) {
  const bool has_seats = std::ranges::any_of(rankings, [](const Answered& answered) {
    return std::ranges::any_of(answered.ranking->solution, [](const auto& place) { return !place.seat.empty(); });
  });
  out.cell("rank");
  for (const std::string& name : table.header()) {
    const std::string key = fold(name);
    out.cell(key == "rank" || (has_seats && key == "seat") ? input_name(table, key) : name);
  }
  if (has_seats) out.cell("seat");
  out.end_row();
  for (const Answered& answered : rankings) {
    std::size_t rank = 0;
    for (const Ranking::Place& place : answered.ranking->solution) {
      out.number(static_cast<double>(++rank));
      for (std::size_t column = 0; column < table.header().size(); ++column) {
        out.cell(place.row ? table.cell(*place.row, column) : "");
      }
      if (has_seats) out.cell(place.seat);
      out.end_row();
    }
  }
}

void write_groups(const std::vector<Answered>& rankings, const std::string& column, RowWriter& out) {
  if (!column.empty()) out.cell(column);
  write_row(out, {"group", "rows", "before", "after"});
  for (const Answered& answered : rankings) {
    for (const Ranking::Group& group : answered.ranking->groups) {
      if (!column.empty() && group.before + group.after == 0) continue;
      if (!column.empty()) out.cell(answered.query);
      out.cell(ranking::group_label(group.name));
      write_numbers(out, {group.rows, group.before, group.after});
      out.end_row();
    }
  }
}

void write_broken_rules(const std::vector<Answered>& rankings, const std::string& column, RowWriter& out) {
  if (!column.empty()) out.cell(column);
  write_row(out, {"rule", "group", "prefix", "count", "limit", "total"});
  for (const Answered& answered : rankings) {
    for (const RankViolation& broken : answered.ranking->violations) {
      if (!column.empty()) out.cell(answered.query);
      out.cell(broken.rule);
      out.cell(ranking::group_label(broken.group));
      write_numbers(out, {broken.prefix, std::size_t(broken.count), std::size_t(broken.limit), broken.total});
      out.end_row();
    }
  }
}

std::string trec_run(const Table& table, const std::vector<Answered>& rankings) {
  const std::size_t query = table.column("query");
  const std::size_t id = table.column("id");
  const std::size_t tag = table.column("tag");
  std::string text;
  for (const Answered& answered : rankings) {
    const std::vector<Ranking::Place>& places = answered.ranking->solution;
    std::size_t rank = 0;
    for (const Ranking::Place& place : places) {
      if (!place.row) continue;
      ++rank;
      fmt::format_to(std::back_inserter(text), "{} Q0 {} {} {} {}\n", table.cell(*place.row, query),
                     table.cell(*place.row, id), rank, places.size() + 1 - rank, table.cell(*place.row, tag));
    }
  }
  return text;
}

Json ranking_json(const Ranking& ranking, const RankRequest& request) {
  Json json = outcome_json(ranking, ranking.conflict);
  Json& solution = json["solution"];
  for (const Ranking::Place& place : ranking.solution) {
    Json& entry = solution.emplace_back(Json::object());
    entry.get_ref<Json::object_t&>().reserve(place.seat.empty() ? 4 : 5);
    entry["rank"] = solution.size();
    entry["row"] = place.row ? Json(*place.row + 1) : Json();
    entry["id"] = place.row ? Json(place.id) : Json();
    entry["score"] = place.row ? Json(place.score) : Json();
    if (!place.seat.empty()) entry["seat"] = place.seat;
  }
  ranking::add_details(ranking, request, json);
  return json;
}

}  // namespace fairset::evidence
