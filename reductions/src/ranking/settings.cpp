#include "cli/rank_input.hpp"

#include "reductions/src/ranking/rules/rule_parser.hpp"

namespace fairset::cli {

Table read_side_table(const std::string& path, const TableFlags& tables, const OutputFlags& output, bool header) {
  TableOptions options = tables.options();
  options.sheet.clear();
  options.header = header;
  Table table = read_table(path, options);
  output.warn(table.notes());
  return table;
}

void RuleFlags::declare(Flags& flags) {
  flags.section("Rules");
  flags.list("--min", "RULE", rules.min,
             "At least this many: sex=f:40% in every prefix, sex=f:3 in the whole ranking,\n"
             "sex=f:3@10 in the top 10, school=*:1 for each value, race=a|b:30% for a union");
  flags.list("--max", "RULE", rules.max, "At most this many, written like --min");
  flags.list("--proportional", "COL,...", rules.proportional,
             "Keep each value of these columns at its share of all rows, in every prefix");
  flags.list("--fair-test", "RULE", rules.fair_test, "The FA*IR minimums for a target share, as in sex=f:40%");
  flags.number("--alpha", "P", rules.alpha, 0, 1, "The chance that a fair ranking fails a fair test (default 0.1)");
  flags.text("--bounds", "FILE", bounds, "A table of limits, with the columns attribute,value,top,min,max");
  flags.list("--tags", "COL", rules.tags, "Cells of this column hold several values, split at |");
}

RankRules RuleFlags::read(const TableFlags& tables, const OutputFlags& output) const {
  RankRules all = rules;
  if (!bounds.empty()) all.bounds = read_side_table(bounds, tables, output, true);
  return all;
}

void RankInput::declare(Flags& flags) {
  flags.text("table", "FILE", path, "A CSV file or workbook with a row for each item; - is standard input",
             Need::required);
  flags.section("Ranking");
  flags.text("--score", "COL", request.score, "The column to rank by");
  flags.count("--top", request.top, 1, ranking::longest_ranking, "How many positions to fill", Need::required);
  flags.text("--id", "COL", request.id, "The column that names the items (default: the row number)");
  flags.toggle("--lower-is-better", request.lower_is_better, "Put low scores first");
  flags.toggle("--skip-missing", request.skip_missing, "Leave out rows that have no score");
  flags.text("--discount", "NAME", request.discount, "Position weights: log (default), linear, none or geometric:R");
  flags.text("--values", "FILE", values, "A value for each item and position, in place of score x discount");
  flags.text("--query", "COL", query, "Make one ranking for each value of this column");
  flags.toggle("--relax", request.relax, "If the rules cannot all be met, break them as little as possible");
  flags.text("--why", "ID", request.why, "Say what it would cost to include this item, or which rules forbid it");
  rules.declare(flags);
  tables.declare(flags);
}

std::vector<std::string> RankInput::paths() const {
  std::vector<std::string> all{path, rules.bounds, values};
  std::erase(all, "");
  return all;
}

RankInput::Loaded RankInput::read(const OutputFlags& output) const {
  Loaded loaded{tables.read(path, output), request};
  loaded.request.rules = rules.read(tables, output);
  if (!values.empty()) loaded.request.values = read_side_table(values, tables, output, tables.options().header);
  return loaded;
}

}  // namespace fairset::cli
