// Checks a certificate in three steps: the inputs are those that were hashed; the claims agree with a recount (see
// recheck.hpp); and the file has not been edited, which covers the claims that no recount can refute.
#include "fairset/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>

#include "evidence/src/certificates/certificate.hpp"
#include "evidence/src/certificates/checksum.hpp"
#include "evidence/src/certificates/judge.hpp"
#include "evidence/src/certificates/recheck.hpp"
#include "fairset/error.hpp"
#include "fairset/files.hpp"
#include "formats/src/text/sha256.hpp"
#include "formats/src/text/text_file.hpp"

namespace fairset {
namespace evidence {
namespace {

namespace fs = std::filesystem;

/// Options that say where things are, and not what was asked.
constexpr std::array<std::string_view, 12> incidental_options = {
    "file",     "--certificate", "--config", "--hypergraph", "--json",      "--output",
    "--plugin", "--quiet",       "--raw",    "--report",     "--unmatched", "--usage"};

nlohmann::json read_certificate(const std::string& path) {
  nlohmann::json certificate = read_json(path);
  if (!certificate.contains("kind") || certificate["kind"] != certificate_kind) {
    throw InputError(path, 0, "this is not a certificate; write one with --certificate");
  }
  if (!certificate.contains("version") || certificate["version"] != certificate_version) {
    throw InputError(path, 0,
                     fmt::format("this fairset reads certificates of version {}; upgrade it", certificate_version));
  }
  return certificate;
}

std::string file_digest(const std::string& path) {
  std::ifstream file;
  if (fs::is_regular_file(path)) file.open(path, std::ios::binary);
  if (!file.is_open()) throw InputError(path, 0, "cannot be read; an input must be an ordinary file that you may read");
  Sha256 hash;
  std::array<char, 1 << 16> chunk{};
  while (file.read(chunk.data(), chunk.size()).gcount() > 0) {
    hash.add({chunk.data(), static_cast<std::size_t>(file.gcount())});
  }
  return hash.finish();
}

std::vector<Verification::Claim> judge_each(const std::vector<Recount>& recounts) {
  std::vector<Verification::Claim> claims;
  claims.reserve(recounts.size());
  for (const Recount& recount : recounts) {
    claims.push_back(judge(recount));
    if (const auto query = recount.claim.find("query")) claims.back().query = query->text();
  }
  return claims;
}

class Verifier {
 public:
  Verifier(const std::string& path, const Field& certificate, Verification& found)
      : path_(path), certificate_(certificate), found_(found) {
    for (const Field& input : certificate["inputs"].list()) {
      const std::string place = places_[input["path"].text()] = find_input(input["path"].text());
      found.inputs.push_back(place);
      digests_[place] = input["sha256"].text();
      // Before it is parsed, as a changed file may no longer make sense.
      confirm({place, [&place] { return file_digest(place); }});
    }
  }

  std::vector<Verification::Claim> recheck(const std::vector<std::string>& plugins) {
    const auto locate = [this](const std::string& option) {
      const std::vector<Field> paths = certificate_["options"][option].list();
      if (paths.size() != 1) throw Violation("the options do not name one " + option);
      return place_of(paths.front().text());
    };
    const Checker checker{certificate_, [this](Settings& settings) { load(settings); }, locate,
                          [this](const Source& source) { confirm(source); }, found_.warnings};
    const std::string command = certificate_["command"].text();
    if (command == "rank") return judge_each(recheck_rank(checker));
    if (command == "match") return {judge(recheck_match(checker))};
    if (command == "schedule") return {recheck_schedule(checker)};
    if (command == "solve") return {judge(recheck_solve(checker))};
    if (command == "run") return {judge(recheck_run(checker, plugins))};
    throw Violation("the command " + command + " writes no certificates");
  }

 private:
  /// Looks beside the certificate first, so that a folder can be moved or sent as a whole.
  std::string find_input(const std::string& input) const {
    const fs::path home = fs::path(path_).parent_path();
    for (const fs::path& place :
         {home / certificate_["folder"].text() / input, home / fs::path(input).filename(), fs::path(input)}) {
      if (fs::exists(place)) return place.native().starts_with("./") ? place.native().substr(2) : place.native();
    }
    throw InputError(path_, 0, fmt::format("its input {} is missing; put it beside the certificate", input));
  }

  std::string place_of(const std::string& path) const {
    if (path.empty()) return path;
    // A sheet may follow the file's name, as in book.xlsx#Students.
    const std::string file = places_.contains(path) ? path : path.substr(0, path.rfind('#'));
    if (!places_.contains(file)) throw Violation(fmt::format("the options name {}, which has no hash", path));
    return places_.at(file) + path.substr(file.size());
  }

  void confirm(const Source& source) const {
    const std::string file = InputPath(source.path).file;
    if (digests_.contains(file) && digests_.at(file) == source.sha256()) return;
    throw Violation(fmt::format("the input {} has changed: its hash differs", file));
  }

  void load(Settings& settings) {
    const Field options = certificate_["options"];
    for (const auto& option : options.json().items()) {
      const std::string& name = option.key();
      if (std::ranges::count(incidental_options, name) > 0) continue;
      const Setting* setting = settings.find(name);
      if (setting == nullptr) throw InputError(path_, 0, fmt::format("this fairset has no flag {}; upgrade it", name));
      for (const Field& value : options[name].list()) {
        settings.set(name, setting->take_table ? place_of(value.text()) : value.text());
      }
    }
    found_.warnings = settings.read_tables();
    for (const Setting& setting : settings.all()) {
      if (const Table* table = setting.table ? setting.table() : nullptr) confirm(table->source());
    }
  }

  const std::string& path_;
  Field certificate_;
  Verification& found_;
  std::map<std::string, std::string> places_;   // by the path in the certificate
  std::map<std::string, std::string> digests_;  // by place
};

}  // namespace
}  // namespace evidence

Verification verify(const std::string& certificate, const std::vector<std::string>& plugins) {
  using namespace evidence;
  const nlohmann::json content = read_certificate(certificate);
  const bool is_intact = content.contains("checksum") && content["checksum"] == checksum(content);
  Verification found;
  if (!is_intact) found.cause = "the certificate was changed after it was written: its checksum does not match";
  try {
    const Field whole(content,
                      {"kind",      "command",   "options",   "folder",      "inputs",   "checksum",   "status",
                       "objective", "bound",     "algorithm", "solution",    "conflict", "violations", "goals",
                       "profile",   "cancelled", "slots",     "slots_bound", "evidence", "queries"});
    found.claims = Verifier(certificate, whole, found).recheck(plugins);
  } catch (const Violation& violation) {
    found.cause = violation.what();
  } catch (const InputError& error) {
    if (is_intact) throw;
    found.cause += fmt::format(" ({})", error.what());
  }
  found.valid = found.cause.empty();
  if (!found.valid) found.claims.clear();
  return found;
}

}  // namespace fairset
