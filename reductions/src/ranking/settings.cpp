// The flags of `rank` and `audit`. --sheet is about the main table alone.
#include "fairset/audit.hpp"
#include "fairset/flags.hpp"
#include "reductions/src/ranking/rules/rule_parser.hpp"
#include "reductions/src/registry/search_flags.hpp"

namespace fairset {
namespace {

void declare_rules(Settings& settings, RankRules& rules) {
  settings.topic("Rules");
  settings.list("--min", "RULE", rules.min,
                "At least this many: sex=f:40% in every prefix, sex=f:3 in the whole ranking,\n"
                "sex=f:3@10 in the top 10, school=*:1 for each value, race=a|b:30% for a union");
  settings.list("--max", "RULE", rules.max, "At most this many, written like --min");
  settings.list("--proportional", "COL,...", rules.proportional,
                "Keep each value of these columns at its share of all rows, in every prefix");
  settings.list("--fair-test", "RULE", rules.fair_test, "The FA*IR minimums for a target share, as in sex=f:40%");
  settings.number("--alpha", "P", rules.alpha, 0, 1, "The chance that a fair ranking fails a fair test (default 0.1)");
  settings.table("--bounds", rules.bounds, "A table of limits, with the columns attribute,value,top,min,max",
                 {.sheet = false, .no_header = false});
  settings.list("--tags", "COL", rules.tags, "Cells of this column hold several values, split at |");
}

}  // namespace

void declare(Settings& settings, Table& table, std::string& query, RankRequest& request, Options& options) {
  settings.table("table", table, "A CSV file or workbook with a row for each item; - is standard input");
  settings.topic("Ranking");
  settings.text("--score", "COL", request.score, "The column to rank by");
  settings.count("--top", request.top, 1, ranking::longest_ranking, "How many positions to fill").is_required = true;
  settings.text("--id", "COL", request.id, "The column that names the items (default: the row number)");
  settings.toggle("--lower-is-better", request.lower_is_better, "Put low scores first");
  settings.toggle("--skip-missing", request.skip_missing, "Leave out rows that have no score");
  settings.text("--discount", "NAME", request.discount, "Position weights: log (default), linear, none or geometric:R");
  settings.table("--values", request.values, "A value for each item and position, in place of score x discount",
                 {.sheet = false});
  settings.text("--query", "COL", query, "Make one ranking for each value of this column");
  settings.toggle("--relax", request.relax, "If the rules cannot all be met, break them as little as possible");
  settings.text("--why", "ID", request.why, "Say what it would cost to include this item, or which rules forbid it");
  declare_rules(settings, request.rules);
  settings.reading_flags();
  declare_search(settings, options, {"auto", "greedy", "exact"});
}

void declare(Settings& settings, Table& table, AuditRequest& request) {
  settings.table("ranking", table, "A CSV file or workbook whose rows are in ranked order; - is standard input");
  settings.topic("Ranking");
  settings.count("--top", request.top, 1, ranking::longest_ranking, "Judge only this many rows (default: all)");
  settings.list("--groups", "COL,...", request.groups, "Measure these columns too, besides those that the rules name");
  settings.table("--pool", request.pool, "The table that the ranking was drawn from, for the groups' shares",
                 {.sheet = false});
  declare_rules(settings, request.rules);
  settings.reading_flags();
}

}  // namespace fairset
