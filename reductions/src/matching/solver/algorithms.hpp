// The methods that solve a matching.
#pragma once

#include <string>
#include <vector>

#include "reductions/src/matching/goals/foothold.hpp"

namespace fairset::matching {

/// A result on the model's hypergraph. With several goals, its bound is on the weight of the answers that are as good
/// in the goals before the weight.
struct Answer : Result {
  std::size_t proven_goals = 0;  ///< the first so many
  /// The goal in whose units the prices are, in Problem::goals; their number for the weight, if it is not one.
  std::size_t priced_goal = 0;
  std::vector<LevelPrices> level_prices = {};  ///< if the goals were solved in turn: what confirm_goals needs
};

/// What Options::algorithm takes: the engine's, and those of matchings alone.
std::vector<std::string> algorithm_names();
/// Throws InputError unless it is one of them.
void check_algorithm(const std::string& name);

Answer solve(const Model& model, const Options& options);

/// The goals, with a switch only for each platform that turns out to need one (few_switches.cpp).
Answer solve_with_few_switches(const Model& model, const Options& options);

/// The paper's algorithm that gives each platform in turn its best set of items (per_platform.cpp).
Result solve_per_platform(const Model& model, const Options& options);

/// The integer program, in which items that are alike share their variables (item_types.cpp).
Result solve_over_item_types(const Model& model, const Options& options);

}  // namespace fairset::matching
