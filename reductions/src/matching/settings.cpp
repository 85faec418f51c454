#include "cli/match_input.hpp"

namespace fairset::cli {

void MatchInput::declare(Flags& flags) {
  flags.text("choices", "FILE", choices_, "The acceptable pairs: item, platform, then any columns", Need::required);
  flags.section("Problem");
  flags.text("--items", "FILE", items_, "Id, then attributes; without a 'capacity' column each takes one platform");
  flags.text("--platforms", "FILE", platforms_, "Id, then attributes; without a 'capacity' column each is unlimited");
  flags.text("--quotas", "FILE", quotas_, "Columns side, owner, attribute, value, max and optionally min");
  flags.text("--weight", "COL", weight_, "The column of the choices to maximise (default: each pair counts 1)");
  flags.toggle("--matrix", matrix_, "The choices are an item × platform table of weights; 0 or blank is unacceptable");
  flags.toggle("--skip-missing", skip_missing_, "Leave out pairs that have no weight");
  tables_.declare(flags);
}

MatchRequest MatchInput::read(const OutputFlags& output) const {
  const auto if_named = [&](const std::string& path) {
    return path.empty() ? std::nullopt : std::optional(tables_.read(path, output));
  };
  return {tables_.read(choices_, output),
          if_named(items_),
          if_named(platforms_),
          quotas_.empty() ? std::nullopt : std::optional(tables_.read_with_header(quotas_, output)),
          weight_,
          matrix_,
          skip_missing_};
}

}  // namespace fairset::cli
