#include "reductions/src/matching/solver/algorithms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/src/methods/methods.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/matching/goals/climb.hpp"

namespace fairset::matching {
namespace {

/// An algorithm that a matching does not just hand to the engine, for each goal in turn.
struct AlgorithmEntry {
  std::string_view name;
  Result (*solve)(const Model&, const Options&) = nullptr;  ///< for the weight alone; null for the engine's
  bool knows_goals = false;
};

constexpr std::array algorithm_table{
    AlgorithmEntry{"greedy"},
    AlgorithmEntry{"degree"},
    AlgorithmEntry{"exact", solve_over_item_types, true},
    AlgorithmEntry{"per-platform", solve_per_platform},
};

AlgorithmEntry find_algorithm(const std::string& name) {
  const auto* const entry = std::ranges::find(algorithm_table, name, &AlgorithmEntry::name);
  return entry != algorithm_table.end() ? *entry : AlgorithmEntry{"", nullptr, true};
}

}  // namespace

std::vector<std::string> algorithm_names() {
  std::vector<std::string> names = engine_algorithms();
  for (const AlgorithmEntry& entry : algorithm_table) {
    if (std::ranges::count(names, entry.name) == 0) names.emplace_back(entry.name);
  }
  return names;
}

void check_algorithm(const std::string& name) {
  const std::vector<std::string> known = algorithm_names();
  if (std::ranges::count(known, name) > 0) return;
  throw InputError(fmt::format("there is no algorithm {}; {}", in_quotes(name), did_you_mean(name, known)));
}

Answer solve(const Model& model, const Options& options) {
  check_algorithm(options.algorithm);
  const Problem& problem = model.problem();
  const AlgorithmEntry algorithm = find_algorithm(options.algorithm);
  const bool has_switches = !model.switches().empty();
  if (has_switches && (!algorithm.knows_goals || options.algorithm == "flow")) {
    throw InputError(fmt::format("the {} algorithm cannot honour --min-size; use auto", options.algorithm));
  }
  if (!problem.wants_only_weight() && !algorithm.knows_goals) {
    throw InputError(
        fmt::format("the {} algorithm knows only the total weight; use auto, or add --goal weight", options.algorithm));
  }
  if (model.needs_levels()) {
    fairset::solve(Hypergraph(), options);  // checks the options
    return has_switches && is_large_allocation(model, options) ? solve_with_few_switches(model, options)
                                                               : climb_goals(model, options);
  }
  Answer answer{algorithm.solve != nullptr ? algorithm.solve(model, options) : fairset::solve(model.graph(), options)};
  answer.proven_goals = answer.status == Status::optimal ? 1 : 0;
  return answer;
}

}  // namespace fairset::matching
