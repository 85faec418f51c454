#include "evidence/src/certificates/certificate.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <tuple>

#include "evidence/src/certificates/checksum.hpp"
#include "fairset/error.hpp"
#include "fairset/files.hpp"
#include "formats/src/text/text_file.hpp"

namespace fairset::evidence {
namespace {

/// A key on each line, with the long ones last, so that `head` shows what is claimed.
std::string as_text(const nlohmann::json& certificate) {
  std::string text;
  for (const bool long_ones : {false, true}) {
    for (const auto& entry : certificate.items()) {
      const bool is_long = entry.key() == "solution" || entry.key() == "evidence" || entry.key() == "queries";
      if (is_long != long_ones) continue;
      text += (text.empty() ? "{\"" : ",\n \"") + entry.key() + "\": " + entry.value().dump();
    }
  }
  return text + "}\n";
}

bool are_alike(const TableOptions& first, const TableOptions& second) {
  const auto fields = [](const TableOptions& of) {
    return std::tie(of.delimiter, of.decimal, of.encoding, of.sheet, of.header);
  };
  return fields(first) == fields(second);
}

}  // namespace

nlohmann::json make_claim(nlohmann::json result, nlohmann::json evidence) {
  nlohmann::json claim;
  for (const char* key : {"status", "objective", "bound", "algorithm", "solution", "conflict", "violations", "goals",
                          "profile", "cancelled", "slots", "slots_bound"}) {
    if (result.contains(key)) claim[key] = std::move(result[key]);
  }
  // A lone goal of weight only repeats the objective.
  if (claim.contains("goals") && claim["goals"].size() == 1 && claim["goals"][0].value("name", "") == "weight" &&
      !claim.contains("profile") && !claim.contains("cancelled")) {
    claim.erase("goals");
  }
  claim["evidence"] = std::move(evidence);
  return claim;
}

Certificate::Certificate(const std::string& command, Settings& problem, nlohmann::json claims)
    : content_(std::move(claims)) {
  content_["kind"] = certificate_kind;
  content_["version"] = certificate_version;
  content_["command"] = command;
  content_["options"] = nlohmann::json::object();
  // The first table is declared before the flags for reading, and is read with all of them.
  for (const Setting& setting : problem.all()) {
    if (const Table* table = setting.table ? setting.table() : nullptr) {
      if (!content_.contains("inputs")) problem.reading = table->options();
      add_input(setting.name, table->source());
      if (are_alike(table->options(), problem.reading_for(setting.use))) continue;
      throw InputError(table->name(), 0,
                       "a certificate records one way of reading; read every table with the same options, and name a "
                       "sheet as FILE.xlsx#SHEET");
    }
    if (!setting.values) continue;
    for (const std::string& value : setting.values()) content_["options"][setting.name].push_back(value);
  }
}

void Certificate::add_input(const std::string& name, const Source& source) {
  if (source.path.empty()) {
    throw InputError(
        fmt::format("a certificate needs inputs that can be read again; save {} as a file, and read that", name));
  }
  add_option(name, source.path);
  content_["inputs"].push_back({{"path", InputPath(source.path).file}, {"sha256", source.sha256()}});
}

void Certificate::write(const std::string& path, const Settings::Given& also) && {
  namespace fs = std::filesystem;
  const nlohmann::json recorded = content_["options"];
  for (const auto& [name, value] : also) {
    if (!recorded.contains(name)) content_["options"][name].push_back(value);
  }
  content_["folder"] = fs::proximate(fs::current_path(), fs::absolute(path).parent_path()).string();
  content_["checksum"] = checksum(content_);
  write_file(path, as_text(content_));
}

}  // namespace fairset::evidence
