#include "output/output.hpp"

#include <cstdio>
#include <filesystem>

#include "fairset/error.hpp"
#include "fairset/files.hpp"

namespace fairset::cli {

void Output::declare(Settings& settings, Forms forms) {
  forms_ = forms;
  settings.topic("Output");
  settings
      .text("--output", "FILE", path_,
            forms.table ? "Write the answer to this file: CSV, or as .tsv, .json or .xlsx says"
                        : "Write the answer to this file, not to standard output")
      .aliases = {"-o"};
  settings.toggle("--json", options_.json, "Write the answer as one JSON object");
  if (forms.table) settings.toggle("--raw", options_.raw, "Write cells that look like spreadsheet formulas unchanged");
  declare_quiet(settings);
  if (forms.certificate)
    settings.text("--certificate", "FILE", certificate_,
                  "Also write a record that 'fairset verify' re-checks without a solver");
  if (forms.report) settings.text("--report", "FILE.html", report_, "Also write a page with charts");
}

void Output::declare_quiet(Settings& settings) {
  settings.toggle("--quiet", quiet_, "Print no summary, warnings or progress");
}

void Output::prepare(Settings& settings, std::vector<std::string> outputs, std::vector<std::string> inputs) const {
  if (!options_.json) check_answer_path(path_, forms_.table);
  const std::vector<std::string> tables = settings.table_paths();
  inputs.insert(inputs.begin(), tables.begin(), tables.end());
  for (const std::string& input : inputs) {
    std::error_code ignored;
    if (certificate_.empty() || (input != "-" && !std::filesystem::is_other(input, ignored))) continue;
    throw InputError(input, 0, "a certificate needs inputs that can be read again; save this one as a file");
  }
  for (const auto& [name, value] : settings.given()) {
    if (name == "--config") inputs.push_back(value);
  }
  outputs.insert(outputs.begin(), {path_, certificate_, report_});
  check_outputs(outputs, inputs);
  warn(settings.read_tables());
}

void Output::write(const Settings& settings, const Presentation& result) const {
  warn(result.warnings());
  if (!report_.empty()) write_file(report_, result.report());
  result.write(path_, options_);
  if (!certificate_.empty()) result.write_certificate(certificate_, settings.given());
}

Verdict Output::deliver(const Settings& settings, const Presentation& result) const {
  write(settings, result);
  if (!quiet_) say(result.summary());
  return result.verdict();
}

void Output::say(std::string_view text) const {
  if (quiet_ || text.empty()) return;
  std::fwrite(text.data(), 1, text.size(), stderr);
  if (!text.ends_with('\n')) std::fputc('\n', stderr);
}

void Output::warn(const std::vector<std::string>& warnings) const {
  for (const std::string& warning : warnings) say("fairset: warning: " + warning);
}

}  // namespace fairset::cli
