#include "evidence/src/certificates/match_evidence.hpp"

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <tuple>

namespace fairset::evidence {
namespace {

using matching::Class;

/// The hyperedges of each quota and value, by ascending owner.
using RuleKey = std::tuple<std::string_view, std::size_t, std::string_view>;
using OwnedEdges = std::vector<std::pair<std::uint32_t, EdgeId>>;

RuleKey key_of(const matching::Problem& problem, const Class& of) {
  if (of.is_of_quota()) return {noun(of.side), problem.quotas[of.quota].line, attribute_and_value(problem, of).second};
  if (of.quota == Class::forced)
    return {noun(of.side), 0, problem.id(matching::platform_side, problem.forced[of.value].platform)};
  return {noun(of.side), 0, of.quota == Class::min_size ? "min-size" : ""};
}

/// The number of an owner in a quota like that of the class `like`.
std::optional<std::uint32_t> find_owner(const matching::Problem& problem, const Class& like, const std::string& name) {
  if (team_of(problem, like) == nullptr) return problem.parties[like.side].ids.find(name);
  const std::vector<matching::Team>& teams = problem.quotas[like.quota].teams;
  return std::ranges::find(teams, name, &matching::Team::name) - teams.begin();
}

std::map<RuleKey, OwnedEdges> edges_by_rule(const matching::Model& model) {
  std::map<Class, OwnedEdges> by_class;
  for (EdgeId edge : model.graph().edges()) {
    const Class& of = model.class_of(edge);
    by_class[{of.side, 0, of.quota, of.value}].emplace_back(of.owner, edge);
  }
  std::map<RuleKey, OwnedEdges> by_rule;
  for (const auto& [of, edges] : by_class) {
    OwnedEdges& all = by_rule[key_of(model.problem(), of)];
    all.insert(all.end(), edges.begin(), edges.end());
  }
  for (auto& [key, edges] : by_rule) std::ranges::sort(edges, {}, &OwnedEdges::value_type::first);
  return by_rule;
}

}  // namespace

nlohmann::json write_match_prices(const matching::Model& model, std::span<const double> prices) {
  auto groups = nlohmann::json::array();
  if (prices.empty()) return groups;
  for (const auto& [key, edges] : edges_by_rule(model)) {
    nlohmann::json::array_t owners;
    nlohmann::json::array_t amounts;
    for (const auto& [owner, edge] : edges) {
      if (prices[edge] == 0) continue;
      owners.emplace_back(owner_name(model.problem(), model.class_of(edge)));
      amounts.emplace_back(prices[edge]);
    }
    if (owners.empty()) continue;
    const auto& [side, line, value] = key;
    groups.push_back({{"side", side}, {"line", line}, {"value", value}});
    groups.back()["owners"] = std::move(owners);
    groups.back()["prices"] = std::move(amounts);
  }
  return groups;
}

std::vector<double> read_match_prices(const matching::Model& model, const Field& groups) {
  const auto by_rule = edges_by_rule(model);
  std::vector<double> prices(model.graph().edge_count());
  for (const Field& group : groups.list()) {
    const auto rule = by_rule.find({group["side"].text(), group["line"].count(), group["value"].text()});
    if (rule == by_rule.end()) continue;
    const OwnedEdges& edges = rule->second;
    const Class& like = model.class_of(edges.front().second);
    const std::vector<Field> owners = group["owners"].list();
    const std::vector<Field> amounts = group["prices"].list();
    if (owners.size() != amounts.size()) group.fail("there is not one price for each owner");
    for (std::size_t index = 0; index < owners.size(); ++index) {
      const std::uint32_t owner = find_owner(model.problem(), like, owners[index].text()).value_or(UINT32_MAX);
      const auto found = std::ranges::lower_bound(edges, owner, {}, &OwnedEdges::value_type::first);
      if (found != edges.end() && found->first == owner) prices[found->second] = amounts[index].number();
    }
  }
  return prices;
}

}  // namespace fairset::evidence
