#include "reductions/src/ranking/search/relaxation.hpp"

#include <algorithm>
#include <cmath>

namespace fairset::ranking {
namespace {

constexpr int sweeps_per_call = 8;
/// Up to this length, a call is too short to be worth cutting off.
constexpr int long_ranking = 200;
/// Once the counts or the prices stand still, the stiffness would otherwise drift until it overflows.
constexpr double most_adaptation = 1e9;
/// A prefix starts with the stiffness first_stiffness / K × √(drop in weight + flat_share × weight / K), where K counts
/// as at least `short_ranking`.
constexpr double first_stiffness = 3;
constexpr double flat_share = 0.1;
constexpr double least_drop = 1e-9;
constexpr int short_ranking = 30;
/// The stiffness adapts until the counts travel this share of what the prices do: each time by the imbalance to the
/// power `adaptation_rate`, and by no more than `most_factor`.
constexpr double travel_balance = 0.3;
constexpr double adaptation_rate = 0.25;
constexpr double most_factor = 4;
constexpr double no_travel = 1e-30;
/// A call takes on as many new types as there are positions, or this many.
constexpr int fewest_newcomers = 64;

/// The c from 0 to scores.size() at which drop · scores[⌊c⌋] + pull − stiffness · c changes sign; `near` is a guess.
inline double best_count(const std::vector<double>& scores, double drop, double pull, double stiffness, double near) {
  const int size = static_cast<int>(scores.size());
  const auto is_entered = [&](int item) { return drop * scores[item] + pull > stiffness * item; };
  int entered = std::min(static_cast<int>(near), size);
  for (; entered < size && is_entered(entered); ++entered) {
    for (int leap = 1; entered + leap < size && is_entered(entered + leap); leap *= 2) entered += leap;
  }
  for (; entered > 0 && !is_entered(entered - 1); --entered) {
    for (int leap = 1; entered > leap && !is_entered(entered - 1 - leap); leap *= 2) entered -= leap;
  }
  if (entered == 0) return 0;
  const double force = drop * scores[entered - 1] + pull;
  return force >= stiffness * entered ? entered : force / stiffness;
}

/// The price that a band's level calls for.
inline double force(double level, double low, double high, double stiffness, double cap) {
  return std::min(std::max(stiffness * (level - std::min(std::max(level, low), high)), -cap), cap);
}

}  // namespace

Relaxation::Relaxation(const Model& model, std::uint64_t seed)
    : model_(model),
      random_(seed),
      drops_(model.weights),
      prices_(model.bands.size(), std::vector<double>(model.top)),
      levels_(prices_),
      counts_(model.types.size()),
      scratch_(model.top),
      pools_(model.top) {
  for (int at = 0; at + 1 < model.top; ++at) drops_[at] -= model.weights[at + 1];
  choose_stiffness();
  for (const Band& band : model.bands) {
    lows_.emplace_back(band.low.begin(), band.low.end());
    highs_.emplace_back(band.high.begin(), band.high.end());
    caps_.push_back(band.is_hard() ? infinity : model.penalty * static_cast<double>(band.cost));
  }
  for (int position = 0; position < model.top; ++position) {
    const std::uint32_t type = model.sorted[position];
    if (counts_[type].empty()) active_.push_back(type);
    counts_[type].resize(model.top);
    counts_[type][position] = 1;
  }
  for (std::uint32_t type : active_) {
    for (int at = 1; at < model.top; ++at) counts_[type][at] += counts_[type][at - 1];
    for (std::uint32_t band : model.types[type].bands) add_counts(band, counts_[type].data(), 0, model.top);
  }
  // These prices on the positions alone make plain sorting the best choice.
  std::vector<int> taken(model.types.size());
  for (int at = 0; at < model.top; ++at) {
    prices_[0][at] = drops_[at] * model.types[model.sorted[at]].scores[taken[model.sorted[at]]++];
    levels_[0][at] += prices_[0][at] / stiffness_[0][at];
  }
  earlier_prices_ = prices_;
  earlier_counts_ = counts_;
}

void Relaxation::choose_stiffness() {
  const int top = model_.top;
  stiffness_.emplace_back(top);
  for (int at = 0; at < top; ++at) {
    const double drop = std::max(drops_[at], least_drop) + flat_share * model_.weights[at] / top;
    stiffness_[0][at] = first_stiffness / std::max(top, short_ranking) * std::sqrt(drop);
  }
  std::vector<int> windows{0};
  for (const Band& band : model_.bands) {
    kinds_.push_back(std::ranges::find(windows, band.window) - windows.begin());
    if (kinds_.back() < windows.size()) continue;
    windows.push_back(band.window);
    // A window is the difference of two prefixes. This stiff, it weighs on each no more than two of their own bands.
    std::vector<double> own(top);
    for (int at = 0; at < top; ++at) {
      own[at] = std::min(stiffness_[0][at], stiffness_[0][at >= band.window ? at - band.window : at]) / 2;
    }
    stiffness_.push_back(std::move(own));
  }
}

/// Adds to a band's levels the counts of the prefixes from `first` to before `end`.
void Relaxation::add_counts(std::uint32_t band, const double* counts, int first, int end) {
  double* const levels = levels_[band].data();
  for (int at = first; at < end; ++at) levels[at] += counts[at];
  const int window = model_.bands[band].window;
  if (window == 0) return;
  for (int at = first; at < std::min(end, model_.top - window); ++at) levels[at + window] -= counts[at];
}

void Relaxation::move_type(std::uint32_t number) {
  const Type& type = model_.types[number];
  const int top = model_.top;
  double* const counts = counts_[number].data();
  double* const forces = scratch_.data();
  const double* const stiffness = stiffness_[0].data();
  for (int at = 0; at < top; ++at) forces[at] = stiffness[at] * (levels_[0][at] - lows_[0][at]);
  auto degree = static_cast<double>(type.bands.size());
  for (std::uint32_t band : std::span(type.bands).subspan(1)) {
    const double* const levels = levels_[band].data();
    const double* const lows = lows_[band].data();
    const double* const highs = highs_[band].data();
    const double cap = caps_[band];
    const int window = model_.bands[band].window;
    if (window == 0) {
      for (int at = 0; at < top; ++at) forces[at] += force(levels[at], lows[at], highs[at], stiffness[at], cap);
      continue;
    }
    ++degree;
    for (int at = 0; at < top; ++at) {
      const double own = force(levels[at], 0, highs[at], stiffness_[kinds_[band]][at], cap);
      forces[at] += own;
      if (at >= window) forces[at - window] -= own;
    }
  }
  int size = 0;
  for (int at = 0; at < top; ++at) {
    Pool pool{drops_[at], stiffness[at] * degree * counts[at] - forces[at], stiffness[at] * degree, 0, at + 1};
    pool.count = best_count(type.scores, pool.drop, pool.pull, pool.stiffness, counts[at]);
    for (; size > 0 && pools_[size - 1].count > pool.count; --size) {
      const Pool& before = pools_[size - 1];
      pool.drop += before.drop;
      pool.pull += before.pull;
      pool.stiffness += before.stiffness;
      pool.count = best_count(type.scores, pool.drop, pool.pull, pool.stiffness, before.count);
    }
    pools_[size++] = pool;
  }
  double* const change = scratch_.data();
  int first = top;
  int end = 0;
  for (int pool = 0, at = 0; pool < size; ++pool) {
    for (; at < pools_[pool].end; ++at) {
      change[at] = pools_[pool].count - counts[at];
      counts[at] = pools_[pool].count;
      first = change[at] != 0 ? std::min(first, at) : first;
      end = change[at] != 0 ? at + 1 : end;
    }
  }
  for (std::uint32_t band : type.bands) add_counts(band, change, first, end);
}

void Relaxation::move_prices() {
  for (std::size_t band = 0; band < prices_.size(); ++band) {
    const std::vector<double>& stiffness = stiffness_[kinds_[band]];
    for (int at = 0; at < model_.top; ++at) {
      const double price = force(levels_[band][at], lows_[band][at], highs_[band][at], stiffness[at], caps_[band]);
      levels_[band][at] += (price - prices_[band][at]) / stiffness[at];
      prices_[band][at] = price;
    }
  }
}

void Relaxation::choose_types(const Pricing& pricing) {
  std::erase_if(active_, [&](std::uint32_t type) {
    if (counts_[type].back() > 0 || pricing.appeal[type] > 0) return false;
    counts_[type] = {};
    return true;
  });
  std::vector<std::uint32_t> wanted;
  for (std::uint32_t type = 0; type < counts_.size(); ++type) {
    if (counts_[type].empty() && pricing.appeal[type] > 0) wanted.push_back(type);
  }
  const std::size_t most = std::max(model_.top, fewest_newcomers);
  if (wanted.size() > most) {
    std::ranges::nth_element(wanted, wanted.begin() + most, std::greater(),
                             [&](auto type) { return pricing.appeal[type]; });
    wanted.resize(most);
  }
  for (std::uint32_t type : wanted) {
    counts_[type].resize(model_.top);
    active_.push_back(type);
  }
}

/// Stiffer if the prices have lately moved more than the counts, and softer if less.
void Relaxation::adapt_stiffness() {
  double price_travel = 0;
  double count_travel = 0;
  for (std::size_t band = 0; band < prices_.size(); ++band) {
    for (int at = 0; at < model_.top; ++at) {
      price_travel += std::pow(prices_[band][at] - earlier_prices_[band][at], 2) / stiffness_[kinds_[band]][at];
    }
  }
  for (std::uint32_t type : active_) {
    earlier_counts_[type].resize(model_.top);
    for (int at = 0; at < model_.top; ++at) {
      count_travel += std::pow(counts_[type][at] - earlier_counts_[type][at], 2) * stiffness_[0][at];
    }
  }
  const double wanted =
      std::clamp(std::pow(travel_balance * (price_travel + no_travel) / (count_travel + no_travel), adaptation_rate),
                 1 / most_factor, most_factor);
  const double factor = std::clamp(wanted, 1 / (most_adaptation * adaptation_), most_adaptation / adaptation_);
  adaptation_ *= factor;
  for (std::size_t band = 0; band < prices_.size(); ++band) {
    for (int at = 0; at < model_.top; ++at)
      levels_[band][at] += prices_[band][at] / stiffness_[kinds_[band]][at] * (1 / factor - 1);
  }
  for (std::vector<double>& row : stiffness_) {
    for (double& stiffness : row) stiffness *= factor;
  }
  earlier_prices_ = prices_;
  earlier_counts_ = counts_;
}

Pricing Relaxation::improve(const Stop& stop) {
  for (int sweep = 0; sweep < sweeps_per_call; ++sweep) {
    random_.shuffle(active_);
    for (std::uint32_t type : active_) {
      if (model_.top > long_ranking && stop.reached()) return {model_, prices_};
      move_type(type);
    }
    // The counts start far from the bands; prices that took all of that in would overshoot by far.
    if (calls_ > 0 || sweep + 1 == sweeps_per_call) move_prices();
  }
  Pricing pricing(model_, prices_);
  choose_types(pricing);
  if (++calls_ % 2 == 0) adapt_stiffness();
  return pricing;
}

}  // namespace fairset::ranking
