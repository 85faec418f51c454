#include "reductions/src/matching/figures.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "core/src/weights/penalties.hpp"

namespace fairset::matching {

nlohmann::ordered_json goals_json(const std::vector<MatchGoal>& goals) {
  auto list = nlohmann::ordered_json::array();
  for (const MatchGoal& goal : goals) {
    auto levels = nlohmann::ordered_json::array();
    for (const double level : goal.levels) {
      if (goal.name == name_of(Goal::weight)) {
        levels.push_back(level);
      } else {
        levels.push_back(static_cast<std::int64_t>(level));
      }
    }
    list.push_back({{"name", goal.name}, {"value", levels.front()}, {"proven", goal.proven}, {"levels", levels}});
  }
  return list;
}

nlohmann::ordered_json further_keys(const Problem& problem, const Matching& matching) {
  auto json = nlohmann::ordered_json::object();
  if (!matching.shortage.empty()) json["shortage"] = matching.shortage;
  if (matching.goals.empty()) return json;
  json["goals"] = goals_json(matching.goals);
  if (problem.is_ranked) json["profile"] = matching.profile;
  if (!problem.min_sizes.empty()) json["cancelled"] = matching.cancelled;
  return json;
}

nlohmann::json proof_json(const Solved& solved) {
  if (!solved.model.needs_levels()) return nullptr;
  auto levels = nlohmann::json::array();
  for (const LevelPrices& level : solved.answer.level_prices) {
    nlohmann::json::array_t edges;
    nlohmann::json::array_t prices;
    for (const auto& [edge, price] : level) {
      edges.emplace_back(std::uint32_t{edge});
      prices.emplace_back(price);
    }
    levels.push_back({{"hyperedges", std::move(edges)}, {"prices", std::move(prices)}});
  }
  return {{"seed", std::to_string(solved.seed)}, {"levels", std::move(levels)}};
}

std::string describe_levels(const MatchGoal& goal) {
  constexpr std::size_t most_shown = 12;
  const auto shown = std::span(goal.levels).first(std::min(most_shown, goal.levels.size()));
  return fmt::format("{:.12g}{}", fmt::join(shown, ", "), goal.levels.size() > most_shown ? ", …" : "");
}

std::string describe_goals(const Problem& problem, const Matching& matching) {
  if (!matching.has_answer()) return "";
  std::string text;
  for (std::size_t index = 0; index < matching.goals.size() && !problem.wants_only_weight(); ++index) {
    const MatchGoal& goal = matching.goals[index];
    text += fmt::format("Goal {}, {}: {} ({}).\n", index + 1, purpose_of(problem.goals[index]), describe_levels(goal),
                        goal.proven ? "proven" : "not proven");
  }
  std::vector<double> chosen;
  chosen.reserve(matching.solution.size());
  for (const MatchedPair& pair : matching.solution) chosen.push_back(pair.weight);
  std::string penalty = penalty_note(problem.weights, chosen, matching.status);
  if (!penalty.empty() && !penalty.ends_with('\n')) penalty += '\n';
  return text + penalty;
}

}  // namespace fairset::matching
