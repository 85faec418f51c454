#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "evidence/src/certificates/rank_evidence.hpp"
#include "evidence/src/certificates/recheck.hpp"
#include "evidence/src/reports/ranking/rank_output.hpp"
#include "fairset/flags.hpp"
#include "reductions/src/ranking/rules/reader.hpp"
#include "reductions/src/ranking/solver/check.hpp"

namespace fairset::evidence {
namespace {

RankPrices read_rank_prices(const Field& evidence) {
  RankPrices prices;
  for (const Field& price : evidence["positions"].list()) prices.positions.push_back(price.number());
  for (const Field& limit : evidence["limits"].list()) {
    prices.limits.push_back(
        {limit["group"].text(), static_cast<std::size_t>(limit["prefix"].count()), limit["price"].number()});
  }
  return prices;
}

std::vector<ranking::Item> read_ranking(const Field& claim, const ranking::Reader& reader,
                                        const ranking::Problem& problem) {
  std::vector<ranking::Item> items;
  for (const Field& place : claim["solution"].list()) {
    if (!place.find("row") && claim["algorithm"].text() == "greedy") {
      items.push_back(ranking::nobody);
      continue;
    }
    const std::size_t row = place["row"].count() - 1;
    items.push_back(ranking::item_of_row(problem, row));
    if (items.back() == ranking::nobody || place["rank"].count() != std::ssize(items) ||
        place["id"].text() != reader.id(row) ||
        reader.score(row).value_or(place["score"].number()) != place["score"].number()) {
      throw Violation(
          fmt::format("position {} of the solution does not agree with row {} of the input", items.size(), row + 1));
    }
  }
  if (ranking::is_well_formed(problem, items)) return items;
  throw Violation(fmt::format("the solution does not list {} different items", problem.top));
}

Recount recount_ranking(const Field& claim, const ranking::Reader& reader, const ranking::Problem& problem) {
  if (!has_solution(claim)) return {claim};
  const std::vector<ranking::Item> items = read_ranking(claim, reader, problem);
  const std::vector<RankViolation> broken = ranking::violations(problem, items);
  const bool is_relaxed = claim["status"].text() == "relaxed";
  if (!is_relaxed && !broken.empty())
    throw Violation("the solution breaks a rule: " + describe_violation(broken.front()));
  if (is_relaxed && nlohmann::json(violations_json(broken)) != claim["violations"].json()) {
    throw Violation("the rules that the solution breaks are not those that are listed");
  }
  // Prices bound only the full rankings that meet the rules.
  const bool has_holes = std::ranges::count(items, ranking::nobody) > 0;
  const double bound = is_relaxed || has_holes ? ranking::plain_bound(problem, has_holes)
                                               : ranking::price_bound(problem, read_rank_prices(claim["evidence"]));
  return {claim, ranking::objective(problem, items), bound};
}

}  // namespace

nlohmann::json write_rank_prices(const RankPrices& prices) {
  auto limits = nlohmann::json::array();
  for (const auto& [group, prefix, price] : prices.limits)
    limits.push_back({{"group", group}, {"prefix", prefix}, {"price", price}});
  return {{"positions", prices.positions}, {"limits", std::move(limits)}};
}

std::vector<Recount> recheck_rank(const Checker& checker) {
  Table table;
  std::string column;
  RankRequest request;
  Options options;
  Settings settings;
  declare(settings, table, column, request, options);
  checker.load(settings);
  const ranking::Reader reader(table, request, column);
  const std::vector<Field> claims =
      column.empty() ? std::vector{checker.certificate} : checker.certificate["queries"].list();
  if (claims.size() != reader.queries().size()) throw Violation("there is not one ranking for each query");
  std::vector<Recount> recounts;
  for (std::size_t query = 0; query < claims.size(); ++query) {
    if (claims[query].text("query", "") != reader.queries()[query])
      throw Violation("the queries are not those of the input");
    recounts.push_back(recount_ranking(claims[query], reader, reader.problem(query)));
  }
  return recounts;
}

}  // namespace fairset::evidence
