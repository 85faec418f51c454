#include "cli/output.hpp"

#include <cstdio>
#include <nlohmann/json.hpp>

namespace fairset::cli {

void OutputFlags::declare(Flags& flags, Csv csv) {
  flags.section("Output");
  flags.text("-o,--output", "FILE", path_, "Write the answer to this file, not to standard output");
  flags.toggle("--json", json_, "Write the answer as one JSON object");
  if (csv == Csv::yes) flags.toggle("--raw", raw_, "Write cells that look like spreadsheet formulas unchanged");
  declare_quiet(flags);
}

void OutputFlags::declare_quiet(Flags& flags) {
  flags.toggle("--quiet", quiet_, "Print no summary, warnings or progress");
}

void OutputFlags::write(const std::string& text) const { write_file(path_, text); }

void OutputFlags::write(const nlohmann::ordered_json& answer) const {
  // Arguments and file names need not be valid UTF-8.
  write(answer.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + '\n');
}

void OutputFlags::say(std::string_view text) const {
  if (quiet_ || text.empty()) return;
  std::fwrite(text.data(), 1, text.size(), stderr);
  if (!text.ends_with('\n')) std::fputc('\n', stderr);
}

void OutputFlags::warn(const std::vector<std::string>& warnings) const {
  for (const std::string& warning : warnings) say("fairset: warning: " + warning);
}

}  // namespace fairset::cli
