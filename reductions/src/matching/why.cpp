#include "reductions/src/matching/why.hpp"

#include <algorithm>

#include "core/src/support/stop.hpp"
#include "core/src/weights/recount.hpp"
#include "reductions/src/matching/model/explain.hpp"
#include "reductions/src/matching/solved.hpp"

namespace fairset::matching {
namespace {

std::vector<std::uint32_t> pairs_of_item(const Problem& problem, std::vector<std::uint32_t> pairs, std::uint32_t item) {
  std::erase_if(pairs, [&](std::uint32_t pair) { return problem.member(item_side, pair) != item; });
  return pairs;
}

std::vector<std::string> platforms_of(const Problem& problem, const std::vector<std::uint32_t>& pairs) {
  std::vector<std::string> names;
  names.reserve(pairs.size());
  for (const std::uint32_t pair : pairs)
    names.emplace_back(problem.id(platform_side, problem.member(platform_side, pair)));
  return names;
}

/// Adds the demand for one more pair than `held` has, among those of a rank before `rank` unless that is 0.
void demand_more(Problem& problem, std::uint32_t item, const std::vector<std::uint32_t>& held, std::uint32_t rank) {
  const auto counts = [&](std::uint32_t pair) {
    return rank == 0 || (problem.ranks[pair] > 0 && problem.ranks[pair] < rank);
  };
  Quota demand{.side = item_side,
               .owner = item,
               .range = {Amount::count(std::ranges::count_if(held, counts) + 1)},
               .source = "--why"};
  if (rank > 0) {
    Attribute better{"rank", {"", ""}, std::vector<std::uint32_t>(problem.pair_count()), true};
    for (std::uint32_t pair = 0; pair < problem.pair_count(); ++pair) better.values[pair] = counts(pair) ? 1 : 0;
    demand.attribute = problem.attributes.size();
    demand.values = {1};
    demand.name = rank == 2 ? "1" : "1 to " + std::to_string(rank - 1);
    problem.attributes.push_back(std::move(better));
  }
  problem.quotas.push_back(std::move(demand));
}

MatchWhy::Alternative solve_again(Problem problem, const std::vector<std::uint32_t>& earlier, std::uint32_t item,
                                  Options options) {
  const Stop stop(options);
  options.algorithm = "auto";
  const Encoded encoded(std::move(problem), options.seed);
  const Answer answer = solve(encoded.model, stop.for_the_rest(options));
  MatchWhy::Alternative alternative;
  static_cast<Outcome&>(alternative) = answer;
  alternative.conflict = encoded.model.describe_conflict(answer.conflict);
  if (!answer.has_answer()) return alternative;

  const std::vector<std::uint32_t> pairs = encoded.model.pairs(answer.solution);
  alternative.platforms = platforms_of(encoded.problem, pairs_of_item(encoded.problem, pairs, item));
  Matching measured;
  measure_matching(encoded.model, answer.solution, answer.proven_goals, measured);
  alternative.goals = std::move(measured.goals);
  // Beside a penalty that both take, the difference of the two objectives would be lost.
  std::vector<double> terms;
  terms.reserve(earlier.size() + pairs.size());
  for (const std::uint32_t pair : earlier) terms.push_back(encoded.problem.weight(pair));
  for (const std::uint32_t pair : pairs) terms.push_back(-encoded.problem.weight(pair));
  alternative.cost = exact_sum(terms);
  return alternative;
}

}  // namespace

MatchWhy investigate(const Model& model, const Answer& answer, std::uint32_t item, const Options& options) {
  const Problem& problem = model.problem();
  const std::vector<std::uint32_t> pairs = model.pairs(answer.solution);
  const std::vector<std::uint32_t> held = pairs_of_item(problem, pairs, item);
  MatchWhy why{std::string(problem.id(item_side, item)), platforms_of(problem, held)};

  // An item that has all it can take may still ask for a better rank than its worst.
  const bool is_full = !held.empty() && std::ssize(held) == problem.parties[item_side].capacities[item];
  if (is_full && !problem.is_ranked) return why;
  std::uint32_t rank = 0;
  for (const std::uint32_t pair : is_full ? held : std::vector<std::uint32_t>()) {
    rank = std::max(rank, problem.ranks[pair] > 0 ? problem.ranks[pair] : problem.largest_rank + 1);
  }
  for (auto& [platform, reason] : Blockers(model, answer).refusals(item, rank)) {
    why.refusals.push_back({std::string(problem.id(platform_side, platform)), std::move(reason)});
  }
  if (is_full && (rank == 1 || why.refusals.empty())) return {why.item, why.platforms};
  Problem changed = problem;
  demand_more(changed, item, held, rank);
  why.alternative = solve_again(std::move(changed), pairs, item, options);
  return why;
}

}  // namespace fairset::matching
