#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>

#include "cli/commands/commands.hpp"
#include "cli/match_input.hpp"
#include "cli/output/running_search.hpp"
#include "core/src/support/random.hpp"
#include "core/src/support/stop.hpp"
#include "formats/src/table/csv_writer.hpp"
#include "reductions/src/online/replay.hpp"

namespace fairset::cli {
namespace {

using namespace online;
using Json = nlohmann::ordered_json;
using Order = std::vector<std::uint32_t>;

/// What one policy got in each order.
struct Trial {
  Allocator fresh;
  std::vector<double> objectives = {};
};

Json describe_trial(const Trial& trial, double bound, const Guarantees& guarantees) {
  const auto ratio = [&](double objective) { return bound > 0 ? objective / bound : 1; };
  const auto or_null = [](std::optional<double> share) { return share ? Json(*share) : Json(); };
  const std::vector<double>& objectives = trial.objectives;
  const double mean = std::accumulate(objectives.begin(), objectives.end(), 0.0) / objectives.size();
  const Policy policy = trial.fresh.policy();
  const auto any_order = policy == Policy::prices ? std::nullopt : guarantees.any_order;
  return {{"policy", to_string(policy)},
          {"objective", mean},
          {"ratio", ratio(mean)},
          {"worst_ratio", ratio(std::ranges::min(objectives))},
          {"best_ratio", ratio(std::ranges::max(objectives))},
          {"guarantee", or_null(any_order)},
          {"mean_guarantee", or_null(policy == Policy::ranking ? guarantees.random_order : any_order)}};
}

std::string to_csv(const Json& policies) {
  CsvWriter csv(true);
  for (const auto& member : policies.front().items()) csv.cell(member.key());
  csv.end_row();
  for (const Json& policy : policies) {
    for (const auto& member : policy.items()) {
      const Json& value = member.value();
      const int digits = member.key() == "objective" ? 10 : 4;
      csv.cell(value.is_number() ? fmt::format("{:.{}g}", value.get<double>(), digits)
               : value.is_null() ? ""
                                 : value.get<std::string>());
    }
    csv.end_row();
  }
  return csv.text();
}

class SimulateCommand : public Command {
 public:
  About about() const override {
    return {"simulate", "Replay a matching instance online, and compare each policy with the offline bound",
            "fairset simulate choices.csv --items students.csv --platforms courses.csv --quotas quotas.csv --runs 20"};
  }

  void declare(Flags& flags) override {
    input_.declare(flags);
    flags.section("Simulation");
    flags.list("--policy", "NAME", policies_, "greedy, ranking or prices; may be repeated (default: all that can run)");
    flags.text("--prices", "FILE", prices_, "What match --usage wrote for an earlier, similar instance");
    flags.count("--expect", expected_items_, 1, UINT32_MAX, "How many items prices expects (default: as many as then)");
    flags.list("--order", "ORDER", orders_, "random (the default), input, or a file of item ids; may be repeated");
    flags.count("--runs", runs_, 1, 1'000'000, "How many random orders to draw from --seed (default 10)");
    flags.text("--arrivals", "FILE", arrivals_, "Write the first order as input for 'fairset online'");
    search_.declare(flags, "for the offline bound: auto, flow, exact or prices");
    output_.declare(flags, OutputFlags::Csv::no);
  }

  ExitCode run() override {
    check_usage();
    const MatchRequest request = input_.read(output_);
    std::vector<std::string> warnings;
    matching::Problem problem = matching::read_problem(request, warnings);
    if (drop_minimums(problem)) {
      warnings.emplace_back("a minimum cannot be promised online, so minimums are ignored, in the offline bound too");
    }
    const Replay replay(request, problem);
    std::vector<Trial> trials = prepare_trials(replay, warnings);
    std::string arrivals;
    for_each_order(replay, problem.size(matching::item_side), warnings, [&](const Order& order) {
      if (!arrivals_.empty() && trials.front().objectives.empty()) arrivals = replay.json_lines(order);
      for (Trial& trial : trials) trial.objectives.push_back(replay.run(trial.fresh, order));
    });
    output_.warn(warnings);

    std::optional<RunningSearch> search(std::in_place, search_, output_.quiet());
    const Stop stop(search->options());
    const matching::Model model(problem, search->options().seed);
    const Result offline = model.solve(stop.for_the_rest(search->options()));
    search.reset();

    report(trials, offline, find_guarantees(model));
    if (!arrivals_.empty()) write_file(arrivals_, arrivals);
    return answered;
  }

 private:
  void check_usage() {
    matching::check_algorithm(search_.options().algorithm);
    if (orders_.empty()) orders_ = {"random"};
    if (policies_.empty()) {
      policies_ = {"greedy", "ranking"};
      if (!prices_.empty()) policies_.emplace_back("prices");
    }
    for (const std::string& policy : policies_) find_policy(policy, !prices_.empty());
    std::vector<std::string> inputs = input_.paths();
    inputs.push_back(prices_);
    inputs.insert(inputs.end(), orders_.begin(), orders_.end());
    check_outputs({output_.path(), arrivals_}, inputs);
  }

  static bool drop_minimums(matching::Problem& problem) {
    bool had_any = false;
    for (matching::Quota& quota : problem.quotas) {
      const auto min = std::exchange(quota.range.min, std::nullopt);
      had_any = had_any || (min && min->numerator() > 0);
    }
    return had_any;
  }

  std::vector<Trial> prepare_trials(const Replay& replay, std::vector<std::string>& warnings) const {
    OnlineRequest request = replay.request();
    if (!prices_.empty()) request.prices = read_table(prices_);
    request.expected_items = expected_items_;
    std::vector<Trial> trials;
    for (const std::string& policy : policies_) {
      request.policy = policy;
      std::vector<std::string> told;
      trials.push_back({Allocator(request, told)});
      // The faults of the other files were told when the offline problem was read.
      std::ranges::copy_if(told, std::back_inserter(warnings), [&](const std::string& warning) {
        return request.prices && warning.starts_with(request.prices->name() + ':');
      });
    }
    return trials;
  }

  template <class Visit>
  void for_each_order(const Replay& replay, std::size_t items, std::vector<std::string>& warnings, Visit visit) const {
    Random random(search_.options().seed);
    for (const std::string& name : orders_) {
      Order order(items);
      std::iota(order.begin(), order.end(), 0);
      if (name == "random") {
        for (std::size_t run = 0; run < runs_; ++run) {
          random.shuffle(order);
          visit(order);
        }
      } else {
        visit(name == "input" ? order : replay.read_order(read_table(name), warnings));
      }
    }
  }

  void report(const std::vector<Trial>& trials, const Result& offline, const Guarantees& guarantees) const {
    Json policies = Json::array();
    for (const Trial& trial : trials) policies.push_back(describe_trial(trial, offline.bound, guarantees));
    const std::size_t orders = trials.front().objectives.size();
    if (output_.json()) {
      for (std::size_t index = 0; index < trials.size(); ++index) {
        policies[index]["objectives"] = trials[index].objectives;
      }
      Json json = outcome_json(offline, {});
      json.erase("solution");
      json["orders"] = orders;
      json["policies"] = std::move(policies);
      output_.write(json);
    } else {
      output_.write(to_csv(policies));
    }
    output_.say("Offline: " + describe_outcome(offline, {}));
    output_.say(fmt::format("Ratios are to the bound of {:.12g}, over {} order{}.", offline.bound, orders,
                            orders == 1 ? "" : "s"));
  }

  MatchInput input_;
  std::vector<std::string> policies_;
  std::string prices_;
  std::size_t expected_items_ = 0;
  std::vector<std::string> orders_;
  std::size_t runs_ = 10;
  std::string arrivals_;
  SearchFlags search_;
  OutputFlags output_;
};

}  // namespace

std::unique_ptr<Command> simulate_command() { return std::make_unique<SimulateCommand>(); }

}  // namespace fairset::cli
