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

inline double overshoot(double level, double low, double high, double reach) {
  return std::min(std::max(level - std::min(std::max(level, low), high), -reach), reach);
}

}  // namespace

Relaxation::Relaxation(const Model& model, std::uint64_t seed)
    : model_(model),
      random_(seed),
      drops_(model.weights),
      stiffness_(model.top),
      prices_(model.bands.size(), std::vector<double>(model.top)),
      levels_(prices_),
      counts_(model.types.size()),
      reach_(model.top),
      scratch_(model.top),
      pools_(model.top) {
  for (int at = 0; at + 1 < model.top; ++at) drops_[at] -= model.weights[at + 1];
  for (int at = 0; at < model.top; ++at) {
    stiffness_[at] =
        3.0 / std::max(model.top, 30) * std::sqrt(std::max(drops_[at], 1e-9) + 0.1 * model.weights[at] / model.top);
  }
  for (const Band& band : model.bands) {
    lows_.emplace_back(band.low.begin(), band.low.end());
    highs_.emplace_back(band.high.begin(), band.high.end());
  }
  for (int position = 0; position < model.top; ++position) {
    const std::uint32_t type = model.sorted[position];
    if (counts_[type].empty()) active_.push_back(type);
    counts_[type].resize(model.top);
    counts_[type][position] = 1;
  }
  for (std::uint32_t type : active_) {
    for (int at = 1; at < model.top; ++at) counts_[type][at] += counts_[type][at - 1];
    for (std::uint32_t band : model.types[type].bands) {
      for (int at = 0; at < model.top; ++at) levels_[band][at] += counts_[type][at];
    }
  }
  // These prices on the positions alone make plain sorting the best choice.
  std::vector<int> taken(model.types.size());
  for (int at = 0; at < model.top; ++at) {
    prices_[0][at] = drops_[at] * model.types[model.sorted[at]].scores[taken[model.sorted[at]]++];
    levels_[0][at] += prices_[0][at] / stiffness_[at];
  }
  earlier_prices_ = prices_;
  earlier_counts_ = counts_;
}

void Relaxation::move_type(std::uint32_t number) {
  const Type& type = model_.types[number];
  const int top = model_.top;
  double* const counts = counts_[number].data();
  double* const excess = scratch_.data();
  for (int at = 0; at < top; ++at) excess[at] = levels_[0][at] - lows_[0][at];
  for (std::uint32_t band : std::span(type.bands).subspan(1)) {
    for (int at = 0; at < top; ++at)
      excess[at] += overshoot(levels_[band][at], lows_[band][at], highs_[band][at], reach_[at]);
  }
  const auto degree = static_cast<double>(type.bands.size());
  int size = 0;
  for (int at = 0; at < top; ++at) {
    Pool pool{drops_[at], stiffness_[at] * (degree * counts[at] - excess[at]), stiffness_[at] * degree, 0, at + 1};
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
  for (std::uint32_t band : type.bands) {
    for (int at = first; at < end; ++at) levels_[band][at] += change[at];
  }
}

void Relaxation::move_prices() {
  for (std::size_t band = 0; band < prices_.size(); ++band) {
    for (int at = 0; at < model_.top; ++at) {
      const double excess =
          overshoot(levels_[band][at], lows_[band][at], highs_[band][at], band == 0 ? infinity : reach_[at]);
      const double change = excess * stiffness_[at] - prices_[band][at];
      prices_[band][at] += change;
      levels_[band][at] += change / stiffness_[at];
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
  const std::size_t most = std::max(model_.top, 64);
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
      price_travel += std::pow(prices_[band][at] - earlier_prices_[band][at], 2) / stiffness_[at];
    }
  }
  for (std::uint32_t type : active_) {
    earlier_counts_[type].resize(model_.top);
    for (int at = 0; at < model_.top; ++at) {
      count_travel += std::pow(counts_[type][at] - earlier_counts_[type][at], 2) * stiffness_[at];
    }
  }
  const double wanted = std::clamp(std::pow(0.3 * (price_travel + 1e-30) / (count_travel + 1e-30), 0.25), 0.25, 4.0);
  const double factor = std::clamp(wanted, 1 / (most_adaptation * adaptation_), most_adaptation / adaptation_);
  adaptation_ *= factor;
  for (std::size_t band = 0; band < prices_.size(); ++band) {
    for (int at = 0; at < model_.top; ++at) levels_[band][at] += prices_[band][at] / stiffness_[at] * (1 / factor - 1);
  }
  for (double& stiffness : stiffness_) stiffness *= factor;
  earlier_prices_ = prices_;
  earlier_counts_ = counts_;
}

Pricing Relaxation::improve(const Stop& stop) {
  for (int at = 0; at < model_.top; ++at) reach_[at] = model_.penalty / stiffness_[at];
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
