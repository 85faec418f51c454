#include <fmt/format.h>

#include <charconv>
#include <limits>
#include <nlohmann/json.hpp>

#include "evidence/src/certificates/match_evidence.hpp"
#include "evidence/src/certificates/recheck.hpp"
#include "fairset/flags.hpp"
#include "reductions/src/matching/figures.hpp"
#include "reductions/src/matching/reduction.hpp"

namespace fairset::evidence {
namespace {

using matching::Model;

VertexId find_pair(const Model& model, const Field& pair) {
  const matching::Problem& problem = model.problem();
  const auto find = [&](matching::Side side) { return problem.parties[side].ids.find(pair[noun(side)].text()); };
  const auto item = find(matching::item_side);
  const auto platform = find(matching::platform_side);
  const std::string named = fmt::format("the pair {}, {}", pair["item"].text(), pair["platform"].text());
  if (!item || !platform) throw Violation(named + " is not among the choices");
  if (const matching::PairRule* rule = problem.find_forbidden(*item, *platform)) {
    throw Violation(fmt::format("{} is forbidden ({})", named, rule->source));
  }
  const auto vertex = model.lottery().find_vertex(problem, *item, *platform);
  if (!vertex) throw Violation(named + " is not among the choices");
  return *vertex;
}

/// Compares the figures of the claim with the solution's, and returns how many goals it calls proven.
std::size_t check_figures(const Field& claim, const Model& model, std::span<const VertexId> solution) {
  const matching::Problem& problem = model.problem();
  const bool has_only_objective = problem.wants_only_weight() && !problem.is_ranked && problem.min_sizes.empty();
  const bool is_optimal = claim["status"].text() == "optimal";
  if (has_only_objective && !claim.find("goals")) return is_optimal ? 1 : 0;
  std::size_t proven = 0;
  for (const Field& goal : claim.list("goals")) proven += goal.flag("proven", false) ? 1 : 0;
  if (!problem.wants_only_weight() && is_optimal != (proven == problem.goals.size())) {
    throw Violation(fmt::format("the status is {}, but {} of {} goals are called proven", claim["status"].text(),
                                proven, problem.goals.size()));
  }
  Matching measured;
  measure_matching(model, solution, proven, measured);
  const nlohmann::json figures = further_keys(problem, measured);
  for (const char* key : {"goals", "profile", "cancelled"}) {
    const nlohmann::json claimed = claim.json().value(key, nlohmann::json());
    const nlohmann::json found = figures.value(key, nlohmann::json());
    if (claimed == found) continue;
    throw Violation(fmt::format("'{}' is given as {}, but the solution has {}", key, claimed.dump(), found.dump()));
  }
  return proven;
}

std::vector<matching::LevelPrices> read_level_prices(const Field& proof) {
  std::vector<matching::LevelPrices> levels;
  for (const Field& level : proof.list("levels")) {
    const std::vector<Field> edges = level["hyperedges"].list();
    const std::vector<Field> prices = level["prices"].list();
    if (edges.size() != prices.size()) level.fail("there is not one price for each hyperedge");
    matching::LevelPrices& own = levels.emplace_back();
    own.reserve(edges.size());
    for (std::size_t index = 0; index < edges.size(); ++index)
      own.emplace_back(EdgeId(edges[index].count()), prices[index].number());
  }
  return levels;
}

/// The prices are for the hypergraph in the order of the lottery that was drawn.
matching::Confirmed confirm(const Field& evidence, const Model& model, std::span<const VertexId> solution) {
  const std::optional<Field> proof = evidence.find("goals");
  if (!proof) return {.goals = 0, .weight_bound = std::numeric_limits<double>::infinity()};
  const std::string digits = (*proof)["seed"].text();
  std::uint64_t seed = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), seed);
  const Model drawn(model.problem(), seed);
  std::vector<bool> chosen(model.problem().pair_count());
  for (const std::uint32_t pair : model.pairs(solution)) chosen[pair] = true;
  std::vector<VertexId> vertices;
  for (VertexId vertex : IdRange<VertexId>(chosen.size())) {
    if (chosen[drawn.pair(vertex)]) vertices.push_back(vertex);
  }
  return confirm_goals(drawn, vertices, read_level_prices(*proof));
}

void recheck_goals(const Model& model, std::span<const VertexId> solution, Recount& found) {
  if (!has_solution(found.claim)) return;
  const std::size_t claimed = check_figures(found.claim, model, solution);
  if (!model.needs_levels()) return;
  const matching::Problem& problem = model.problem();
  const matching::Confirmed confirmed = confirm(found.claim["evidence"], model, solution);
  found.bound = std::min(found.bound, std::max(found.objective, confirmed.weight_bound));
  if (problem.wants_only_weight()) return;
  found.has_bound = false;
  Matching measured;
  measure_matching(model, solution, confirmed.goals, measured);
  for (std::size_t index = 0; index < measured.goals.size(); ++index) {
    const MatchGoal& goal = measured.goals[index];
    found.confirmed.push_back(fmt::format("the goal {} comes to {}{}.", goal.name, matching::describe_levels(goal),
                                          !goal.proven ? ""
                                          : index == 0
                                              ? ", and no answer is better in it"
                                              : ", and no answer as good in the goals before is better in it"));
    if (goal.proven || index >= claimed) continue;
    found.unconfirmed.push_back(
        fmt::format("that the goal {} is at its best, which rests on the solver's search.", goal.name));
  }
}

}  // namespace

void recheck_matching_run(const Encoding& encoding, std::span<const VertexId> solution, Recount& found) {
  if (const auto* problem = dynamic_cast<const matching::JsonMatching*>(&encoding))
    recheck_goals(problem->model(), solution, found);
}

Recount recheck_match(const Checker& checker) {
  MatchRequest request;
  Options options;
  Settings settings;
  declare(settings, request, options);
  checker.load(settings);
  const matching::Problem problem = matching::read_problem(request, checker.warnings);
  const Model model(problem, 0);

  const Field& claim = checker.certificate;
  std::vector<VertexId> solution;
  for (const Field& pair : claim["solution"].list()) solution.push_back(find_pair(model, pair));
  solution = model.with_switches(solution);
  Recount found = recount(claim, model.graph(), solution, read_match_prices(model, claim["evidence"]["prices"]),
                          [&](EdgeId edge) { return describe(problem, model.class_of(edge)); });
  recheck_goals(model, solution, found);
  return found;
}

}  // namespace fairset::evidence
