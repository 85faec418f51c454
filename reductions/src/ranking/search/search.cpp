#include "reductions/src/ranking/search/search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/src/support/tolerance.hpp"
#include "fairset/error.hpp"
#include "reductions/src/ranking/search/beam.hpp"
#include "reductions/src/ranking/search/counts.hpp"
#include "reductions/src/ranking/search/deadlines.hpp"
#include "reductions/src/ranking/search/dive.hpp"
#include "reductions/src/ranking/search/margin.hpp"
#include "reductions/src/ranking/search/tidy.hpp"

namespace fairset::ranking {
namespace {

/// Types × positions; each takes about 50 bytes.
constexpr std::size_t most_counts = 60'000'000;

/// Values count as equal if they differ by less than this share of the scores' spread at each position, and by less
/// than `share_of_allowance` of what a proof may hide.
constexpr double spread_tolerance = 1e-10;
constexpr double share_of_allowance = 0.25;
/// A better value is better by a whole step; rounding may take the rest of it.
constexpr double sure_share_of_step = 0.9;

/// Each round calls the relaxation and then runs a beam. Both grow, but effort goes to the prices while a round of them
/// closes `helpful_share` of the gap, and to the beam once it does not.
struct Effort {
  double calls;
  double width;
};
constexpr Effort first_effort{2, 8};
constexpr Effort growth_while_prices_help{1.6, 1.8};
constexpr Effort later_growth{1.3, 3};
constexpr double helpful_share = 0.1;
/// Once a round of them closes less than `settled_share`, beside a pass that is not narrow, the prices get less.
constexpr Effort last_growth{0.6, 3};
constexpr double settled_share = 0.02;
constexpr double narrow_pass = 200;
/// A pass stalls if it is wider than this and leaves that share of the gap.
constexpr double wide_pass = 1000;
constexpr double stalled_share = 0.975;
/// Steps that a call of the relaxation takes for each position of a type or band.
constexpr double steps_per_count = 10;
/// Up to this many steps, a narrow pass is worth its moment even when the time is up.
constexpr double moment = 1e6;
/// A model by counts also gets integer programs, which are slow to start, once the search has taken this many steps.
/// Their items are `first_margin` and one more for each state of the beam's width; their nodes grow with it too.
constexpr double work_before_margin = 1e6;
constexpr double first_margin = 100;
constexpr double widest_margin = 300;
constexpr double nodes_per_state = 10;
constexpr double most_margin_nodes = 1e6;
/// A pass of this many states is worth an integer program on its ending, over so many items and nodes.
constexpr double states_before_ending = 1e5;
constexpr std::size_t ending_items = 500;
constexpr int ending_nodes = 500;

class Search {
 public:
  Search(const Problem& problem, const Model& model, const Goal& goal, const Stop& stop)
      : problem_(problem), model_(model), goal_(goal), stop_(stop) {
    std::vector<int> taken(model.types.size());
    found_.bound = 0;
    for (int at = 0; at < model.top; ++at) {
      const double value = model.weights[at] * model.types[model.sorted[at]].scores[taken[model.sorted[at]]++];
      found_.bound += value;
      magnitude_ += std::abs(value);
    }
    for (const Type& type : model.types) worst_ = std::min(worst_, 2 * type.scores.back() * model.total_weight - 1);
    if (model.has_soft_bands()) worst_ = -infinity;
  }

  Found run() {
    offer(model_.sorted);
    if (!goal_.start.empty()) offer(goal_.start);
    if (!is_done() && suits_a_dive(model_)) try_dive();
    if (!is_done()) alternate();
    // With a step that rounding cannot blur, the proof is exact.
    const double doubt = std::max(rounding(), rounding_of_passes_);
    found_.slack = 2 * doubt < (1 - sure_share_of_step) * model_.step ? 0 : margin() + doubt;
    if (pricing_) found_.prices = std::move(pricing_->prices);
    return std::move(found_);
  }

 private:
  double rounding() const {
    const double found = found_.sequence.empty() ? 0 : std::abs(found_.value);
    return rounding_share * (magnitude_ + found) + (pricing_ ? 2 * pricing_->noise : 0);
  }

  /// By how much a ranking must beat the best so far to matter.
  double margin() const {
    return std::max(rounding(), model_.step > 0 ? sure_share_of_step * model_.step : tolerance_);
  }

  /// The value that a ranking must exceed to matter.
  double target() const { return found_.sequence.empty() ? std::max(worst_, goal_.least) : found_.value + margin(); }

  bool is_done() {
    found_.proven = found_.bound <= target();
    return found_.proven || (goal_.is_enough && goal_.is_enough(found_));
  }

  void offer(Sequence sequence) {
    if (model_.value(sequence) <= std::max(found_.value, goal_.least)) return;
    tidy(problem_, model_, sequence, stop_);
    accept(std::move(sequence));
  }

  void accept(Sequence sequence) {
    found_.value = model_.value(sequence);
    const double penalty = model_.has_soft_bands() ? model_.penalty_of(sequence) : 0;
    const double allowance = relative_tolerance * std::abs(model_.to_objective(found_.value + penalty)) / model_.scale;
    tolerance_ = std::min(spread_tolerance * model_.total_weight, share_of_allowance * allowance);
    found_.sequence = std::move(sequence);
  }

  /// Records a search that has left nothing above the target.
  void close(double slack = 0) {
    found_.bound = std::min(found_.bound, target());
    rounding_of_passes_ = rounding() + slack;
  }

  void try_dive() {
    pricing_ = price_without_windows(model_, goal_.seed, stop_);
    found_.bound = std::min(found_.bound, pricing_->bound + pricing_->noise);
    const bool is_complete = dive(model_, *pricing_, target(), [&](const Sequence& sequence) {
      accept(sequence);
      return target();
    });
    if (!found_.sequence.empty()) {
      tidy(problem_, model_, found_.sequence, stop_, is_complete ? Tidying::ties : Tidying::all);
      if (!is_complete) accept(found_.sequence);
    }
    if (is_complete) close();
  }

  /// Its items and nodes grow with the beam's width.
  void try_margin(const Pricing& pricing, double width) {
    const auto items = static_cast<std::size_t>(std::min(first_margin + width, widest_margin));
    const auto nodes = static_cast<int>(std::min(nodes_per_state * width, most_margin_nodes));
    Verdict verdict = decide_margin(problem_, model_, pricing, target(), items, nodes, stop_);
    if (!verdict.sequence.empty()) offer(std::move(verdict.sequence));
    if (verdict.proven) close(verdict.slack);
  }

  void improve_prices(Relaxation& relaxation) {
    Pricing pricing = relaxation.improve(stop_);
    work_ += steps_per_count * model_.top * static_cast<double>(relaxation.active_count() + model_.bands.size());
    if (pricing_ && !(pricing.bound + pricing.noise < pricing_->bound + pricing_->noise)) return;
    found_.bound = std::min(found_.bound, pricing.bound + pricing.noise);
    pricing_ = std::move(pricing);
  }

  Ending foresee_ending(const Pricing& pricing, double budget, double width) const {
    if (found_.sequence.empty() || model_.is_by_counts || width * model_.top < states_before_ending) return {};
    return bound_ending(model_, pricing, budget, ending_items, ending_nodes, stop_);
  }

  void try_beam(const Pricing& pricing, const Relaxation& relaxation, std::size_t width) {
    const double ceiling = pricing.bound + pricing.noise;
    const DeadEnd dead_end = found_.sequence.empty() ? DeadEnd::retreat : DeadEnd::give_up;
    const Ending ending = foresee_ending(pricing, ceiling - target(), static_cast<double>(width));
    Pass pass = run_beam(model_, pricing, ending, relaxation, width, ceiling - target(), dead_end, stop_);
    work_ += static_cast<double>(pass.states * (relaxation.active_count() + model_.bands.size()));
    if (!pass.sequence.empty()) offer(std::move(pass.sequence));
    const double bound = std::max(target(), ceiling - pass.unexplored);
    if (bound >= found_.bound) return;
    found_.bound = bound;
    rounding_of_passes_ = rounding();
  }

  void alternate() {
    const std::size_t top = model_.top;
    if (std::min(model_.types.size(), 2 * top) * top > most_counts) {
      throw InputError(
          fmt::format("{} kinds of rows over {} positions are too many to search; lower --top, or limit "
                      "fewer groups",
                      model_.types.size(), top));
    }
    Relaxation relaxation(model_, goal_.seed);
    auto [calls, width] = first_effort;
    bool was_stalled = false;
    while (true) {
      const double before = pricing_ ? pricing_->bound : infinity;
      for (int call = 0; call < calls; ++call) {
        improve_prices(relaxation);
        if (is_done()) return;
        if (stop_.reached()) break;
      }
      if (!pricing_ || (stop_.reached() && work_ > moment)) return;
      if (model_.is_by_counts && !model_.has_soft_bands() && work_ > work_before_margin) {
        if (found_.sequence.empty()) {
          if (Sequence near = round_counts(problem_, model_, relaxation, *pricing_, stop_); !near.empty())
            offer(std::move(near));
        } else {
          try_margin(*pricing_, width);
        }
        if (is_done()) return;
      }
      const std::size_t widest = widest_beam(model_, *pricing_, pricing_->bound + pricing_->noise - target());
      const double gap_before = found_.bound - found_.value;
      try_beam(*pricing_, relaxation, std::min(static_cast<std::size_t>(width), widest));
      if (is_done() || stop_.reached() || work_ > goal_.effort) return;
      const bool prices_help = before - pricing_->bound > helpful_share * (pricing_->bound - found_.value);
      if (width >= static_cast<double>(widest) && !prices_help) return;
      const bool is_stalled =
          width > wide_pass && !prices_help && found_.bound - found_.value > stalled_share * gap_before;
      if (is_stalled && was_stalled && goal_.ends_when_stalled) return;
      was_stalled = is_stalled;
      const bool are_settled = before - pricing_->bound < settled_share * (found_.bound - found_.value);
      const Effort growth = prices_help                          ? growth_while_prices_help
                            : are_settled && width > narrow_pass ? last_growth
                                                                 : later_growth;
      calls *= growth.calls;
      width *= growth.width;
    }
  }

  const Problem& problem_;
  const Model& model_;
  const Goal& goal_;
  const Stop& stop_;
  double tolerance_ = 0;           ///< values this close count as equal
  double worst_ = -1;              ///< below any ranking's value
  double magnitude_ = 0;           ///< of the terms of plain sorting
  double rounding_of_passes_ = 0;  ///< in the last pass that lowered the bound
  double work_ = 0;
  Found found_;
  std::optional<Pricing> pricing_;
};

}  // namespace

double safe_bound(const Model& model, double bound) {
  if (std::isinf(bound)) return bound;
  return model.to_objective(bound) +
         rounding_share * (std::abs(bound) * model.scale + std::abs(model.shift) * model.total_weight);
}

Goal goal_for(const Model& model, const Options& options) {
  Goal goal;
  goal.seed = options.seed;
  goal.is_enough = [&](const Found& found) {
    if (!options.progress && options.gap == 0) return false;
    const bool has_answer = !found.sequence.empty();
    const double penalty = has_answer ? model.penalty_of(found.sequence) : 0;
    Outcome outcome;
    outcome.objective = model.to_objective(found.value + penalty);
    outcome.bound = safe_bound(model, found.bound + penalty);
    if (options.progress)
      options.progress({has_answer ? std::optional(outcome.objective) : std::nullopt, outcome.bound});

    return has_answer && options.gap > 0 && outcome.gap() <= options.gap;
  };
  return goal;
}

bool is_plainly_infeasible(const Model& model) {
  if (std::ssize(model.sorted) < model.top) return true;
  std::vector<int> members(model.bands.size());
  for (const Type& type : model.types) {
    for (std::uint32_t band : type.bands) members[band] += static_cast<int>(type.items.size());
  }
  for (std::size_t band = 0; band < members.size(); ++band) {
    const Band& limits = model.bands[band];
    if (!limits.is_hard()) continue;
    if (!std::ranges::equal(limits.low, limits.high, std::less_equal())) return true;
    if (limits.window > 0) continue;
    if (limits.low.back() > members[band] || members[0] - members[band] + limits.high.back() < model.top) return true;
  }
  return std::ranges::any_of(model.families,
                             [&](const auto& family) { return !Deadlines(model, family).can_be_met(); });
}

Found search(const Problem& problem, const Model& model, const Goal& goal, const Stop& stop) {
  if (is_plainly_infeasible(model)) return {{}, -infinity, -infinity, true, {}};
  return Search(problem, model, goal, stop).run();
}

}  // namespace fairset::ranking
