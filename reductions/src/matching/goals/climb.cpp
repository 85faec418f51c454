#include "reductions/src/matching/goals/climb.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <stdexcept>

#include "core/src/methods/engine.hpp"
#include "core/src/methods/greedy.hpp"
#include "core/src/model/check.hpp"
#include "core/src/support/stop.hpp"
#include "reductions/src/matching/goals/foothold.hpp"
#include "reductions/src/matching/goals/level.hpp"
#include "reductions/src/matching/goals/openings.hpp"

namespace fairset::matching {
namespace {

/// The share of the time left that a level may take, unless no later one needs any; and that of a trial.
constexpr double level_time_share = 0.6;
constexpr double trial_time_share = 0.6;
/// A price below this, in units of a level's weights, is noise.
constexpr double least_telling_price = 0.05;

/// A trial climbs on a part of the face that is easy to search. It finds good answers, and proves nothing.
enum class Mode : std::uint8_t { proof, trial };

struct Step {
  bool is_proven = false;
  bool is_cut_short = false;  ///< by the clock
  std::vector<double> prices = {};
};

class Climb {
 public:
  Climb(const Model& model, const Options& options)
      : model_(model),
        options_(options),
        stop_(options),
        ladder_(model),
        is_large_(is_large_allocation(model, options)) {}

  Answer run(std::span<const VertexId> start) {
    if (!find_start()) return std::move(answer_);
    if (!start.empty()) offer(start);
    if (is_large_ && !model_.switches().empty()) try_openings();
    // A level that had only its share of the time gets more if the later ones leave any.
    for (std::optional<Foothold> from = Foothold(ladder_); from;) from = climb(std::move(*from));
    return finish();
  }

 private:
  const std::vector<Level>& levels() const { return ladder_.levels(); }
  bool is_last(const Foothold& at) const { return at.level + 1 == levels().size(); }

  Options share_of(const Stop& stop, double share) const {
    Options options = stop.for_subproblem(options_);
    options.time_limit *= share;
    return options;
  }

  bool find_start() {
    const Hypergraph& graph = model_.graph();
    std::vector<VertexId> start = heaviest_first(graph);
    if (!model_.switches().empty()) start = close_small_platforms(model_, start);
    if (!is_feasible(graph, start)) {
      Options any = stop_.for_subproblem(options_);
      any.gap = 1;
      Result first = solve(graph, any);
      if (!first.has_answer()) {
        answer_ = {std::move(first)};
        return false;
      }
      start = first.solution;
    }
    solution_ = ladder_.complete(start);
    values_ = ladder_.values(solution_);
    return true;
  }

  /// Takes the pairs of a solution if they are feasible and better.
  void offer(std::span<const VertexId> vertices) {
    if (!is_feasible(model_.graph(), model_.with_switches(vertices))) return;
    std::vector<VertexId> solution = ladder_.complete(vertices);
    std::vector<double> values = ladder_.values(solution);
    if (values <= values_) return;
    solution_ = std::move(solution);
    values_ = std::move(values);
  }

  Foothold with_switches_fixed(Foothold at) const {
    for (const Model::Switch& one : model_.switches())
      at.face.fix(one.open, std::ranges::binary_search(solution_, one.open));
    return at;
  }

  void try_openings() {
    const Stop stop(share_of(stop_, trial_time_share));
    const std::vector<VertexId> earlier = solution_;
    const std::vector<VertexId> rounded = choose_openings(ladder_, share_of(stop, level_time_share));
    // Its openings are better than greedy's, even where its pairs are not yet.
    if (is_feasible(model_.graph(), rounded)) {
      solution_ = ladder_.complete(rounded);
      values_ = ladder_.values(solution_);
    }
    run_trial(with_switches_fixed(Foothold(ladder_)), stop);
    offer(earlier);
    is_polished_ = solution_ != earlier;
  }

  void run_trial(Foothold at, const Stop& stop) {
    for (; at.level < levels().size() && !stop.reached(); ++at.level) {
      const Step step = solve_present(at, stop, Mode::trial);
      Foothold next = at;
      if (next.keep(ladder_.weights(levels()[at.level]), step.prices, values_[at.level])) {
        at = std::move(next);
      } else {
        freeze(at, step.prices);
      }
    }
    is_polished_ = true;
  }

  /// Keeps the present level by holding still whatever has a price or a profit.
  void freeze(Foothold& at, const std::vector<double>& prices) const {
    const Level& level = levels()[at.level];
    if (level.is_plain) {
      at.face.freeze(ladder_.weights(level), prices, solution_, least_telling_price);
    } else {
      at.weighed.push_back(at.level);
    }
  }

  /// Returns the foothold before the first level that is not proven, if more time may help that one.
  std::optional<Foothold> climb(Foothold at) {
    std::optional<Foothold> retry;
    for (bool is_all_proven = true; at.level < levels().size() && (is_all_proven || !stop_.reached()); ++at.level) {
      const Level& level = levels()[at.level];
      // After a level that is not proven, a large search is worth its time only for the bound on the weight.
      const bool is_skipped = !is_all_proven && is_large_ && !level.is_weight;
      const Step step = is_skipped ? Step() : solve_present(at, stop_, Mode::proof);
      Foothold before = at;
      const bool is_kept_by_prices = at.keep(ladder_.weights(level), step.prices, values_[at.level]);
      if (is_all_proven && step.is_proven) proven_levels_ = at.level + 1;
      if (is_all_proven && !step.is_proven && step.is_cut_short) retry = before;
      is_all_proven = is_all_proven && step.is_proven;
      if (is_kept_by_prices || is_skipped || !is_large_ || is_polished_) continue;
      if (model_.switches().empty()) {
        freeze(before, step.prices);
        ++before.level;
      }
      run_trial(with_switches_fixed(std::move(before)), Stop(share_of(stop_, trial_time_share)));
    }
    return stop_.reached() ? std::nullopt : retry;
  }

  Step solve_present(Foothold& at, const Stop& stop, Mode mode) {
    const Level& level = levels()[at.level];
    const std::vector<double> weights = ladder_.weights(level);
    const double earlier = values_[at.level];
    at.face.propagate();
    std::optional<std::vector<double>> ideal = at.prove_ideal(weights, earlier);
    Step step;
    double bound = earlier;
    if (!ideal) {
      const Options options =
          share_of(stop, is_last(at) || (mode == Mode::proof && is_polished_) ? 1 : level_time_share);
      const Stop own(options);
      Result result = improve(at, weights, options);
      step = {result.status == Status::optimal, own.reached(), std::move(result.prices)};
      bound = result.bound;
      ideal = at.prove_ideal(weights, values_[at.level]);
    }
    if (ideal) step = {true, false, std::move(*ideal)};
    if (mode == Mode::trial) return step;
    if (values_[at.level] != earlier) is_polished_ = false;
    if (!ideal) note_prices(at.level, step.prices);
    if (level.is_weight) {
      weight_bound_ = step.is_proven   ? total_weight()
                      : level.is_plain ? ladder_.grid().to_weight(std::floor(bound))
                                       : bound;
      if (options_.progress) options_.progress({total_weight(), *weight_bound_});
    }
    return step;
  }

  static double ceiling(const Foothold& at, const std::vector<double>& weights) {
    return at.face.bound(weights, at.item_prices(weights)).value;
  }

  /// The result's bound and prices are those of the whole.
  Result improve(const Foothold& at, const std::vector<double>& weights, const Options& options) {
    const Level& level = levels()[at.level];
    const Stop stop(options);
    const Remainder open =
        at.face.remainder(weights, at.weighed.empty() ? model_.graph().vertex_count() : ladder_.graph().vertex_count());
    const std::vector<VertexId> start = open.restrict(std::span<const VertexId>(solution_));
    Options own = stop.for_the_rest(options);
    // The gap is of the whole value, which may be mostly fixed.
    const double open_value = std::abs(values_[at.level] - open.fixed_weight);
    if (open_value > std::abs(values_[at.level])) own.gap *= std::abs(values_[at.level]) / open_value;

    // The levels that only weights can keep are first left aside, as the answer mostly keeps them anyway.
    Result result;
    const bool is_exact =
        std::ranges::all_of(at.weighed, [this](std::size_t index) { return levels()[index].is_plain; });
    if (is_exact) {
      result = level.is_plain
                   ? solve_level(open.graph, start, own, {ceiling(at, weights) - open.fixed_weight, !is_last(at)})
                   : solve_from(open.graph, own, start);
    }
    if (!is_exact || !adopt(at, open, result)) {
      std::vector<std::vector<double>> kept;
      kept.reserve(at.weighed.size());
      for (const std::size_t index : at.weighed)
        kept.push_back(open.restrict(std::span<const double>(ladder_.weights(levels()[index]))));
      std::vector<double> prices = std::move(result.prices);
      const double relaxed_bound = result.bound;
      result = solve_from(open.graph, stop.for_the_rest(own), start, kept);
      if (!adopt(at, open, result)) result.status = Status::feasible;
      result.prices = std::move(prices);
      result.bound = std::min(result.bound, relaxed_bound);
    }
    if (answer_.algorithm.empty() || answer_.algorithm == "flow") answer_.algorithm = result.algorithm;
    result.bound += open.fixed_weight;
    result.prices = at.face.lift(open, std::span<const double>(result.prices));
    return result;
  }

  /// Takes an answer unless it loses in a level so far. Those with uneven weights are the engine's to keep.
  bool adopt(const Foothold& at, const Remainder& open, const Result& result) {
    if (!result.has_answer()) return false;
    std::vector<VertexId> solution = ladder_.complete(at.face.lift(open, std::span<const VertexId>(result.solution)));
    std::vector<double> values = ladder_.values(solution);
    for (std::size_t index = 0; index <= at.level; ++index) {
      if (levels()[index].is_plain && values[index] < values_[index]) return false;
    }
    if (values[at.level] == values_[at.level] && levels()[at.level].is_plain) return true;  // later levels may be worse
    solution_ = std::move(solution);
    values_ = std::move(values);
    return true;
  }

  /// All are kept for a certificate. The user sees those of the first level that a quota holds back.
  void note_prices(std::size_t index, const std::vector<double>& prices) {
    answer_.level_prices.resize(index + 1);
    answer_.level_prices.back().clear();
    for (EdgeId edge : ladder_.graph().edges()) {
      if (prices[edge] != 0) answer_.level_prices.back().emplace_back(edge, prices[edge]);
    }
    const Level& level = levels()[index];
    if (!answer_.prices.empty() && priced_level_ != &level) return;
    const Hypergraph& graph = model_.graph();
    std::vector<double> own(graph.edge_count());
    bool is_telling = false;
    for (EdgeId edge : graph.edges()) {
      if (prices[edge] > 0 ? graph.capacity(edge) == unlimited : graph.floor(edge) == 0) continue;
      own[edge] = level.is_weight && level.is_plain ? ladder_.grid().to_weight(prices[edge]) : prices[edge];
      is_telling =
          is_telling || (std::abs(prices[edge]) > least_telling_price && !model_.class_of(edge).is_item_capacity());
    }
    if (!is_telling) return;
    answer_.prices = std::move(own);
    answer_.priced_goal = level.goal;
    priced_level_ = &level;
  }

  double total_weight() const { return measure(Goal::weight, model_.problem(), model_.pairs(solution_)).front(); }

  /// Nobody should be left out for no gain.
  void add_weightless_pairs() {
    const Hypergraph& graph = model_.graph();
    std::vector<VertexId> weightless;
    for (VertexId vertex : IdRange<VertexId>(model_.problem().pair_count())) {
      if (graph.weight(vertex) == 0 && !std::ranges::binary_search(answer_.solution, vertex))
        weightless.push_back(vertex);
    }
    answer_.solution = model_.with_switches(take_in_order(graph, weightless, answer_.solution));
  }

  Answer finish() {
    const Problem& problem = model_.problem();
    answer_.solution = model_.with_switches(solution_);
    if (problem.wants_only_weight()) add_weightless_pairs();
    if (!is_feasible(model_.graph(), answer_.solution))
      throw std::logic_error("internal error: an answer breaks a quota");
    const bool is_all_proven = proven_levels_ == levels().size();
    answer_.proven_goals = std::min(problem.goals.size(), is_all_proven ? SIZE_MAX : levels()[proven_levels_].goal);
    answer_.status = answer_.proven_goals == problem.goals.size() ? Status::optimal : Status::feasible;
    answer_.objective = total_weight();
    answer_.bound = answer_.objective;
    if (!is_all_proven) {
      const double plain = weight_ceiling(ladder_);
      answer_.bound = std::max(answer_.objective, std::min(weight_bound_.value_or(plain), plain));
    }
    if (answer_.status == Status::optimal) answer_.guarantee = 1;
    // Only the weight that breaks the last ties is unproven, and nobody asked for that.
    if (answer_.status == Status::optimal && !is_all_proven) answer_.bound = std::numeric_limits<double>::infinity();
    if (answer_.algorithm.empty()) answer_.algorithm = options_.algorithm == "auto" ? "greedy" : options_.algorithm;
    return std::move(answer_);
  }

  const Model& model_;
  const Options& options_;
  Stop stop_;
  Ladder ladder_;
  bool is_large_;
  std::vector<VertexId> solution_;  // of the ladder
  std::vector<double> values_;      // of each level
  std::size_t proven_levels_ = 0;
  bool is_polished_ = false;  // whether a trial has been through the later levels since the solution last changed
  std::optional<double> weight_bound_;
  const Level* priced_level_ = nullptr;
  Answer answer_;
};

}  // namespace

bool is_large_allocation(const Model& model, const Options& options) {
  constexpr std::size_t few_pairs = 300;
  return options.algorithm == "auto" && model.problem().pair_count() > few_pairs;
}

Answer climb_goals(const Model& model, const Options& options, std::span<const VertexId> start) {
  return Climb(model, options).run(start);
}

}  // namespace fairset::matching
