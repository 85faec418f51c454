// `fairset simulate`: replays a matching instance online, and compares each policy with the offline bound.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "fairset/matching.hpp"

#pragma GCC visibility push(default)
namespace fairset {

struct SimulationRequest {
  MatchRequest instance;
  std::vector<std::string> policies = {};  ///< greedy, ranking or prices; by default, all that can run
  std::optional<Table> prices = {};        ///< as in OnlineRequest
  std::size_t expected_items = 0;          ///< likewise
  std::vector<std::string> orders = {};    ///< random (the default), input, or the path of a table of item ids
  std::size_t runs = 10;                   ///< how many orders "random" draws from Options::seed
  std::string arrivals = {};               ///< a file to write the first order to, as input for `fairset online`
};

/// The outcome is that of the offline problem, and the ratios are to its bound.
struct Simulation : Outcome {
  struct Policy {
    std::string name;
    std::vector<double> objectives;  ///< one for each order
    double mean_objective = 0;
    double ratio = 0;  ///< of the mean
    double worst_ratio = 0;
    double best_ratio = 0;
    std::optional<double> guarantee;       ///< the ratio that theory promises in any order
    std::optional<double> mean_guarantee;  ///< and as a mean over all orders
  };
  std::vector<Policy> policies;
  std::vector<std::string> warnings;
};

/// Throws InputError.
Simulation simulate(const SimulationRequest& request, const Options& options = {});

}  // namespace fairset
#pragma GCC visibility pop
