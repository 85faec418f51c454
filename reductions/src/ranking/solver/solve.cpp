#include "reductions/src/ranking/solver/solve.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/ranking/search/in_turn.hpp"
#include "reductions/src/ranking/solver/attainable.hpp"
#include "reductions/src/ranking/solver/check.hpp"
#include "reductions/src/ranking/solver/optimum.hpp"
#include "reductions/src/ranking/solver/pairs.hpp"

namespace fairset::ranking {
namespace {

void check_greedy(const Problem& problem) {
  if (problem.objective != Objective::sum) {
    throw InputError("the greedy algorithm only maximises the sum; use --algorithm auto with this --objective");
  }
  for (const Rule& rule : problem.rules) {
    if (!rule.is_best_effort && (!rule.is_minimum || rule.limit(rule.last) == 0)) continue;
    throw InputError(fmt::format("the greedy algorithm cannot honour {} ({}); use --algorithm auto",
                                 rule.is_best_effort ? "best-effort rules" : "minimums", rule.text));
  }
}

Answer solve_greedily(const Problem& problem, Options options) {
  check_greedy(problem);
  const Model model(problem, shortlist(problem), problem.rules, problem.top);
  const PairGraph encoded(problem, model, all_pairs(problem, model), PairGraph::Positions::may_stay_empty);
  options.progress = nullptr;
  Answer answer;
  answer.status = Status::feasible;
  answer.algorithm = "greedy";
  answer.ranking = encoded.ranking(fairset::solve(encoded.graph, options).solution);
  if (const auto empty = std::ranges::count(answer.ranking, nobody); empty > 0) {
    answer.warnings.push_back(
        fmt::format("greedy left {} of the {} positions empty; --algorithm auto fills them all if that is possible",
                    empty, model.top));
  }
  if (encoded.raised) return answer;
  // Laminar families: the items, the positions, each band of prefixes, and a band of windows at each of its offsets.
  int families = 2;
  for (const Type& type : model.types) {
    int own = 1;
    for (std::uint32_t band : type.bands) own += std::clamp(model.bands[band].window, 1, model.top);
    families = std::max(families, own);
  }
  answer.guarantee = 1.0 / families;
  answer.bound = objective(problem, answer.ranking) * families;
  return answer;
}

Answer solve_in_turn(const Problem& problem, const Attainable& attainable, const Options& options, const Stop& stop) {
  Turns turns = fill_in_turn(problem, attainable.model, attainable.known, options, stop);
  Answer answer;
  answer.algorithm = problem.objective == Objective::call ? "call" : "merit";
  answer.ranking = std::move(turns.ranking);
  if (answer.ranking.empty()) {
    answer.status = turns.proven ? Status::infeasible : Status::unknown;
  } else if (turns.proven) {
    answer.status = Status::optimal;
  } else {
    answer.status = Status::feasible;
    answer.warnings.emplace_back("not every position is proven to hold the right row; raise --time-limit");
  }
  return answer;
}

Answer solve_attainable(const Problem& problem, Attainable& attainable, const Options& options, const Stop& stop) {
  if (problem.objective != Objective::sum) return solve_in_turn(problem, attainable, options, stop);
  Model& model = attainable.model;
  if (options.algorithm == "exact") return best_by_pairs(problem, model, attainable.known, options, stop);
  if (!problem.values.empty()) return best_by_values(problem, model, attainable.known, options, stop);
  return best_by_scores(problem, model, attainable.known, attainable.doubt == 0, options, stop);
}

Answer solve_least_broken(const Problem& problem, bool relax, const Options& options, const Stop& stop) {
  Attainable attainable = find_attainable(problem, relax, options, stop);
  Answer answer;
  if (attainable.status == Status::infeasible || attainable.status == Status::unknown) {
    answer.status = attainable.status;
    answer.algorithm = "dynamic";
    return finish(problem, std::move(answer));
  }
  answer = solve_attainable(problem, attainable, options, stop);
  if (attainable.doubt > 0 && answer.has_answer()) {
    const Model& model = attainable.model;
    const std::int64_t saved = model.violation(attainable.known) - model.violation(model.types_of(answer.ranking));
    std::int64_t total = 0;
    for (const RankViolation& violation : violations(problem, answer.ranking)) {
      total += static_cast<std::int64_t>(violation.total);
    }
    if (saved < attainable.doubt) {
      answer.warnings.push_back(fmt::format("the total violation is not proven least; it may be as low as {}",
                                            std::max<std::int64_t>(relax ? 1 : 0, total + saved - attainable.doubt)));
    }
  }
  return finish(problem, std::move(answer), relax);
}

}  // namespace

void check_options(const Options& options) {
  if (options.algorithm != "auto" && options.algorithm != "greedy" && options.algorithm != "exact") {
    throw InputError(
        fmt::format("there is no ranking algorithm {}; use auto, greedy or exact", in_quotes(options.algorithm)));
  }
  if (!(options.time_limit >= 0)) throw InputError("the time limit must be 0 or more seconds");
  if (!(options.gap >= 0 && options.gap <= 1)) throw InputError("the gap limit must be from 0 to 1");
}

Answer solve(const Problem& problem, const Options& options, const Stop& stop) {
  if (options.algorithm == "greedy") return finish(problem, solve_greedily(problem, options));
  return solve_least_broken(problem, false, options, stop);
}

Answer solve_relaxed(const Problem& problem, const Options& options, const Stop& stop) {
  Options own = options;
  if (problem.values.empty() || own.algorithm == "greedy") own.algorithm = "auto";
  return solve_least_broken(problem, true, own, stop);
}

}  // namespace fairset::ranking
