#include "reductions/src/ranking/solver/optimum.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "reductions/src/ranking/search/anneal.hpp"
#include "reductions/src/ranking/search/counts.hpp"
#include "reductions/src/ranking/search/search.hpp"
#include "reductions/src/ranking/search/tidy.hpp"
#include "reductions/src/ranking/solver/check.hpp"
#include "reductions/src/ranking/solver/pairs.hpp"
#include "reductions/src/ranking/solver/precision.hpp"
#include "reductions/src/ranking/solver/tiers.hpp"

namespace fairset::ranking {
namespace {

/// Past this many pairs the engine would not finish where the fast method could not.
constexpr std::size_t most_fallback_pairs = 300'000;
/// Types × positions², up to which the pairs are few enough to be sifted for the engine.
constexpr double most_pairs_to_sift = 1e8;
/// The steps that the search gets on mean values, before annealing takes over.
constexpr double effort_on_means = 1e7;
/// A unit of violation costs this many times what any ranking can gain, and this much more in the model's units.
constexpr double penalty_factor = 1.01;
constexpr double least_penalty = 1e-3;

RankPrices::Limit priced_limit(const Problem& problem, const Band& band, std::size_t prefix, double price) {
  return {problem.groups[band.group].name, prefix, price, static_cast<std::size_t>(band.window)};
}

RankPrices to_evidence(const Problem& problem, const Model& model, const BandTable& prices) {
  if (prices.empty()) return {};
  RankPrices evidence;
  evidence.positions.resize(model.top);
  double charge = 0;
  for (int at = model.top - 1; at >= 0; --at) {
    charge += prices[0][at];
    evidence.positions[at] = charge * model.scale + model.shift * model.weights[at];
  }
  for (std::size_t band = 1; band < prices.size(); ++band) {
    for (std::size_t at = 0; at < prices[band].size(); ++at) {
      if (prices[band][at] == 0) continue;
      evidence.limits.push_back(priced_limit(problem, model.bands[band], at + 1, prices[band][at] * model.scale));
    }
  }
  return evidence;
}

Rough to_answer(const Problem& problem, const Model& model, const Found& found) {
  Rough answer;
  answer.algorithm = found.sequence == model.sorted && found.proven ? "sort" : "dynamic";
  if (found.sequence.empty()) {
    answer.status = found.proven ? Status::infeasible : Status::unknown;
    answer.bound = safe_bound(model, found.bound);
    return answer;
  }
  answer.status = found.proven ? Status::optimal : Status::feasible;
  answer.ranking = model.items(found.sequence);
  answer.objective = objective(problem, answer.ranking);
  answer.bound = answer.objective + (found.proven ? 0 : (found.bound - found.value) * model.scale);
  answer.slack = found.slack * model.scale;
  answer.prices = to_evidence(problem, model, found.prices);
  return answer;
}

Answer solve_pairs(const Problem& problem, const Model& model, std::vector<Pair> pairs, const Sequence& known,
                   const Options& options, const Stop& stop) {
  const PairGraph encoded(problem, model, std::move(pairs), PairGraph::Positions::filled, known);
  const Result result = fairset::solve(encoded.graph, stop.for_the_rest(options));
  Answer answer;
  static_cast<Outcome&>(answer) = result;
  if (!result.has_answer()) return answer;
  answer.ranking = encoded.ranking(result.solution);
  if (problem.values.empty()) {
    Sequence sequence = model.types_of(answer.ranking);
    tidy(problem, model, sequence, stop);
    answer.ranking = model.items(sequence);
  }
  answer.objective = objective(problem, answer.ranking);
  if (result.prices.empty()) return answer;
  answer.prices.positions.assign(result.prices.begin(), result.prices.begin() + model.top);
  for (std::size_t index = 0; index < encoded.prefixes.size(); ++index) {
    const auto [band, length] = encoded.prefixes[index];
    const double price = result.prices[model.top + index];
    if (price != 0) answer.prices.limits.push_back(priced_limit(problem, model.bands[band], length, price));
  }
  return answer;
}

/// Takes from a second answer what is better.
void merge(const Problem& problem, Answer& answer, Answer other) {
  if (!answer.has_answer()) {
    other.bound = std::min(answer.bound, other.bound);
    answer = std::move(other);
    return;
  }
  if (other.status == Status::infeasible) return;
  if (other.has_answer() && gain(problem, answer.ranking, other.ranking) > 0) {
    answer.ranking = std::move(other.ranking);
    answer.objective = other.objective;
  }
  answer.bound = std::min(answer.bound, other.bound);
  if (other.status == Status::optimal) answer.status = Status::optimal;
}

/// The pairs that the prices do not rule out for a ranking as good as the one found. Nothing if they are too many.
std::optional<std::vector<Pair>> open_pairs(const Problem& problem, const Model& model, const Found& found) {
  if (found.prices.empty()) return list_pairs(problem, model, most_fallback_pairs);
  const Pricing pricing(model, found.prices);
  const double budget = (pricing.bound - found.value) * (1 + 1e-9) + 4 * pricing.noise + found.slack;
  Offers offers;
  std::optional<std::uint32_t> offered;
  std::vector<double> best;
  return list_pairs(problem, model, most_fallback_pairs, [&](std::uint32_t type, int rank, int position) {
    const std::vector<double>& scores = model.types[type].scores;
    if (offered != type) {
      offered = type;
      offers.assign(model, pricing.charges, model.types[type]);
      best.clear();
      for (double score : scores) best.push_back(offers.profit(score, offers.best_position(score, 0)));
    }
    return best[rank] - offers.profit(scores[rank], position) <= budget;
  });
}

/// Lets the engine go on from what the search has found. Returns false if there are too many pairs for it.
bool fall_back(const Problem& problem, const Model& model, const Found& found, Options options, const Stop& stop,
               Rough& answer) {
  auto pairs = open_pairs(problem, model, found);
  if (!pairs || !can_list(model, *pairs)) return false;
  options.algorithm = "exact";
  options.progress = nullptr;
  if (answer.has_answer()) {
    answer.algorithm = "dynamic+exact";
    answer.status = Status::feasible;
    answer.bound += std::exchange(answer.slack, 0);
  }
  merge(problem, answer, solve_pairs(problem, model, std::move(*pairs), found.sequence, options, stop));
  return true;
}

Answer select(const Problem& problem, const Model& model, const Sequence& known, const Options& options,
              const Stop& stop) {
  const Counted selection = select_by_counts(problem, model, known, options, stop);
  Answer answer;
  static_cast<Outcome&>(answer) = selection;
  answer.algorithm = "counts";
  answer.guarantee.reset();
  if (!selection.has_answer()) return answer;
  answer.ranking = model.items(selection.sequence);
  answer.prices = to_evidence(problem, model, selection.prices);
  return answer;
}

/// Whether a proof stands, for all that it may hide.
bool is_sound(const Problem& problem, const Model& model, const Rough& answer) {
  if (answer.slack == 0 || gain(problem, answer.ranking, model.items(model.sorted)) <= 0) return true;
  return answer.slack <= allowed_shortfall(answer.objective, objective_unit(problem, model.order));
}

/// Makes an answer no surer than its slack allows.
Answer made_safe(const Problem& problem, const Model& model, Rough answer) {
  if (answer.status == Status::optimal && is_sound(problem, model, answer)) return answer;
  if (answer.has_answer()) {
    answer.status = Status::feasible;
    answer.bound = std::nextafter(answer.bound + answer.slack, infinity);
  }
  return answer;
}

Goal goal_from(const Problem& problem, Model& model, const Sequence& known, const Options& options) {
  if (model.has_soft_bands()) {
    const double most_gain = gain(problem, model.items(known), model.items(model.sorted));
    model.penalty = penalty_factor * std::abs(most_gain) / model.scale + least_penalty;
  }
  Goal goal = goal_for(model, options);
  goal.start = known;
  return goal;
}

/// The search over positions if it is quick, and else the integer program over types.
Rough search_selection(const Problem& problem, Model& model, const Sequence& known, const Options& options,
                       const Stop& stop) {
  Goal goal = goal_from(problem, model, known, options);
  Found found;
  if (suits_the_search(model) || is_plainly_infeasible(model) || model.violation(model.sorted) == 0) {
    goal.effort = effort_before_counting;
    found = search(problem, model, goal, stop);
  }
  Rough answer = to_answer(problem, model, found);
  if (answer.status == Status::infeasible) return answer;
  answer = {made_safe(problem, model, answer)};
  if (answer.status == Status::optimal) return answer;
  if (answer.has_answer()) answer.algorithm = "counts";
  merge(problem, answer, select(problem, model, known, options, stop));
  if (answer.status != Status::unknown) return answer;
  // The time is up, but a small problem still gets its narrow pass.
  return to_answer(problem, model, search(problem, model, goal, stop));
}

}  // namespace

Rough search_by_scores(const Problem& problem, Model& model, const Sequence& known, const Options& options,
                       const Stop& stop) {
  if (is_selection(model)) return search_selection(problem, model, known, options, stop);
  Goal goal = goal_from(problem, model, known, options);
  goal.ends_when_stalled = std::pow(model.top, 2) * static_cast<double>(model.types.size()) <= most_pairs_to_sift;
  const Found found = search(problem, model, goal, stop);
  Rough answer = to_answer(problem, model, found);
  if (found.proven || stop.reached() || goal.is_enough(found) || !goal.ends_when_stalled) return answer;
  if (fall_back(problem, model, found, options, stop, answer)) return answer;
  goal.start = found.sequence;
  goal.ends_when_stalled = false;
  const Found further = search(problem, model, goal, stop);
  return further.bound - further.value > found.bound - found.value ? answer : to_answer(problem, model, further);
}

Answer best_by_scores(const Problem& problem, Model& model, const Sequence& known, bool is_least,
                      const Options& options, const Stop& stop) {
  Sequence start = known;
  std::optional<Rough> tiered = is_least ? search_by_tiers(problem, model, start, options, stop) : std::nullopt;
  Rough answer = tiered ? std::move(*tiered) : search_by_scores(problem, model, start, options, stop);
  if (answer.status != Status::optimal || is_sound(problem, model, answer)) {
    return made_safe(problem, model, std::move(answer));
  }
  // Doubles cannot tell the best rankings apart. The engine can.
  Found found;
  found.sequence = model.types_of(answer.ranking);
  fall_back(problem, model, found, options, stop, answer);
  return made_safe(problem, model, std::move(answer));
}

// The fast method, on the items' mean values, settles most questions of feasibility. Its answer, annealed, is kept in
// reserve.
Answer best_by_values(const Problem& problem, const Model& model, const Sequence& known, const Options& options,
                      const Stop& stop) {
  std::vector<Pair> pairs = all_pairs(problem, model);
  Sequence start = known;
  if (!model.has_soft_bands()) {
    const Found found = search(problem, model, {known, options.seed, effort_on_means, false, nullptr}, stop);
    if (found.proven && found.sequence.empty()) return to_answer(problem, model, found);
    start = found.sequence;
  }
  Answer reserve;
  if (!start.empty()) {
    reserve.status = Status::feasible;
    reserve.algorithm = "anneal";
    reserve.ranking = anneal(problem, model, pairs, start, options.seed, stop);
    if (!can_list(model, pairs)) return reserve;
  }
  Answer answer = solve_pairs(problem, model, std::move(pairs), known, options, stop);
  if (!reserve.has_answer() || answer.status == Status::optimal) return answer;
  if (answer.has_answer() && gain(problem, answer.ranking, reserve.ranking) <= 0) return answer;
  if (answer.status != Status::infeasible) reserve.bound = answer.bound;
  reserve.prices = std::move(answer.prices);
  return reserve;
}

Answer best_by_pairs(const Problem& problem, const Model& model, const Sequence& known, const Options& options,
                     const Stop& stop) {
  Answer answer = solve_pairs(problem, model, all_pairs(problem, model), known, options, stop);
  if (answer.status != Status::unknown || known.empty()) return answer;
  answer.status = Status::feasible;
  answer.ranking = model.items(known);
  return answer;
}

}  // namespace fairset::ranking
