#include "reductions/src/ranking/solver/solve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/ranking/search/anneal.hpp"
#include "reductions/src/ranking/search/search.hpp"
#include "reductions/src/ranking/search/tidy.hpp"
#include "reductions/src/ranking/solver/check.hpp"
#include "reductions/src/ranking/solver/pairs.hpp"

namespace fairset::ranking {
namespace {

/// Past this many pairs the engine would not finish where the fast method could not.
constexpr std::size_t most_fallback_pairs = 300'000;

RankPrices to_evidence(const Problem& problem, const Model& model, const BandTable& prices) {
  RankPrices evidence;
  evidence.positions.resize(model.top);
  double charge = 0;
  for (int at = model.top - 1; at >= 0 && !prices.empty(); --at) {
    charge += prices[0][at];
    evidence.positions[at] = charge * model.scale + model.shift * model.weights[at];
  }
  for (std::size_t band = 1; band < prices.size(); ++band) {
    for (std::size_t at = 0; at < prices[band].size(); ++at) {
      if (prices[band][at] == 0) continue;
      evidence.limits.push_back({problem.groups[model.bands[band].group].name, at + 1, prices[band][at] * model.scale});
    }
  }
  return prices.empty() ? RankPrices() : evidence;
}

Answer to_answer(const Problem& problem, const Model& model, const Found& found) {
  Answer answer;
  answer.algorithm = found.sequence == model.sorted && found.proven ? "sort" : "dynamic";
  answer.bound = model.to_objective(found.bound);
  if (found.sequence.empty()) {
    answer.status = found.proven ? Status::infeasible : Status::unknown;
    return answer;
  }
  answer.status = found.proven ? Status::optimal : Status::feasible;
  answer.ranking = model.items(found.sequence);
  answer.prices = to_evidence(problem, model, found.prices);
  return answer;
}

/// The same ranking or a better one, with ties in the order of the input.
std::vector<Item> tidied(const Problem& problem, const Model& model, const std::vector<Item>& ranking,
                         const Stop& stop) {
  std::unordered_map<Item, std::uint32_t> type_of;
  for (std::uint32_t type = 0; type < model.types.size(); ++type) {
    for (Item item : model.types[type].items) type_of[item] = type;
  }
  Sequence sequence;
  for (Item item : ranking) sequence.push_back(type_of.at(item));
  tidy(problem, model, sequence, stop);
  return model.items(sequence);
}

Answer solve_pairs(const Problem& problem, const Model& model, std::vector<Pair> pairs, Options options,
                   const Stop& stop) {
  const PairGraph encoded(problem, model, std::move(pairs), PairGraph::Positions::filled);
  options.time_limit = stop.remaining();
  const Result result = fairset::solve(encoded.graph, options);
  Answer answer;
  static_cast<Outcome&>(answer) = result;
  if (!result.has_answer()) return answer;
  answer.ranking = encoded.ranking(result.solution);
  if (problem.values.empty()) answer.ranking = tidied(problem, model, answer.ranking, stop);
  if (result.prices.empty()) return answer;
  answer.prices.positions.assign(result.prices.begin(), result.prices.begin() + model.top);
  for (std::size_t index = 0; index < encoded.prefixes.size(); ++index) {
    const auto [band, length] = encoded.prefixes[index];
    const double price = result.prices[model.top + index];
    if (price == 0) continue;
    answer.prices.limits.push_back({problem.groups[model.bands[band].group].name, std::size_t(length), price});
  }
  return answer;
}

/// Lets the engine go on from an unproven answer, over the pairs that the prices do not rule out. Nothing if there
/// are too many of them.
std::optional<Answer> fall_back(const Problem& problem, const Model& model, const Found& found, Options options,
                                const Stop& stop) {
  Answer answer = to_answer(problem, model, found);
  const Pricing pricing(model, found.prices);
  const double budget = (pricing.bound - found.value) * (1 + 1e-9) + 4 * pricing.noise;
  Offers offers;
  std::optional<std::uint32_t> offered;
  std::vector<double> best;
  auto pairs = list_pairs(problem, model, most_fallback_pairs, [&](std::uint32_t type, int rank, int position) {
    const std::vector<double>& scores = model.types[type].scores;
    if (offered != type) {
      offered = type;
      offers.assign(model, pricing.charges, model.types[type]);
      best.clear();
      for (double score : scores) best.push_back(offers.profit(score, offers.best_position(score, 0)));
    }
    return best[rank] - offers.profit(scores[rank], position) <= budget;
  });
  if (!pairs) return std::nullopt;
  options.algorithm = "exact";
  options.progress = nullptr;
  Answer other = solve_pairs(problem, model, std::move(*pairs), options, stop);
  if (!answer.has_answer()) return other;
  if (other.status == Status::infeasible) return answer;
  if (other.has_answer() && objective(problem, other.ranking) > objective(problem, answer.ranking)) {
    answer.ranking = std::move(other.ranking);
  }
  answer.bound = std::min(answer.bound, other.bound);
  answer.algorithm = "dynamic+exact";
  if (other.status == Status::optimal) answer.status = Status::optimal;
  return answer;
}

Answer solve_by_scores(const Problem& problem, const Model& model, const Options& options, const Stop& stop) {
  Goal goal = goal_for(model, options);
  const double pairs_to_scan = std::pow(model.top, 2) * static_cast<double>(model.types.size());
  goal.ends_when_stalled = pairs_to_scan <= 1e8;
  const Found found = search(problem, model, goal, stop);
  if (found.proven || stop.reached() || goal.is_enough(found) || !goal.ends_when_stalled) {
    return to_answer(problem, model, found);
  }
  if (auto answer = fall_back(problem, model, found, options, stop)) return std::move(*answer);
  goal.start = found.sequence;
  goal.ends_when_stalled = false;
  const Found further = search(problem, model, goal, stop);
  return to_answer(problem, model, further.bound - further.value > found.bound - found.value ? found : further);
}

/// The fast method, on the items' mean values, settles most questions of feasibility. Its answer, annealed, is kept
/// in reserve.
Answer solve_by_values(const Problem& problem, const Model& model, const Options& options, const Stop& stop) {
  std::vector<Pair> pairs = all_pairs(problem, model);
  const Found found = search(problem, model, {{}, options.seed, 1e7, false, nullptr}, stop);
  if (found.proven && found.sequence.empty()) return to_answer(problem, model, found);
  std::vector<Item> reserve;
  if (!found.sequence.empty()) reserve = anneal(problem, model, pairs, found.sequence, options.seed, stop);
  Answer answer = solve_pairs(problem, model, std::move(pairs), options, stop);
  if (reserve.empty() || answer.status == Status::optimal) return answer;
  if (answer.has_answer() && objective(problem, answer.ranking) >= objective(problem, reserve)) return answer;
  if (answer.status == Status::infeasible) answer.bound = infinity;
  answer.status = Status::feasible;
  answer.algorithm = "anneal";
  answer.ranking = std::move(reserve);
  return answer;
}

Answer solve_greedily(const Problem& problem, const Model& model, Options options) {
  for (const Rule& rule : problem.rules) {
    if (!rule.is_minimum || rule.limit(rule.last) == 0) continue;
    throw InputError(fmt::format("the greedy algorithm cannot honour minimums ({}); use --algorithm auto", rule.text));
  }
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
  std::size_t families = 2;  // the items, the positions, and each band of a type other than band 0
  for (const Type& type : model.types) families = std::max(families, type.bands.size() + 1);
  answer.guarantee = 1 / static_cast<double>(families);
  answer.bound = objective(problem, answer.ranking) * static_cast<double>(families);
  return answer;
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
  const Model model(problem, shortlist(problem), problem.rules, problem.top);
  if (options.algorithm == "greedy") return finish(problem, solve_greedily(problem, model, options));
  if (options.algorithm == "exact") {
    return finish(problem, solve_pairs(problem, model, all_pairs(problem, model), options, stop));
  }
  return finish(problem, (problem.values.empty() ? solve_by_scores : solve_by_values)(problem, model, options, stop));
}

}  // namespace fairset::ranking
