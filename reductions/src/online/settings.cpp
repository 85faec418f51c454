// The flags of `online` and `simulate`.
#include "reductions/src/matching/settings.hpp"

#include "core/src/methods/methods.hpp"
#include "fairset/flags.hpp"
#include "fairset/online.hpp"
#include "fairset/simulation.hpp"
#include "reductions/src/registry/search_flags.hpp"

namespace fairset {
namespace {

std::vector<std::string> policy_names() { return {"greedy", "ranking", "prices"}; }

void declare_prices(Settings& settings, std::optional<Table>& prices, std::size_t& expected_items) {
  settings.table("--prices", prices, "What match --usage wrote for an earlier, similar instance", {.any = false});
  settings.count("--expect", expected_items, 1, UINT32_MAX, "How many items will come (default: as many as then)");
}

}  // namespace

void declare(Settings& settings, OnlineRequest& request) {
  settings.topic("Problem");
  settings.table("--platforms", request.platforms,
                 "Id, then attributes; without a 'capacity' column each is unlimited");
  settings.table("--quotas", request.quotas, "Columns side, owner, attribute, value and max, as for match",
                 {.no_header = false});
  settings.text("--platform-column", "COL", request.platform_column, "The platforms' ids (default: the first column)");
  settings.text("--capacity", "COL|N", request.capacity, "How many items each platform takes");
  matching::declare_splitting(settings, request.tags, request.ignore_blank);
  settings.list("--choice-attribute", "NAME", request.choice_attributes,
                "An attribute in the items' quotas that each choice brings, not the platforms' file");
  settings.topic("Policy");
  Setting& policy = settings.text("--policy", "NAME", request.policy, "How to choose (default ranking)");
  policy.aliases = {"--algorithm"};
  policy.choices = policy_names();
  declare_prices(settings, request.prices, request.expected_items);
  settings.topic("Restarting");
  settings.text("--journal", "FILE", request.journal,
                "Record each decision before answering, and go on from those recorded");
  settings.toggle("--sync", request.sync, "Wait until the disk holds each record, so that a power cut loses none");
  settings.reading_flags();
}

void declare(Settings& settings, SimulationRequest& request, Options& options) {
  constexpr std::size_t most_runs = 1'000'000;
  matching::declare_problem(settings, request.instance);
  settings.topic("Simulation");
  settings.list("--policy", "NAME", request.policies, "May be repeated (default: all that can run)").choices =
      policy_names();
  declare_prices(settings, request.prices, request.expected_items);
  settings.list("--order", "ORDER", request.orders,
                "random (the default), input, or a file of item ids; may be repeated");
  settings.count("--runs", request.runs, 1, most_runs, "How many random orders to draw from --seed (default 10)");
  settings.text("--arrivals", "FILE", request.arrivals, "Write the first order as input for 'fairset online'");
  declare_search(settings, options, engine_algorithms(), "The method for the offline bound (default auto)");
}

}  // namespace fairset
