// Checks a certificate in three steps: the inputs are those that were hashed; the claims agree with a recount (see
// certificate/recheck.hpp); and the file has not been edited, which covers the claims that no recount can refute.
#include <fmt/core.h>

#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "evidence/src/certificates/checksum.hpp"
#include "evidence/src/certificates/recheck.hpp"
#include "evidence/src/certificates/certificate.hpp"
#include "cli/commands/commands.hpp"
#include "fairset/error.hpp"
#include "formats/src/text/json_file.hpp"

namespace fairset::cli {
namespace {

/// Beyond the error of adding weights in another order.
bool exceeds(double first, double second) {
  return first > second && first - second >= 1e-9 * std::min(std::abs(first), std::abs(second));
}

struct Finding {
  std::string text;
  nlohmann::ordered_json json;
};

Finding judge_no_answer(const Recount& found, const std::string& status) {
  if (!found.claim["solution"].list().empty()) throw Violation("the status is " + status + ", but there is a solution");
  const bool confirmed = status == "unknown" || found.bound == -std::numeric_limits<double>::infinity();
  const char* text = status == "unknown" ? "No answer is claimed."
                     : confirmed         ? "Confirmed: no answer exists, as one rule cannot be met even alone."
                                         : "Not confirmed: that no answer exists was proven by a search.";
  return {text, {{"status", status}, {"confirmed", confirmed}}};
}

Finding judge(const Recount& found) {
  const std::string status = found.claim["status"].text();
  if (!has_solution(found.claim)) return judge_no_answer(found, status);
  const double objective = found.claim["objective"].number();
  const double bound = found.claim.number("bound", std::numeric_limits<double>::infinity());
  if (exceeds(objective, found.objective) || exceeds(found.objective, objective)) {
    throw Violation(
        fmt::format("the objective is given as {}, but the solution is worth {}", objective, found.objective));
  }
  if (exceeds(objective, bound))
    throw Violation(fmt::format("the bound {} is below the objective {}", bound, objective));
  if (status == "optimal" && exceeds(bound, objective)) {
    throw Violation(fmt::format("the status is optimal, but the bound {} is above the objective {}", bound, objective));
  }

  const bool confirmed = !exceeds(found.bound, bound);
  std::string text =
      fmt::format("Confirmed: the solution {} and is worth {:.12g}.\n",
                  status == "relaxed" ? "breaks just the rules that it lists" : "meets every rule", objective);
  if (exceeds(found.bound, objective)) {
    text += fmt::format("Confirmed: no answer is worth more than {:.12g} (a gap of {:.3g}%).", found.bound,
                        100 * (found.bound - objective) / std::max(std::abs(found.bound), std::abs(objective)));
  } else {
    text += "Confirmed: no answer is worth more, so it is optimal.";
  }
  if (!confirmed) {
    text +=
        fmt::format("\nNot confirmed: the tighter bound {:.12g}{}, which rests on the solver's search or guarantee.",
                    bound, status == "optimal" ? " that makes it optimal" : "");
  }
  return {text,
          {{"status", status},
           {"confirmed", confirmed},
           {"objective", objective},
           {"bound", bound},
           {"confirmed_bound", found.bound}}};
}

class VerifyCommand : public Command {
 public:
  About about() const override {
    return {"verify", "Re-check a certificate against its inputs, without a solver", "fairset verify shortlist.cert"};
  }

  void declare(Flags& flags) override {
    flags.text("certificate", "FILE", path_, "A file written by --certificate", Need::required);
    flags.list("--plugin", "LIB.so", plugins_, "The plugin that 'run' used; a certificate never loads one itself");
    output_.declare(flags, OutputFlags::Csv::no);
  }

  ExitCode run() override {
    check_outputs({output_.path()}, {path_});
    const nlohmann::json certificate = read_certificate();
    const bool is_intact = certificate.contains("checksum") && certificate["checksum"] == checksum(certificate);
    const std::string edited = "the certificate was changed after it was written: its checksum does not match";
    try {
      const std::vector<Finding> findings = check(
          Field(certificate, {"kind", "command", "options", "folder", "inputs", "checksum", "status", "objective",
                              "bound", "algorithm", "solution", "conflict", "violations", "evidence", "queries"}));
      return is_intact ? accept(findings) : reject(edited);
    } catch (const Violation& violation) {
      return reject(violation.what());
    } catch (const InputError& error) {
      if (is_intact) throw;
      return reject(fmt::format("{} ({})", edited, error.what()));
    }
  }

 private:
  nlohmann::json read_certificate() const {
    nlohmann::json certificate = read_json(path_);
    if (!certificate.contains("kind") || certificate["kind"] != certificate_kind) {
      throw InputError(path_, 0, "this is not a certificate; write one with --certificate");
    }
    if (!certificate.contains("version") || certificate["version"] != certificate_version) {
      throw InputError(path_, 0,
                       fmt::format("this fairset reads certificates of version {}; upgrade it", certificate_version));
    }
    return certificate;
  }

  /// Looks beside the certificate first, so that a folder can be moved or sent as a whole.
  std::string locate(const std::string& folder, const std::string& input, const std::string& digest) const {
    namespace fs = std::filesystem;
    const fs::path home = fs::path(path_).parent_path();
    for (const fs::path& place : {home / folder / input, home / fs::path(input).filename(), fs::path(input)}) {
      if (!fs::exists(place)) continue;
      check_outputs({output_.path()}, {place});
      if (file_digest(place) != digest)
        throw Violation(fmt::format("the input {} has changed: its hash differs", place.string()));
      return place.native().starts_with("./") ? place.native().substr(2) : place.native();
    }
    throw InputError(path_, 0, fmt::format("its input {} is missing; put it beside the certificate", input));
  }

  std::vector<Finding> check(const Field& certificate) const {
    std::map<std::string, std::string> places;
    for (const Field& input : certificate["inputs"].list()) {
      places[input["path"].text()] = locate(certificate["folder"].text(), input["path"].text(), input["sha256"].text());
    }
    const auto place_of = [&](const std::string& path) {
      // A sheet may follow the file's name, as in book.xlsx#Students.
      const std::string file = places.contains(path) ? path : path.substr(0, path.rfind('#'));
      if (!path.empty() && !places.contains(file))
        throw Violation(fmt::format("the options name {}, which has no hash", path));
      return places[file] + path.substr(file.size());
    };
    Settings options;
    const Field listed = certificate["options"];
    for (const auto& option : listed.json().items()) {
      for (const Field& value : listed[option.key()].list()) options[option.key()].push_back(value.text());
    }
    const Checker checker{certificate, output_,
                          [&](const auto& declare) { apply_settings(options, declare, place_of); }};

    const std::string command = certificate["command"].text();
    if (command == "match") return {judge(recheck_match(checker))};
    if (command == "solve") return {judge(recheck_solve(checker))};
    if (command == "run") return {judge(recheck_run(checker, plugins_))};
    if (command != "rank") throw Violation("the command " + command + " writes no certificates");
    std::vector<Finding> findings;
    for (const Recount& found : recheck_rank(checker)) {
      Finding& finding = findings.emplace_back(judge(found));
      if (const auto query = found.claim.find("query")) {
        finding.text = fmt::format("Query {}:\n{}", query->text(), finding.text);
        finding.json["query"] = query->text();
      }
    }
    return findings;
  }

  ExitCode accept(const std::vector<Finding>& findings) const {
    std::string text = "Valid. The inputs are unchanged.\n";
    nlohmann::ordered_json json{{"version", 1}, {"valid", true}, {"results", nlohmann::ordered_json::array()}};
    for (const Finding& finding : findings) {
      text += finding.text + "\n";
      json["results"].push_back(finding.json);
    }
    output_.json() ? output_.write(json) : output_.write(text);
    return answered;
  }

  ExitCode reject(const std::string& cause) const {
    const nlohmann::ordered_json json{{"version", 1}, {"valid", false}, {"cause", cause}};
    output_.json() ? output_.write(json) : output_.write("Not valid: " + cause + ".\n");
    return violation_found;
  }

  std::string path_;
  std::vector<std::string> plugins_;
  OutputFlags output_;
};

}  // namespace

std::unique_ptr<Command> verify_command() { return std::make_unique<VerifyCommand>(); }

}  // namespace fairset::cli
