// The flags of `rank` and `audit`. --sheet is about the main table alone.
#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "fairset/audit.hpp"
#include "fairset/error.hpp"
#include "fairset/flags.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/ranking/rows/candidates.hpp"
#include "reductions/src/ranking/rules/choices.hpp"
#include "reductions/src/ranking/rules/rule_parser.hpp"
#include "reductions/src/registry/search_flags.hpp"

namespace fairset {
namespace ranking {
namespace {

std::vector<std::string> names_of(std::span<const Word> words) {
  std::vector<std::string> names;
  names.reserve(words.size());
  for (const Word& word : words) names.emplace_back(word.name);
  return names;
}

/// The help adds the list of names.
std::string explain_words(std::string help, std::span<const Word> words) {
  for (const Word& word : words) {
    const bool is_first = &word == words.data();
    help += fmt::format("{}{}{} is {}", is_first ? "\n(" : ";\n", word.name, is_first ? ", the default," : "",
                        word.meaning);
  }
  return help + ")";
}

/// A certificate leaves out the default, so that one of a plain ranking stays readable by earlier releases.
void declare_word(Settings& settings, const std::string& name, std::string& target, const std::string& help,
                  std::span<const Word> words) {
  Setting& setting = settings.text(name, "NAME", target, explain_words(help, words));
  setting.choices = names_of(words);
  setting.values = [&target, words] { return std::vector<std::string>(target == words.front().name ? 0 : 1, target); };
}

void declare_length(Settings& settings, const std::string& name, std::size_t& target, const std::string& help) {
  const auto take = [name, &target](const std::string& value) {
    try {
      target = fold(value) == "all" ? RankRequest::all : Settings::parse_count(name, value, 1, longest_ranking);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}, or all", error.what()));
    }
  };
  const auto values = [&target] {
    return std::vector<std::string>(target > 0 ? 1 : 0, target == RankRequest::all ? "all" : std::to_string(target));
  };
  settings.add({name, "N|all", help, Setting::Shape::value, take, values});
}

/// Lists the kinds of the best-effort rules in `priority` as they are given, until --priority itself is.
class PriorityKeeper {
 public:
  explicit PriorityKeeper(RankRules& rules) : priority_(&rules.priority) {}

  void watch(Setting& setting) const {
    setting.take = [*this, take = setting.take, kind = setting.name.substr(2)](const std::string& value) {
      if (take) take(value);
      const std::vector<std::string> rules = kind == "proportional" ? split_at(',', value) : std::vector{value};
      for (const std::string& rule : rules) {
        if (!*is_given_ && (kind == "bounds" || trim(rule).ends_with('?'))) priority_->push_back(kind);
      }
    };
  }

  void declare(Settings& settings) const {
    Setting& setting = settings.list("--priority", "KIND,...", *priority_,
                                     "The order in which a call serves ? rules, by kind, as in max,min\n"
                                     "(default: as they are written)");
    setting.take = [*this](const std::string& value) {
      if (!std::exchange(*is_given_, true)) priority_->clear();
      priority_->push_back(value);
    };
  }

 private:
  std::vector<std::string>* priority_;
  std::shared_ptr<bool> is_given_ = std::make_shared<bool>(false);
};

void declare_rules(Settings& settings, RankRules& rules) {
  const PriorityKeeper keeper(rules);
  settings.topic("Rules (one that ends in ? is best effort)");
  keeper.watch(settings.list("--min", "RULE", rules.min,
                             "At least this many: sex=f:40% in every prefix, sex=f:3 in the whole ranking,\n"
                             "sex=f:3@10 in the top 10, school=*:1 for each value, race=a|b:30% for a union,\n"
                             "sex=f&age<30:2 for an intersection or a range"));
  keeper.watch(settings.list("--max", "RULE", rules.max, "At most this many, written like --min"));
  keeper.watch(settings.list("--window", "RULE", rules.window,
                             "Spacing: author=*:1/3 is at most 1 in any 3 positions in a row"));
  keeper.watch(settings.list("--reserve", "RULE", rules.reserve, "Seats over and above merit, as in caste=sc:15"));
  keeper.watch(settings.list("--proportional", "COL,...", rules.proportional,
                             "Keep each value of these columns at its share of all rows, in every prefix"));
  keeper.watch(settings.list("--fair-test", "RULE", rules.fair_test,
                             "The FA*IR minimums for a target share, as in sex=f:40% or sex=f:40%@20"));
  settings.number("--alpha", "P", rules.alpha, 0, 1, "The chance that a fair ranking fails a fair test (default 0.1)");
  keeper.watch(settings.table("--bounds", rules.bounds,
                              "A table of limits, with the columns attribute,value,top,min,max",
                              {.sheet = false, .no_header = false}));
  settings.list("--include", "ID,...", rules.include, "These rows must be ranked; @FILE lists them");
  settings.list("--exclude", "ID,...", rules.exclude, "Remove these rows before anything is counted; @FILE lists them");
  declare_word(settings, "--round-min", rules.round_min, "How the percentage of a minimum rounds", minimum_roundings);
  declare_word(settings, "--round-max", rules.round_max, "How the percentage of a maximum rounds", maximum_roundings);
  settings.list("--tags", "COL", rules.tags, "Cells of this column hold several values, split at |");
  settings.toggle("--ignore-blank", rules.ignore_blank, "Blank cells form no group");
  keeper.declare(settings);
}

template <class Request>
void declare_rows(Settings& settings, Request& request) {
  settings.text("--id", "COL", request.id, "The column that names the items (default: the row number)");
  settings.table("--join", request.join, "More columns, matched by id", {.sheet = false});
  settings.text("--score", "COL", request.score, "The column to rank by (default: the rows are already in order)");
  settings.toggle("--lower-is-better", request.lower_is_better, "Put low scores first");
  settings.toggle("--skip-missing", request.skip_missing, "Leave out rows that have no score");
  settings.list("--then", "COL[:asc]", request.then, "Order equal scores by this column, highest first unless asc");
  declare_word(settings, "--ties", request.ties, "What orders rows that are still equal", tie_breaks);
}

}  // namespace
}  // namespace ranking

void declare(Settings& settings, Table& table, std::string& query, RankRequest& request, Options& options) {
  using namespace ranking;
  Setting& main =
      settings.table("table", table, "A CSV file, workbook or TREC run with a row for each item; - is standard input");
  main.take_table = [&table, &query](Table read) {
    table = std::move(read);
    query = column_or_trec(table, query, "query");
  };
  settings.topic("Ranking");
  declare_length(settings, "--top", request.top, "How many positions to fill");
  declare_length(settings, "--up-to", request.up_to,
                 "In place of --top: as many as the rules allow, and at most these");
  declare_rows(settings, request);
  declare_word(settings, "--objective", request.objective, "Which ranking is best", objectives);
  declare_word(settings, "--discount", request.discount, "The weights of the positions", discounts);
  settings.table("--values", request.values, "A value for each item and position, in place of score x discount",
                 {.sheet = false});
  settings.text("--query", "COL", query, "Make one ranking for each value of this column");
  settings.toggle("--relax", request.relax, "If the rules cannot all be met, break them as little as possible");
  settings.text("--why", "ID", request.why, "Say what it would cost to include this item, or which rules forbid it");
  declare_rules(settings, request.rules);
  settings.reading_flags();
  declare_search(settings, options, names_of(algorithms), explain_words("The method", algorithms));
  settings.topic("Output");
  settings.text("--hypergraph", "FILE", request.hypergraph, "Also write the problem's hypergraph: .hif, .lp or .mps")
      .values = nullptr;
}

void declare(Settings& settings, Table& table, AuditRequest& request) {
  using namespace ranking;
  settings.table("ranking", table, "A CSV file, workbook or TREC run in ranked order; - is standard input");
  settings.topic("Ranking");
  declare_length(settings, "--top", request.top, "Judge only this many rows (default: all)");
  declare_length(settings, "--up-to", request.up_to, "The same, but there may be fewer");
  settings.list("--groups", "COL,...", request.groups, "Measure these columns too, besides those that the rules name");
  settings.table("--pool", request.pool, "The table that the ranking was drawn from, for the groups' shares",
                 {.sheet = false});
  settings.text("--query", "COL", request.query, "Judge the rows of each value of this column as a ranking");
  declare_rules(settings, request.rules);
  settings.topic("The pool's rows (their order of merit matters only to --reserve)");
  declare_rows(settings, request);
  settings.count("--seed", request.seed, 0, UINT64_MAX, "The seed of the lottery (default 0)");
  for (const char* name : {"--objective", "--discount"}) {
    settings.add({name, "NAME", "Not judged; taken so that the policy file of a ranking serves its audit too"});
  }
  settings.reading_flags();
}

}  // namespace fairset
