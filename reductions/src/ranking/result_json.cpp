#include "reductions/src/ranking/result_json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <span>

namespace fairset::ranking {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::size_t most_violations_told = 40;

Json why_json(const Ranking::Why& why, const std::string& id) {
  Json json{{"id", id}, {"selected", !why.forced}, {"rank", why.rank ? Json(*why.rank) : Json()}};
  if (!why.forced) return json;
  json["status"] = to_string(why.forced->status);
  json["objective"] = why.forced->has_answer() ? Json(why.forced->objective) : Json();
  json["cost"] = why.forced->has_answer() ? Json(why.cost) : Json();
  json["leaving"] = why.leaving;
  json["conflict"] = why.conflict;
  if (!why.violations.empty()) json["violations"] = violations_json(why.violations);
  return json;
}

}  // namespace

Json violations_json(const std::vector<RankViolation>& violations) {
  Json list = Json::array();
  for (const RankViolation& violation : violations) {
    Json& entry = list.emplace_back();
    entry["rule"] = violation.rule;
    entry["group"] = violation.group;
    entry["prefix"] = violation.prefix;
    entry["count"] = violation.count;
    entry["limit"] = violation.limit;
    entry["total"] = violation.total;
    if (violation.window > 0) entry["window"] = violation.window;
    if (violation.best_effort) entry["best_effort"] = true;
  }
  return list;
}

void add_details(const Ranking& ranking, const RankRequest& request, Json& json) {
  if (!ranking.conflict.empty()) {
    json["conflict"] = ranking.conflict;
    json["conflict_prefix"] = ranking.conflict_prefix;
  }
  if (!ranking.has_answer()) return;
  if (ranking.status == Status::relaxed) {
    json["violations"] = violations_json(ranking.violations);
    json["proven"] = ranking.is_proven;
  }
  if (!ranking.limited_by.empty()) json["limited_by"] = ranking.limited_by;
  if (ranking.tied_at_cut > 0) json["tied_at_cut"] = ranking.tied_at_cut;
  json["plain_objective"] = ranking.plain_objective;
  Json groups = Json::array();
  for (const Ranking::Group& group : ranking.groups) {
    Json& entry = groups.emplace_back();
    entry["group"] = group.name;
    entry["rows"] = group.rows;
    entry["before"] = group.before;
    entry["after"] = group.after;
  }
  json["groups"] = std::move(groups);
  if (ranking.why) json["why"] = why_json(*ranking.why, request.why);
}

nlohmann::json evidence_json(const Ranking& ranking) {
  const RankPrices& prices = ranking.prices;
  auto limits = nlohmann::json::array();
  for (const RankPrices::Limit& limit : prices.limits) {
    limits.push_back({{"group", limit.group}, {"prefix", limit.prefix}, {"price", limit.price}});
    if (limit.window > 0) limits.back()["window"] = limit.window;
  }
  nlohmann::json evidence{{"positions", prices.positions}, {"limits", std::move(limits)}};
  if (ranking.has_answer() && !ranking.is_proven) evidence["proven"] = false;
  return evidence;
}

RankPrices read_prices(const Field& evidence) {
  RankPrices prices;
  for (const Field& price : evidence["positions"].list()) prices.positions.push_back(price.number());
  for (const Field& limit : evidence["limits"].list()) {
    prices.limits.push_back({limit["group"].text(), static_cast<std::size_t>(limit["prefix"].count()),
                             limit["price"].number(), static_cast<std::size_t>(limit.count("window", 0))});
  }
  return prices;
}

std::string group_label(const std::string& name) {
  std::string label = name;
  for (std::size_t at = label.find("=&"); at != std::string::npos; at = label.find("=&"))
    label.insert(at + 1, "(blank)");
  return label.ends_with('=') ? label + "(blank)" : label;
}

std::string describe_violation(const RankViolation& broken) {
  const bool is_short = broken.count < broken.limit;
  const std::string where =
      broken.window > 0
          ? fmt::format("positions {} to {}", broken.prefix - std::min(broken.window, broken.prefix) + 1, broken.prefix)
          : fmt::format("the top {}", broken.prefix);
  return fmt::format("{} has {} of {}, and {} {} ({}); over all {}, {} too {}", group_label(broken.group), broken.count,
                     where, is_short ? "needs" : "may have at most", broken.limit, broken.rule,
                     broken.window > 0 ? "windows" : "prefixes", broken.total, is_short ? "few" : "many");
}

std::string describe_violations(const std::vector<RankViolation>& violations) {
  std::size_t total = 0;
  for (const RankViolation& violation : violations) total += violation.total;
  if (total == 0) return "";
  std::string text = fmt::format("Broken rules (total violation {}):\n", total);
  for (const RankViolation& broken : std::span(violations).first(std::min(violations.size(), most_violations_told))) {
    text += fmt::format("  {}\n", describe_violation(broken));
  }
  return text + (violations.size() > most_violations_told ? "  and more, which --json lists\n" : "");
}

}  // namespace fairset::ranking
