#include "reductions/src/matching/settings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "fairset/flags.hpp"
#include "formats/src/text/number.hpp"
#include "reductions/src/matching/solver/algorithms.hpp"
#include "reductions/src/registry/search_flags.hpp"

namespace fairset {
namespace matching {
namespace {

void declare_unlisted(Settings& settings, std::optional<double>& unlisted) {
  const auto take = [&unlisted](const std::string& value) {
    const auto number = read_quantity(value, '.');
    if (!number || !number->unit.empty())
      throw InputError(fmt::format("--unlisted {}: give a weight or a rank", value));
    unlisted = number->value;
  };
  const auto values = [&unlisted] {
    return std::vector<std::string>(unlisted ? 1 : 0, fmt::format("{}", unlisted.value_or(0)));
  };
  settings.add({"--unlisted", "W", "Allow every pair that is not listed, at this weight or rank", Setting::Shape::value,
                take, values});
}

}  // namespace

void declare_problem(Settings& settings, MatchRequest& request) {
  settings.table("choices", request.choices,
                 "The acceptable pairs (item, platform, then any columns), a form, or a PrefLib file");
  settings.topic("Choices");
  settings.text("--weight", "COL", request.weight,
                "The column of the choices to maximise (default: each pair counts 1)");
  settings.toggle("--matrix", request.matrix,
                  "The choices are an item × platform table of weights; 0 or blank is unacceptable");
  settings
      .text("--choices", "COL,...", request.choice_columns,
            "Each item has one row, and these columns name its platforms, best first; * stands for any text")
      .aliases = {"--choice-columns"};
  settings.toggle("--ranks", request.ranks, "The numbers of --weight or --matrix are ranks, 1 the best");
  settings.text("--words", "WORD=W,...", request.words,
                "Weights or ranks written as words: 'yes=3,maybe=1,conflict=never'");
  declare_unlisted(settings, request.unlisted);
  settings.toggle("--skip-missing", request.skip_missing, "Leave out pairs that have no weight");
  settings.text("--item-column", "COL", request.item_column, "The items' ids, in every file that has this column");
  settings.text("--platform-column", "COL", request.platform_column,
                "The platforms' ids, in every file that has this column");
  settings.topic("Rules");
  settings.table("--items", request.items, "Id, then attributes; without a 'capacity' column each takes one platform");
  settings.table("--platforms", request.platforms,
                 "Id, then attributes; without a 'capacity' column each is unlimited");
  settings.table("--quotas", request.quotas, "Columns side, owner, attribute, value, max and optionally min",
                 {.no_header = false});
  settings.text("--capacity", "COL|N", request.capacity, "How many items each platform takes");
  settings.text("--item-capacity", "COL|N", request.item_capacity, "How many platforms each item takes");
  settings.text("--min-size", "COL|N", request.min_size, "A platform gets at least this many items, or none");
  settings.table("--forbid", request.forbid, "Item and platform: pairs that are never matched");
  settings.table("--force", request.force, "Item and platform: pairs that are always matched");
  declare_splitting(settings, request.tags, request.ignore_blank);
  settings.topic("Goals");
  settings.text("--goal", "NAME,...", request.goal,
                fmt::format("What to optimise, in turn: {} (default weight; for ranked choices placed,weight)",
                            fmt::join(goal_names(), ", ")));
  settings.table("--keep", request.keep, "Item and platform: the earlier allocation, for the goal kept");
  settings.reading_flags();
}

void declare_splitting(Settings& settings, std::vector<std::string>& tags, bool& ignore_blank) {
  settings.list("--tags", "COL", tags, "The cells of this column hold several values, split at |");
  settings.toggle("--ignore-blank", ignore_blank, "Blank cells form no group");
}

}  // namespace matching

void declare(Settings& settings, MatchRequest& request, Options& options) {
  matching::declare_problem(settings, request);
  declare_search(settings, options, matching::algorithm_names());
  settings.topic("Explanations");
  settings.text("--why", "ID", request.why, "Say what kept this item out, and what including it would cost");
  settings
      .text("--hypergraph", "FILE", request.hypergraph, "Also write the problem's hypergraph, in a format of 'convert'")
      .values = nullptr;
}

}  // namespace fairset
