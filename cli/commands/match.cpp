#include <nlohmann/json.hpp>

#include "evidence/src/certificates/match_evidence.hpp"
#include "evidence/src/certificates/certificate.hpp"
#include "cli/commands/commands.hpp"
#include "cli/match_input.hpp"
#include "evidence/src/reports/matching/match_report.hpp"
#include "evidence/src/reports/matching/match_text.hpp"
#include "evidence/src/reports/matching/match_why.hpp"
#include "cli/output/running_search.hpp"
#include "core/src/support/stop.hpp"

namespace fairset::cli {
namespace {

using namespace matching;

class MatchCommand : public Command {
 public:
  About about() const override {
    return {
        "match", "Assign items to platforms under capacities and quotas",
        "fairset match choices.csv --items students.csv --platforms courses.csv --quotas quotas.csv --weight interest"};
  }

  void declare(Flags& flags) override {
    input_.declare(flags);
    search_.declare(flags, "auto, greedy, per-platform, flow, exact, prices, search or degree");
    output_.declare(flags);
    flags.section("Explanations");
    flags.text("--unmatched", "FILE", unmatched_path_, "List each item left short, with the quotas that blocked it");
    flags.text("--usage", "FILE", usage_path_, "List each quota with its load and price");
    flags.text("--report", "FILE.html", report_path_, "Write a page with charts");
    certificate_.declare(flags);
    flags.text("--why", "ID", why_id_, "Say what kept this item out, and what including it would cost");
  }

  ExitCode run() override {
    check_algorithm(search_.options().algorithm);
    check_outputs({output_.path(), unmatched_path_, usage_path_, report_path_, certificate_.path()}, input_.paths());
    certificate_.hash_inputs(input_.paths());
    const MatchRequest request = input_.read(output_);
    std::vector<std::string> warnings;
    const Problem problem = read_problem(request, warnings);
    output_.warn(warnings);
    std::optional<WhyUnmatched> why;
    if (!why_id_.empty()) why.emplace(problem, why_id_);

    std::optional<RunningSearch> search(std::in_place, search_, output_.quiet());
    const Stop stop(search->options());
    const Model model(problem, search->options().seed);
    Options options = stop.for_the_rest(search->options());
    if (why) options.time_limit /= 2;
    const Result result = model.solve(options);
    if (!result.has_answer()) why.reset();
    if (why) why->investigate(model, result, stop.for_the_rest(search->options()));
    search.reset();

    const std::vector<std::string> conflict = model.describe_conflict(result.conflict);
    if (output_.json()) {
      nlohmann::ordered_json json = to_json(model, result, conflict);
      if (why) json["why"] = why->json();
      output_.write(json);
    }
    if (result.has_answer()) write_tables(request, model, result);
    if (!report_path_.empty()) write_file(report_path_, match_report(request, model, result, warnings));
    if (certificate_.wanted()) {
      nlohmann::json evidence;
      evidence["prices"] = write_match_prices(model, result.prices);
      certificate_.write(*this, make_claim(to_json(model, result, conflict), std::move(evidence)));
    }
    output_.say(describe_outcome(result, conflict));
    if (result.has_answer() && !output_.quiet()) output_.say(summarise_matching(model, result));
    if (why) std::fputs(why->text().c_str(), stderr);
    return exit_code(result);
  }

 private:
  static nlohmann::ordered_json to_json(const Model& model, const Result& result,
                                        const std::vector<std::string>& conflict) {
    nlohmann::ordered_json json = outcome_json(result, conflict);
    nlohmann::ordered_json& solution = json["solution"];
    for (const std::uint32_t pair : model.pairs(result.solution)) {
      nlohmann::ordered_json& entry = solution.emplace_back();
      for (Side side : {item_side, platform_side})
        entry[noun(side)] = model.problem().id(side, model.problem().member(side, pair));
    }
    return json;
  }

  void write_tables(const MatchRequest& request, const Model& model, const Result& result) const {
    if (!output_.json()) output_.write(pairs_csv(request, model, result, output_.raw()));
    if (!unmatched_path_.empty()) write_file(unmatched_path_, unmatched_csv(model, result, output_.raw()));
    if (!usage_path_.empty()) write_file(usage_path_, usage_csv(model, result, output_.raw()));
  }

  MatchInput input_;
  SearchFlags search_;
  OutputFlags output_;
  CertificateFlag certificate_;
  std::string unmatched_path_;
  std::string usage_path_;
  std::string report_path_;
  std::string why_id_;
};

}  // namespace

std::unique_ptr<Command> match_command() { return std::make_unique<MatchCommand>(); }

}  // namespace fairset::cli
