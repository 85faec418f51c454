// Rules that cannot all be met become soft: each member too few or too many costs more than any ranking can gain.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "reductions/src/ranking/search/anneal.hpp"
#include "reductions/src/ranking/search/search.hpp"
#include "reductions/src/ranking/solver/check.hpp"
#include "reductions/src/ranking/solver/pairs.hpp"
#include "reductions/src/ranking/solver/solve.hpp"

namespace fairset::ranking {
namespace {

/// Soft limits cannot be nested, so each lists its pairs in full.
constexpr double most_soft_incidences = 3e7;

double total_violation(const Problem& problem, const std::vector<Item>& ranking) {
  double total = 0;
  for (const RankViolation& violation : violations(problem, ranking)) total += static_cast<double>(violation.total);
  return total;
}

void improve_by_scores(const Problem& problem, const Model& model, const Sequence& start, const Options& options,
                       const Stop& stop, Answer& answer) {
  Goal goal = goal_for(model, options);
  goal.start = start;
  const Found found = search(problem, model, goal, stop);
  answer.ranking = model.items(found.sequence);
  answer.bound = found.proven ? objective(problem, answer.ranking)
                              : model.to_objective(found.bound + model.penalty_of(found.sequence));
}

void improve_by_values(const Problem& problem, const Model& model, const Sequence& start, const Options& options,
                       const Stop& stop, Answer& answer) {
  std::vector<Pair> pairs = all_pairs(problem, model);
  answer.ranking = anneal(problem, model, pairs, start, options.seed, stop);
  answer.algorithm = "anneal";
  double incidences = 0;
  for (const Pair& pair : pairs)
    incidences += static_cast<double>(model.types[pair.type].bands.size()) * (model.top - pair.position);
  if (incidences > most_soft_incidences) return;
  const PairGraph encoded(problem, model, std::move(pairs), PairGraph::Positions::filled);
  Options whole = stop.for_subproblem(options);
  whole.gap = 0;  // the engine's gap would be a share of the penalties too
  const Result result = fairset::solve(encoded.graph, whole);
  if (!result.has_answer()) return;
  const auto penalty = [&](const std::vector<Item>& items) {
    return model.penalty * model.scale * total_violation(problem, items);
  };
  std::vector<Item> ranking = encoded.ranking(result.solution);
  if (objective(problem, ranking) - penalty(ranking) >= objective(problem, answer.ranking) - penalty(answer.ranking)) {
    answer.ranking = std::move(ranking);
    answer.algorithm = result.algorithm;
  }
  answer.bound = result.status == Status::optimal ? objective(problem, answer.ranking)
                                                  : result.bound - encoded.offset + penalty(answer.ranking);
}

}  // namespace

Answer solve_relaxed(const Problem& problem, const Options& options, const Stop& stop) {
  Model model(problem, shortlist(problem), problem.rules, problem.top, Model::Rules::soft);
  Model rules_only = model;
  rules_only.forget_scores();
  Options half = options;
  half.time_limit = stop.remaining() / 2;
  const Found least = search(problem, rules_only, {{}, options.seed, infinity, false, nullptr}, Stop(half));

  Answer answer;
  answer.status = Status::relaxed;
  answer.algorithm = "dynamic";
  answer.ranking = model.items(least.sequence);
  model.penalty = 1.01 * std::abs(plain_bound(problem) - objective(problem, answer.ranking)) / model.scale + 1e-3;
  if (problem.values.empty()) {
    improve_by_scores(problem, model, least.sequence, options, stop, answer);
  } else {
    improve_by_values(problem, model, least.sequence, options, stop, answer);
  }
  const double fewest = std::max(1.0, std::ceil(-least.bound - 1e-6));
  if (!least.proven && total_violation(problem, answer.ranking) > fewest) {
    answer.warnings.push_back(fmt::format("the total violation is not proven least; it may be as low as {}", fewest));
  }
  return finish(problem, std::move(answer));
}

}  // namespace fairset::ranking
