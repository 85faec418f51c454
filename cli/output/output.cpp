#include "cli/output/output.hpp"

#include <cstdio>
#include <nlohmann/json.hpp>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/text_file.hpp"

namespace fairset::cli {

void OutputFlags::declare(Flags& flags, Csv csv) {
  flags.section("Output");
  const auto take_path = [this](const std::string& path) {
    path_ = path;
    const std::string name = fold(path);
    if (!name.ends_with(".xlsx") && !name.ends_with(".xls") && !name.ends_with(".ods")) return;
    throw InputError(path, 0, "the answer is text, not a workbook; name a .csv file, which spreadsheets open");
  };
  flags.custom("-o,--output", "FILE", take_path, "Write the answer to this file, not to standard output");
  flags.toggle("--json", json_, "Write the answer as one JSON object");
  if (csv == Csv::yes) flags.toggle("--raw", raw_, "Write cells that look like spreadsheet formulas unchanged");
  declare_quiet(flags);
}

void OutputFlags::declare_quiet(Flags& flags) {
  flags.toggle("--quiet", quiet_, "Print no summary, warnings or progress");
}

void OutputFlags::write(const std::string& text) const {
  if (path_.ends_with(".gz")) return write_file(path_, gzip(text));
  write_file(path_, text);
}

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
