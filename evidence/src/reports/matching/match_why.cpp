#include "evidence/src/reports/matching/match_why.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

namespace fairset::evidence {
namespace {

using namespace matching;

std::string joined(const std::vector<std::string>& names) {
  std::string text;
  for (const std::string& name : names) text += (text.empty() ? "" : ", ") + name;
  return text;
}

std::vector<std::string> platform_names(const Problem& problem, const std::vector<std::uint32_t>& platforms) {
  std::vector<std::string> names;
  names.reserve(platforms.size());
  for (const std::uint32_t platform : platforms) names.emplace_back(problem.id(platform_side, platform));
  return names;
}

std::string describe_forced(const Problem& problem, const Outcome& outcome, const Forced& forced) {
  if (forced.status == Status::unknown)
    return "No matching that gives it more was found in time; try a longer --time-limit.\n";
  if (forced.status == Status::infeasible) {
    std::string text = "No matching can give it more (proven). In conflict:\n";
    for (const std::string& rule : forced.conflict) text += "  " + rule + "\n";
    return text;
  }
  const std::string lead = fmt::format("Giving it {} ", joined(platform_names(problem, forced.platforms)));
  const double cost = outcome.objective - forced.objective;
  if (outcome.status != Status::optimal || forced.status != Status::optimal) {
    return lead + fmt::format("allows a value of {:.12g}, against {:.12g}; the true cost is from {:.6g} to {:.6g}.\n",
                              forced.objective, outcome.objective, std::max(0.0, outcome.objective - forced.bound),
                              outcome.bound - forced.objective);
  }
  if (cost <= 0) return lead + "would cost nothing: it lost a tie, which the lottery of --seed decided.\n";
  return lead + fmt::format("would cost {:.6g}: the best value would be {:.12g} (proven).\n", cost, forced.objective);
}

}  // namespace

std::string describe_why(const Solved& solved, const Why& why) {
  const Problem& problem = solved.problem;
  std::string text =
      fmt::format("{} has {}.\n", problem.id(item_side, why.item),
                  why.platforms.empty() ? "no platform" : joined(platform_names(problem, why.platforms)));
  for (const auto& [platform, reason] : why.refusals) {
    text += fmt::format("  {} is blocked: {}\n", problem.id(platform_side, platform), reason);
  }
  return text + (why.forced ? describe_forced(problem, solved.result, *why.forced) : "That is all it can take.\n");
}

nlohmann::ordered_json why_json(const Solved& solved, const Why& why) {
  const Problem& problem = solved.problem;
  nlohmann::ordered_json json{{"id", problem.id(item_side, why.item)},
                              {"platforms", platform_names(problem, why.platforms)}};
  json["blocked"] = nlohmann::ordered_json::array();
  for (const auto& [platform, reason] : why.refusals) {
    json["blocked"].push_back({{"platform", problem.id(platform_side, platform)}, {"by", reason}});
  }
  if (!why.forced) return json;
  json["status"] = to_string(why.forced->status);
  if (why.forced->status == Status::infeasible) json["conflict"] = why.forced->conflict;
  if (!why.forced->has_answer()) return json;
  json["objective"] = why.forced->objective;
  json["cost"] = solved.result.objective - why.forced->objective;
  return json;
}

}  // namespace fairset::evidence
