#include "reductions/src/matching/goals/goals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/src/weights/recount.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/matching/problem.hpp"

namespace fairset::matching {
namespace {

struct GoalEntry {
  Goal goal;
  std::string_view name;
  std::string_view purpose;
  bool needs_ranks = false;
  bool is_best_when_empty = false;
};

/// In the order of the enumeration.
constexpr std::array goal_table{
    GoalEntry{Goal::placed, "placed", "the most items placed"},
    GoalEntry{Goal::weight, "weight", "the greatest total weight"},
    GoalEntry{Goal::firsts, "firsts", "the most first choices, then second choices, and so on", true},
    GoalEntry{Goal::worst, "worst", "the fewest pairs of the worst ranks", true, true},
    GoalEntry{Goal::even, "even", "the least sum of squared loads", false, true},
    GoalEntry{Goal::kept, "kept", "the most earlier pairs kept"},
};

const GoalEntry& find_goal(std::string_view name) {
  const auto* const entry = std::ranges::find(goal_table, fold(name), &GoalEntry::name);
  if (entry != goal_table.end()) return *entry;
  throw InputError(fmt::format("--goal: there is no goal {}; {}", in_quotes(name), did_you_mean(name, goal_names())));
}

std::vector<int> loads_of(const Problem& problem, Side side, std::span<const std::uint32_t> pairs) {
  std::vector<int> loads(problem.size(side));
  for (const std::uint32_t pair : pairs) ++loads[problem.member(side, pair)];
  return loads;
}

}  // namespace

std::string_view name_of(Goal goal) { return goal_table[static_cast<std::size_t>(goal)].name; }
std::string_view purpose_of(Goal goal) { return goal_table[static_cast<std::size_t>(goal)].purpose; }

std::vector<std::string> goal_names() {
  std::vector<std::string> names;
  names.reserve(goal_table.size());
  for (const GoalEntry& entry : goal_table) names.emplace_back(entry.name);
  return names;
}

std::vector<Goal> read_goals(const std::string& text, bool is_ranked, bool has_earlier,
                             std::vector<std::string>& warnings) {
  const std::string_view list = !trim(text).empty() ? std::string_view(text) : is_ranked ? "placed,weight" : "weight";
  std::vector<Goal> goals;
  const auto has = [&](Goal goal) { return std::ranges::count(goals, goal) > 0; };
  for (std::size_t start = 0, end = 0; start <= list.size(); start = end + 1) {
    end = std::min(list.find(',', start), list.size());
    const GoalEntry& entry = find_goal(trim(list.substr(start, end - start)));
    const auto refuse = [&](std::string_view cause) {
      return InputError(fmt::format("--goal: {} {}", entry.name, cause));
    };
    if (has(entry.goal)) throw refuse("stands twice; keep one");
    if (entry.needs_ranks && !is_ranked) throw refuse("needs ranked choices; add --choices or --ranks");
    if (entry.goal == Goal::kept && !has_earlier) throw refuse("needs the earlier allocation; add --keep FILE");
    if (entry.is_best_when_empty && !has(Goal::placed) && !has(Goal::weight)) {
      throw refuse(
          fmt::format("is best with nobody placed; put placed or weight before it, as in placed,{}", entry.name));
    }
    goals.push_back(entry.goal);
  }
  if (has_earlier && !has(Goal::kept)) {
    warnings.emplace_back("--keep does nothing without the goal kept; add it, as in --goal placed,kept,weight");
  }
  return goals;
}

std::vector<std::size_t> count_ranks(const Problem& problem, std::span<const std::uint32_t> pairs) {
  std::vector<std::size_t> counts(problem.largest_rank);
  for (const std::uint32_t pair : pairs) {
    if (problem.is_ranked && problem.ranks[pair] > 0) ++counts[problem.ranks[pair] - 1];
  }
  return counts;
}

std::vector<double> measure(Goal goal, const Problem& problem, std::span<const std::uint32_t> pairs) {
  std::vector<double> levels{0};
  switch (goal) {
    case Goal::placed:
      for (const int load : loads_of(problem, item_side, pairs)) {
        levels.resize(std::max<std::size_t>(levels.size(), load));
        for (int level = 0; level < load; ++level) ++levels[level];
      }
      break;
    case Goal::weight: {
      std::vector<double> weights;
      weights.reserve(pairs.size());
      for (const std::uint32_t pair : pairs) weights.push_back(problem.weight(pair));
      levels.front() = exact_sum(weights);
      break;
    }
    case Goal::firsts:
    case Goal::worst: {
      const std::vector<std::size_t> counts = count_ranks(problem, pairs);
      if (!counts.empty()) levels.assign(counts.begin(), counts.end());
      if (goal == Goal::worst) std::ranges::reverse(levels);
      break;
    }
    case Goal::even:
      for (const double load : loads_of(problem, platform_side, pairs)) levels.front() += load * load;
      break;
    case Goal::kept:
      for (const std::uint32_t pair : pairs) levels.front() += problem.kept[pair] ? 1 : 0;
      break;
  }
  return levels;
}

}  // namespace fairset::matching
