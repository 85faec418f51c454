#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <nlohmann/json.hpp>
#include <system_error>

#include "cli/commands/commands.hpp"
#include "cli/output/running_search.hpp"
#include "cli/table_flags.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/limits.hpp"
#include "formats/src/text/text_file.hpp"
#include "reductions/src/online/arrival_json.hpp"
#include "reductions/src/online/line_stream.hpp"
#include "reductions/src/online/registrar.hpp"

namespace fairset::cli {
namespace {

using namespace online;

/// Turns lines of input into lines of output.
class Responder {
 public:
  Responder(Registrar& registrar, const OutputFlags& output) : registrar_(registrar), output_(output) {}

  /// Appends the answer to the stream's present line, unless that is blank.
  void answer(LineStream& stream, std::string& out) {
    item_.id.clear();
    try {
      const std::string_view line = trim(stream.line());
      if (line.empty()) return;
      const nlohmann::json object = parse_object(line);
      unknown_keys_.clear();
      read_arrival(object, item_, unknown_keys_);
      const std::uint32_t number = registrar_.enrol(item_);
      warn_of_unknown_keys(stream.number());
      out += R"({"item": )";
      // An id that came as a number goes back as one.
      object["item"].is_string() ? write_string(item_.id, out) : void(out += item_.id);
      out += R"(, "platforms": )";
      registrar_.write_platforms(number, out);
      out += "}\n";
    } catch (const InputError& error) {
      ++errors_;
      const auto quoted = [](const nlohmann::json& text) {
        return text.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
      };
      out += fmt::format(R"({{"error": {}, "line": {})", quoted(error.what()), stream.number());
      out += item_.id.empty() ? "}\n" : fmt::format(", \"item\": {}}}\n", quoted(item_.id));
    }
  }

  void show_new_warnings() {
    while (shown_ < registrar_.warnings().size()) output_.warn({registrar_.warnings()[shown_++]});
  }

  std::size_t errors() const { return errors_; }

 private:
  void warn_of_unknown_keys(std::size_t line) {
    constexpr std::size_t most_told = 10;
    for (const std::string& key : unknown_keys_) {
      const std::size_t told = told_keys_.size();
      if (told == most_told || told_keys_.insert({key}) < told) continue;
      output_.warn(
          {fmt::format("line {}: the key {} is ignored; docs/online.md lists the keys", line, in_quotes(key))});
    }
  }

  Registrar& registrar_;
  const OutputFlags& output_;
  Arrival item_;
  std::vector<std::string> unknown_keys_;
  StringPool told_keys_;
  std::size_t shown_ = 0;
  std::size_t errors_ = 0;
};

class OnlineCommand : public Command {
 public:
  About about() const override {
    return {"online", "Assign items to platforms one by one, as they arrive",
            "fairset online --platforms courses.csv --quotas quotas.csv < arrivals.jsonl"};
  }

  void declare(Flags& flags) override {
    flags.text("arrivals", "FILE", arrivals_, "One JSON object a line (default: standard input)");
    flags.section("Problem");
    flags.text("--platforms", "FILE", platforms_, "Id, then attributes; without a 'capacity' column each is unlimited",
               Need::required);
    flags.text("--quotas", "FILE", quotas_, "Columns side, owner, attribute, value and max, as for match");
    flags.list("--choice-attribute", "NAME", choice_attributes_,
               "An attribute in the items' quotas that each choice brings, not the platforms' file");
    flags.section("Policy");
    flags.text("--policy,--algorithm", "NAME", policy_, "ranking (the default), greedy, or prices");
    flags.text("--prices", "FILE", prices_, "What match --usage wrote for an earlier, similar instance");
    flags.count("--expect", expected_items_, 1, UINT32_MAX, "How many items will come (default: as many as then)");
    flags.section("Restarting");
    flags.text("--journal", "FILE", journal_, "Record each decision before answering, and go on from those recorded");
    flags.toggle("--sync", sync_, "Wait until the disk holds each record, so that a power cut loses none");
    tables_.declare(flags);
    output_.declare(flags, OutputFlags::Csv::no);
    flags.section("Taken by every command");
    flags.list("--time-limit,--gap,--threads,--seed", "X", unused_, "No effect here, as nothing is searched or drawn");
  }

  ExitCode run() override {
    if (journal_ == "-") throw InputError("a journal must be an ordinary file; name one");
    check_outputs({output_.path().empty() ? "-" : output_.path(), journal_}, {arrivals_, platforms_, quotas_, prices_});
    LineStream stream(open_arrivals(), arrivals_ == "-" ? "standard input" : arrivals_, limits::line_bytes);
    Registrar registrar(read_request());
    Responder responder(registrar, output_);
    responder.show_new_warnings();
    if (const std::size_t known = registrar.totals().items) {
      output_.say(fmt::format("Going on from {}, which holds {} decisions.", journal_, known));
    }

    const bool is_live = !output_.json() && (output_.path().empty() || output_.path() == "-");
    std::string answers;
    while (stream.fill()) {
      while (stream.next()) responder.answer(stream, answers);
      registrar.commit();
      if (is_live) write_file("-", std::exchange(answers, {}));
      responder.show_new_warnings();
    }
    if (!is_live) output_.json() ? output_.write(to_json(registrar, answers)) : output_.write(answers);
    summarise(registrar, responder.errors());
    return answered;
  }

 private:
  /// It stays open until the program ends.
  int open_arrivals() const {
    const int descriptor = arrivals_ == "-" ? STDIN_FILENO : open(arrivals_.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) throw InputError(arrivals_, 0, "cannot be read: " + std::generic_category().message(errno));
    return descriptor;
  }

  OnlineRequest read_request() const {
    OnlineRequest request{tables_.read(platforms_, output_), std::nullopt, policy_};
    if (!quotas_.empty()) request.quotas = tables_.read_with_header(quotas_, output_);
    // The flags for reading tables describe the user's files, and this one is ours.
    if (!prices_.empty()) request.prices = read_table(prices_);
    request.expected_items = expected_items_;
    request.choice_attributes = choice_attributes_;
    request.journal = journal_;
    request.sync = sync_;
    return request;
  }

  static nlohmann::ordered_json to_json(const Registrar& registrar, std::string_view answers) {
    Outcome outcome;
    outcome.status = Status::feasible;
    outcome.objective = registrar.totals().weight;
    outcome.algorithm = to_string(registrar.policy());
    nlohmann::ordered_json json = outcome_json(outcome, {});
    for (std::uint32_t item = 0; item < registrar.totals().items; ++item) {
      for (const std::uint32_t platform : registrar.platforms(item)) {
        json["solution"].push_back({{"item", registrar.item_id(item)}, {"platform", registrar.platform_id(platform)}});
      }
    }
    json["errors"] = nlohmann::ordered_json::array();
    for (Lines lines(answers, ""); lines.next();) {
      if (lines.line().starts_with(R"({"error")"))
        json["errors"].push_back(nlohmann::ordered_json::parse(lines.line()));
    }
    return json;
  }

  void summarise(const Registrar& registrar, std::size_t errors) const {
    const Registrar::Totals& totals = registrar.totals();
    output_.say(fmt::format("Matched {} of {} items, in {} pairs of value {:.12g} (policy: {}).", totals.matched_items,
                            totals.items, totals.pairs, totals.weight, to_string(registrar.policy())));
    if (errors > 0) output_.say(fmt::format("Lines answered with an error: {}.", errors));
  }

  std::string arrivals_ = "-";
  std::string platforms_;
  std::string quotas_;
  std::vector<std::string> choice_attributes_;
  std::string policy_ = "auto";
  std::string prices_;
  std::size_t expected_items_ = 0;
  std::string journal_;
  bool sync_ = false;
  std::vector<std::string> unused_;
  TableFlags tables_;
  OutputFlags output_;
};

}  // namespace

std::unique_ptr<Command> online_command() { return std::make_unique<OnlineCommand>(); }

}  // namespace fairset::cli
