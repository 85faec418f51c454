#include "reductions/src/ranking/search/search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "fairset/error.hpp"
#include "reductions/src/ranking/search/beam.hpp"
#include "reductions/src/ranking/search/deadlines.hpp"
#include "reductions/src/ranking/search/tidy.hpp"

namespace fairset::ranking {
namespace {

/// Types × positions; each takes about 50 bytes.
constexpr std::size_t most_counts = 60'000'000;

/// Whether the bands are impossible on their face.
bool is_plainly_infeasible(const Model& model) {
  if (std::ssize(model.sorted) < model.top) return true;
  if (model.is_soft()) return false;
  std::vector<int> members(model.bands.size());
  for (const Type& type : model.types) {
    for (std::uint32_t band : type.bands) members[band] += static_cast<int>(type.items.size());
  }
  for (std::size_t band = 0; band < members.size(); ++band) {
    const Band& limits = model.bands[band];
    if (limits.low.back() > members[band] || members[0] - members[band] + limits.high.back() < model.top) return true;
    if (!std::ranges::equal(limits.low, limits.high, std::less_equal())) return true;
  }
  return std::ranges::any_of(model.families,
                             [&](const auto& family) { return !Deadlines(model, family).can_be_met(); });
}

class Search {
 public:
  Search(const Problem& problem, const Model& model, const Goal& goal, const Stop& stop)
      : problem_(problem), model_(model), goal_(goal), stop_(stop) {
    std::vector<int> taken(model.types.size());
    found_.bound = 0;
    for (int at = 0; at < model.top; ++at) {
      const double value = model.weights[at] * model.types[model.sorted[at]].scores[taken[model.sorted[at]]++];
      found_.bound += value;
      tolerance_ += 1e-10 * model.weights[at] + 1e-14 * value;
    }
    for (const Type& type : model.types) worst_ = std::min(worst_, type.scores.back() * model.total_weight - 1);
  }

  Found run() {
    offer(model_.sorted);
    if (!goal_.start.empty()) offer(goal_.start);
    if (!is_done()) alternate();
    if (pricing_) found_.prices = std::move(pricing_->prices);
    return std::move(found_);
  }

 private:
  /// The value that a ranking must exceed to matter.
  double target() const {
    if (found_.sequence.empty()) return model_.is_soft() ? -infinity : worst_;
    return found_.value + std::max(tolerance_ + (pricing_ ? 2 * pricing_->noise : 0), model_.step * 0.999);
  }

  bool is_done() {
    found_.proven = found_.bound <= target();
    return found_.proven || (goal_.is_enough && goal_.is_enough(found_));
  }

  void offer(Sequence sequence) {
    if (model_.value(sequence) <= found_.value) return;
    tidy(problem_, model_, sequence, stop_);
    found_.value = model_.value(sequence);
    found_.sequence = std::move(sequence);
  }

  void improve_prices(Relaxation& relaxation) {
    Pricing pricing = relaxation.improve(stop_);
    work_ += 10.0 * model_.top * static_cast<double>(relaxation.active_count() + model_.bands.size());
    if (pricing_ && !(pricing.bound + pricing.noise < pricing_->bound + pricing_->noise)) return;
    found_.bound = std::min(found_.bound, pricing.bound + pricing.noise);
    pricing_ = std::move(pricing);
  }

  void try_beam(const Pricing& pricing, const Relaxation& relaxation, std::size_t width) {
    const double ceiling = pricing.bound + pricing.noise;
    const DeadEnd dead_end = found_.sequence.empty() ? DeadEnd::retreat : DeadEnd::give_up;
    Pass pass = run_beam(model_, pricing, relaxation, width, ceiling - target(), dead_end, stop_);
    work_ += static_cast<double>(pass.states * (relaxation.active_count() + model_.bands.size()));
    if (!pass.sequence.empty()) offer(std::move(pass.sequence));
    found_.bound = std::min(found_.bound, std::max(target(), ceiling - pass.unexplored));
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
    const std::size_t widest = widest_beam(model_);
    double calls = 2;
    double width = 8;
    bool was_stalled = false;
    while (true) {
      const double before = pricing_ ? pricing_->bound : infinity;
      for (int call = 0; call < calls; ++call) {
        improve_prices(relaxation);
        if (is_done()) return;
        if (stop_.reached()) break;
      }
      // On a small problem, a narrow pass is worth its moment even when the time is up.
      if (!pricing_ || (stop_.reached() && work_ > 1e6)) return;
      const double gap_before = found_.bound - found_.value;
      try_beam(*pricing_, relaxation, std::min(static_cast<std::size_t>(width), widest));
      if (is_done() || stop_.reached() || work_ > goal_.effort) return;
      // Effort goes to the prices while they close the gap, and to the beam once they do not.
      const bool prices_help = before - pricing_->bound > 0.1 * (pricing_->bound - found_.value);
      if (width >= static_cast<double>(widest) && !prices_help) return;
      const bool is_stalled = width > 1000 && !prices_help && found_.bound - found_.value > 0.975 * gap_before;
      if (is_stalled && was_stalled && goal_.ends_when_stalled) return;
      was_stalled = is_stalled;
      calls *= prices_help ? 1.6 : 1.3;
      width *= prices_help ? 1.8 : 3;
    }
  }

  const Problem& problem_;
  const Model& model_;
  const Goal& goal_;
  const Stop& stop_;
  double tolerance_ = 0;  ///< values this close count as equal
  double worst_ = 0;      ///< below any ranking's value
  double work_ = 0;
  Found found_;
  std::optional<Pricing> pricing_;
};

}  // namespace

Goal goal_for(const Model& model, const Options& options) {
  Goal goal;
  goal.seed = options.seed;
  goal.is_enough = [&](const Found& found) {
    if (!options.progress && options.gap == 0) return false;
    const bool has_answer = !found.sequence.empty();
    const double penalty = has_answer ? model.penalty_of(found.sequence) : 0;
    Outcome outcome;
    outcome.objective = model.to_objective(found.value + penalty);
    outcome.bound = model.to_objective(found.bound + penalty);
    if (options.progress)
      options.progress({has_answer ? std::optional(outcome.objective) : std::nullopt, outcome.bound});

    return has_answer && options.gap > 0 && outcome.gap() <= options.gap;
  };
  return goal;
}

Found search(const Problem& problem, const Model& model, const Goal& goal, const Stop& stop) {
  if (is_plainly_infeasible(model)) return {{}, -infinity, -infinity, true, {}};
  return Search(problem, model, goal, stop).run();
}

}  // namespace fairset::ranking
