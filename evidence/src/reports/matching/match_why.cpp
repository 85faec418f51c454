#include "evidence/src/reports/matching/match_why.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "reductions/src/matching/figures.hpp"

namespace fairset::evidence {
namespace {

/// The first goal that differs, unless that is the weight; else empty.
std::string describe_changed_goal(const Matching& matching, const MatchWhy::Alternative& other) {
  for (std::size_t index = 0; index < matching.goals.size(); ++index) {
    const MatchGoal& now = matching.goals[index];
    const MatchGoal& then = other.goals[index];
    if (now.name == name_of(matching::Goal::weight) && other.cost != 0) break;
    if (now.levels == then.levels) continue;
    return fmt::format("would change the goal {} from {} to {} ({}).\n", now.name, matching::describe_levels(now),
                       matching::describe_levels(then), now.proven && then.proven ? "proven" : "not proven");
  }
  return "";
}

std::string describe_alternative(const Matching& matching, const MatchWhy::Alternative& other) {
  if (other.status == Status::unknown)
    return "No matching that gives it more was found in time; try a longer --time-limit.\n";
  if (other.status == Status::infeasible) {
    std::string text = "No matching can give it more (proven). In conflict:\n";
    for (const std::string& rule : other.conflict) text += fmt::format("  {}\n", rule);
    return text;
  }
  const std::string lead = fmt::format("Giving it {} ", fmt::join(other.platforms, ", "));
  if (const std::string changed = describe_changed_goal(matching, other); !changed.empty()) return lead + changed;
  if (matching.status != Status::optimal || other.status != Status::optimal) {
    return lead + fmt::format("allows a value of {:.12g}, against {:.12g}; the true cost is from {:.6g} to {:.6g}.\n",
                              other.objective, matching.objective, std::max(0.0, matching.objective - other.bound),
                              matching.bound - other.objective);
  }
  if (other.cost <= 0) return lead + "would cost nothing: it lost a tie, which the lottery of --seed decided.\n";
  return lead +
         fmt::format("would cost {:.6g}: the best value would be {:.12g} (proven).\n", other.cost, other.objective);
}

}  // namespace

std::string describe_why(const Matching& matching, const MatchWhy& why) {
  std::string text = why.platforms.empty() ? fmt::format("{} has no platform.\n", why.item)
                                           : fmt::format("{} has {}.\n", why.item, fmt::join(why.platforms, ", "));
  for (const auto& [platform, reason] : why.refusals) text += fmt::format("  {} is blocked: {}\n", platform, reason);
  return text + (why.alternative ? describe_alternative(matching, *why.alternative) : "That is all it can take.\n");
}

nlohmann::ordered_json why_json(const MatchWhy& why) {
  nlohmann::ordered_json json{{"id", why.item}, {"platforms", why.platforms}};
  json["blocked"] = nlohmann::ordered_json::array();
  for (const auto& [platform, reason] : why.refusals)
    json["blocked"].push_back({{"platform", platform}, {"by", reason}});
  if (!why.alternative) return json;
  const MatchWhy::Alternative& other = *why.alternative;
  json["status"] = to_string(other.status);
  if (other.status == Status::infeasible) json["conflict"] = other.conflict;
  if (!other.has_answer()) return json;
  json["objective"] = other.objective;
  json["cost"] = other.cost;
  json["goals"] = matching::goals_json(other.goals);
  return json;
}

}  // namespace fairset::evidence
