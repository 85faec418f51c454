#include "evidence/src/reports/matching/match_why.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "formats/src/text/fold.hpp"

namespace fairset::cli {
namespace {

using namespace matching;

std::string joined(const std::vector<std::string>& names) {
  std::string text;
  for (const std::string& name : names) text += (text.empty() ? "" : ", ") + name;
  return text;
}

}  // namespace

WhyUnmatched::WhyUnmatched(const Problem& problem, const std::string& id) : problem_(problem) {
  const IdIndex& ids = problem.parties[item_side].ids;
  const auto item = ids.find(id);
  if (!item) throw InputError(fmt::format("--why: there is no item {}; {}", in_quotes(id), ids.suggest(id)));
  item_ = *item;
}

void WhyUnmatched::investigate(const Model& model, const Result& result, const Options& options) {
  outcome_ = result;
  for (const std::uint32_t pair : model.pairs(result.solution)) {
    if (problem_.member(item_side, pair) == item_) platforms_.push_back(problem_.member(platform_side, pair));
  }
  const int count = static_cast<int>(platforms_.size());
  if (count > 0 && count == problem_.parties[item_side].capacities[item_]) return;
  refusals_ = Blockers(model, result).refusals(item_);
  forced_ = force_item(problem_, item_, count + 1, options);
}

std::vector<std::string> WhyUnmatched::names(const std::vector<std::uint32_t>& platforms) const {
  std::vector<std::string> names;
  names.reserve(platforms.size());
  for (const std::uint32_t platform : platforms) names.emplace_back(problem_.id(platform_side, platform));
  return names;
}

std::string WhyUnmatched::describe_forced(const Forced& forced) const {
  if (forced.status == Status::unknown)
    return "No matching that gives it more was found in time; try a longer --time-limit.\n";
  if (forced.status == Status::infeasible) {
    std::string text = "No matching can give it more (proven). In conflict:\n";
    for (const std::string& rule : forced.conflict) text += "  " + rule + "\n";
    return text;
  }
  const std::string lead = fmt::format("Giving it {} ", joined(names(forced.platforms)));
  const double cost = outcome_.objective - forced.objective;
  if (outcome_.status != Status::optimal || forced.status != Status::optimal) {
    return lead + fmt::format("allows a value of {:.12g}, against {:.12g}; the true cost is from {:.6g} to {:.6g}.\n",
                              forced.objective, outcome_.objective, std::max(0.0, outcome_.objective - forced.bound),
                              outcome_.bound - forced.objective);
  }
  if (cost <= 0) return lead + "would cost nothing: it lost a tie, which the lottery of --seed decided.\n";
  return lead + fmt::format("would cost {:.6g}: the best value would be {:.12g} (proven).\n", cost, forced.objective);
}

std::string WhyUnmatched::text() const {
  std::string text = fmt::format("{} has {}.\n", problem_.id(item_side, item_),
                                 platforms_.empty() ? "no platform" : joined(names(platforms_)));
  for (const auto& [platform, reason] : refusals_) {
    text += fmt::format("  {} is blocked: {}\n", problem_.id(platform_side, platform), reason);
  }
  return text + (forced_ ? describe_forced(*forced_) : "That is all it can take.\n");
}

nlohmann::ordered_json WhyUnmatched::json() const {
  nlohmann::ordered_json json{{"id", problem_.id(item_side, item_)}, {"platforms", names(platforms_)}};
  json["blocked"] = nlohmann::ordered_json::array();
  for (const auto& [platform, reason] : refusals_) {
    json["blocked"].push_back({{"platform", problem_.id(platform_side, platform)}, {"by", reason}});
  }
  if (!forced_) return json;
  json["status"] = to_string(forced_->status);
  if (forced_->status == Status::infeasible) json["conflict"] = forced_->conflict;
  if (!forced_->has_answer()) return json;
  json["objective"] = forced_->objective;
  json["cost"] = outcome_.objective - forced_->objective;
  return json;
}

}  // namespace fairset::cli
