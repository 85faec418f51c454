#include "reductions/src/matching/settings.hpp"

#include "core/src/methods/methods.hpp"
#include "fairset/flags.hpp"
#include "reductions/src/registry/search_flags.hpp"

namespace fairset {

void matching::declare_problem(Settings& settings, MatchRequest& request) {
  settings.table("choices", request.choices, "The acceptable pairs: item, platform, then any columns");
  settings.topic("Problem");
  settings.table("--items", request.items, "Id, then attributes; without a 'capacity' column each takes one platform");
  settings.table("--platforms", request.platforms,
                 "Id, then attributes; without a 'capacity' column each is unlimited");
  settings.table("--quotas", request.quotas, "Columns side, owner, attribute, value, max and optionally min",
                 {.no_header = false});
  settings.text("--weight", "COL", request.weight,
                "The column of the choices to maximise (default: each pair counts 1)");
  settings.toggle("--matrix", request.matrix,
                  "The choices are an item × platform table of weights; 0 or blank is unacceptable");
  settings.toggle("--skip-missing", request.skip_missing, "Leave out pairs that have no weight");
  settings.reading_flags();
}

void declare(Settings& settings, MatchRequest& request, Options& options) {
  matching::declare_problem(settings, request);
  std::vector<std::string> algorithms = engine_algorithms();
  algorithms.emplace_back("per-platform");
  declare_search(settings, options, std::move(algorithms));
  settings.topic("Explanations");
  settings.text("--why", "ID", request.why, "Say what kept this item out, and what including it would cost");
}

}  // namespace fairset
