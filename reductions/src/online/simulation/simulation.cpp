#include "fairset/simulation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/src/support/random.hpp"
#include "core/src/support/stop.hpp"
#include "fairset/files.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/matching/solver/algorithms.hpp"
#include "reductions/src/online/simulation/replay.hpp"

namespace fairset {
namespace online {
namespace {

using Order = std::vector<std::uint32_t>;

/// What one policy got in each order.
struct Trial {
  Allocator fresh;
  std::vector<double> objectives = {};
};

bool drop_minimums(matching::Problem& problem) {
  bool had_any = false;
  for (matching::Quota& quota : problem.quotas) {
    const auto min = std::exchange(quota.range.min, std::nullopt);
    had_any = had_any || (min && min->numerator() > 0);
  }
  return had_any;
}

void refuse_what_needs_foresight(const MatchRequest& request) {
  const auto refuse = [](const char* flag, const char* cause) {
    return InputError(fmt::format("{} cannot be honoured online, as {}; leave it out, or use match", flag, cause));
  };
  if (!request.min_size.empty()) throw refuse("--min-size", "a place is given before the other items are known");
  if (request.force) throw refuse("--force", "the place may be gone when the item comes");
  if (request.keep) throw refuse("--keep", "the policies know only the weight");
  if (!request.goal.empty() && fold(request.goal) != "weight")
    throw refuse("--goal", "the policies know only the weight");
}

std::vector<std::string> policies_to_try(const SimulationRequest& request) {
  for (const std::string& policy : request.policies) find_policy(policy, request.prices.has_value());
  if (!request.policies.empty()) return request.policies;
  std::vector<std::string> policies = {"greedy", "ranking"};
  if (request.prices) policies.emplace_back("prices");
  return policies;
}

Trial prepare_trial(const SimulationRequest& simulation, const Replay& replay, const std::string& policy,
                    std::vector<std::string>& warnings) {
  OnlineRequest request = replay.request();
  request.prices = simulation.prices;
  request.expected_items = simulation.expected_items;
  request.policy = policy;
  std::vector<std::string> told;
  Trial trial{Allocator(request, told)};
  // The faults of the other files were told when the offline problem was read.
  std::ranges::copy_if(told, std::back_inserter(warnings), [&](const std::string& warning) {
    return request.prices && warning.starts_with(request.prices->name() + ':');
  });
  return trial;
}

template <class Visit>
void for_each_order(const SimulationRequest& request, const Replay& replay, std::size_t items, std::uint64_t seed,
                    std::vector<std::string>& warnings, Visit visit) {
  Random random(seed);
  for (const std::string& name : request.orders.empty() ? std::vector<std::string>{"random"} : request.orders) {
    Order order(items);
    std::iota(order.begin(), order.end(), 0);
    if (name != "random") {
      visit(name == "input" ? order : replay.read_order(read_table(name), warnings));
      continue;
    }
    for (std::size_t run = 0; run < request.runs; ++run) {
      random.shuffle(order);
      visit(order);
    }
  }
}

Simulation::Policy measure(const Trial& trial, double bound, const Guarantees& guarantees) {
  const auto ratio = [&](double objective) { return bound > 0 ? objective / bound : 1; };
  const std::vector<double>& objectives = trial.objectives;
  const double mean = std::accumulate(objectives.begin(), objectives.end(), 0.0) / objectives.size();
  const Policy policy = trial.fresh.policy();
  const auto any_order = policy == Policy::prices ? std::nullopt : guarantees.any_order;
  return {.name = to_string(policy),
          .objectives = objectives,
          .mean_objective = mean,
          .ratio = ratio(mean),
          .worst_ratio = ratio(std::ranges::min(objectives)),
          .best_ratio = ratio(std::ranges::max(objectives)),
          .guarantee = any_order,
          .mean_guarantee = policy == Policy::ranking ? guarantees.random_order : any_order};
}

}  // namespace
}  // namespace online

Simulation simulate(const SimulationRequest& request, const Options& options) {
  using namespace online;
  matching::check_algorithm(options.algorithm);
  if (request.runs == 0) throw InputError("--runs 0: give at least 1");
  const std::vector<std::string> policies = policies_to_try(request);
  refuse_what_needs_foresight(request.instance);
  Simulation simulation;
  std::vector<std::string>& warnings = simulation.warnings;
  matching::Problem problem = matching::read_problem(request.instance, warnings);
  problem.goals = {matching::Goal::weight};
  if (drop_minimums(problem)) {
    warnings.emplace_back("a minimum cannot be promised online, so minimums are ignored, in the offline bound too");
  }
  const Replay replay(request.instance, problem);
  std::vector<Trial> trials;
  trials.reserve(policies.size());
  for (const std::string& policy : policies) trials.push_back(prepare_trial(request, replay, policy, warnings));
  std::string arrivals;
  for_each_order(request, replay, problem.size(matching::item_side), options.seed, warnings, [&](const Order& order) {
    if (!request.arrivals.empty() && trials.front().objectives.empty()) arrivals = replay.json_lines(order);
    for (Trial& trial : trials) trial.objectives.push_back(replay.run(trial.fresh, order));
  });

  const Stop stop(options);
  const matching::Model model(problem, options.seed);
  static_cast<Outcome&>(simulation) = solve(model, stop.for_the_rest(options));
  const Guarantees guarantees = find_guarantees(model);
  for (const Trial& trial : trials) simulation.policies.push_back(measure(trial, simulation.bound, guarantees));
  if (!request.arrivals.empty()) write_file(request.arrivals, arrivals);
  return simulation;
}

}  // namespace fairset
