#include "reductions/src/ranking/search/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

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

/// Blocks serve from this many positions, and this many types × positions. Each is this share of the prefix before it.
constexpr int fewest_positions_for_blocks = 150;
constexpr std::size_t fewest_counts_for_blocks = 20'000;
constexpr double block_share = 0.15;
constexpr int calls_on_blocks = 20;

bool suits_blocks(const Model& model) {
  return model.top >= fewest_positions_for_blocks && model.types.size() * model.top >= fewest_counts_for_blocks &&
         model.windows().empty() && !model.has_soft_bands();
}

/// The last prefix, which bears all the weight that is left, is a block by itself.
std::vector<int> block_ends(int top, double share) {
  std::vector<int> ends;
  for (int end = 0; end < top - 1;) {
    end = std::min(top - 1, end + std::max(1, static_cast<int>(share * end)));
    ends.push_back(end);
  }
  ends.push_back(top);
  return ends;
}

std::vector<double> drops_of(const Model& model) {
  std::vector<double> drops = model.weights;
  for (int at = 0; at + 1 < model.top; ++at) drops[at] -= model.weights[at + 1];
  return drops;
}

/// Moves each price to the tightest prefix that has the same limit, which never raises the bound.
void gather_prices(const Band& band, std::vector<double>& prices) {
  for (std::size_t at = 0; at + 1 < prices.size(); ++at) {
    if (prices[at] > 0 && band.high[at] == band.high[at + 1]) prices[at + 1] += std::exchange(prices[at], 0);
  }
  for (std::size_t at = prices.size() - 1; at > 0; --at) {
    if (prices[at] < 0 && band.low[at] == band.low[at - 1]) prices[at - 1] += std::exchange(prices[at], 0);
  }
}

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

Relaxation::Relaxation(const Model& model, std::uint64_t seed) : Relaxation(model, seed, block_ends(model.top, 0)) {}

Relaxation::Relaxation(const Model& model, std::uint64_t seed, std::vector<int> ends)
    : model_(model),
      random_(seed),
      ends_(std::move(ends)),
      size_(static_cast<int>(ends_.size())),
      drops_(pooled(drops_of(model), false)),
      prices_(model.bands.size(), std::vector<double>(size_)),
      counts_(model.types.size()),
      scratch_(size_),
      pools_(size_) {
  choose_stiffness();
  for (const Band& band : model.bands) {
    lows_.push_back(pooled(band.low, true));
    highs_.push_back(pooled(band.high, true));
    caps_.push_back(band.is_hard() ? infinity : model.penalty * static_cast<double>(band.cost));
  }
  // These prices on the positions alone make plain sorting the best choice.
  std::vector<int> taken(model.types.size());
  for (int position = 0, at = 0; position < model.top; ++position) {
    const std::uint32_t type = model.sorted[position];
    if (counts_[type].empty()) active_.push_back(type);
    counts_[type].resize(size_);
    if (position == ends_[at]) ++at;
    ++counts_[type][at];
    prices_[0][at] = drops_[at] * model.types[type].scores[taken[type]++];
  }
  for (std::uint32_t type : active_)
    std::partial_sum(counts_[type].begin(), counts_[type].end(), counts_[type].begin());
  set_levels();
}

template <class Number>
std::vector<double> Relaxation::pooled(const std::vector<Number>& numbers, bool are_means) const {
  if (size_ == model_.top) return {numbers.begin(), numbers.end()};
  std::vector<double> pooled(size_);
  for (int at = 0, first = 0; at < size_; first = ends_[at++]) {
    const double sum = std::accumulate(numbers.begin() + first, numbers.begin() + ends_[at], 0.0);
    pooled[at] = are_means ? sum / (ends_[at] - first) : sum;
  }
  return pooled;
}

void Relaxation::set_levels() {
  levels_ = prices_;
  for (std::size_t band = 0; band < levels_.size(); ++band) {
    for (int at = 0; at < size_; ++at) levels_[band][at] /= stiffness_[kinds_[band]][at];
  }
  for (std::uint32_t type : active_) {
    for (std::uint32_t band : model_.types[type].bands) add_counts(band, counts_[type].data(), 0, size_);
  }
  earlier_prices_ = prices_;
  earlier_counts_ = counts_;
}

void Relaxation::start_from_blocks(const Stop& stop) {
  Relaxation blocks(model_, random_.bits(), block_ends(model_.top, block_share));
  for (int call = 0; call < calls_on_blocks && blocks.sweep(stop); ++call) {
    blocks.choose_types(blocks.appeal_by_blocks());
    if (++blocks.calls_ % 2 == 0) blocks.adapt_stiffness();
  }
  const auto middle = [&](int block) {
    return ((block > 0 ? blocks.ends_[block - 1] : 0) + blocks.ends_[block] - 1) / 2.0;
  };
  active_ = blocks.active_;
  counts_.assign(counts_.size(), {});
  for (std::uint32_t type : active_) {
    const std::vector<double>& known = blocks.counts_[type];
    counts_[type].resize(size_, known.back());
    for (int block = 0, at = 0; block + 1 < blocks.size_; ++block) {
      const double slope = (known[block + 1] - known[block]) / (middle(block + 1) - middle(block));
      for (; at < middle(block + 1); ++at) counts_[type][at] = known[block] + slope * (at - middle(block));
    }
  }
  for (std::size_t band = 0; band < prices_.size(); ++band) {
    for (int block = 0, at = 0; block < blocks.size_; ++block) {
      const double each = blocks.prices_[band][block] / (blocks.ends_[block] - at);
      for (; at < blocks.ends_[block]; ++at) prices_[band][at] = each;
    }
    gather_prices(model_.bands[band], prices_[band]);
  }
  adaptation_ = blocks.adaptation_;
  for (double& stiffness : stiffness_[0]) stiffness *= adaptation_;
  set_levels();
}

std::vector<double> Relaxation::appeal_by_blocks() const {
  BandTable charges = prices_;
  for (std::vector<double>& charge : charges) std::partial_sum(charge.rbegin(), charge.rend(), charge.rbegin());
  std::vector<double> weights(size_);
  std::partial_sum(drops_.rbegin(), drops_.rend(), weights.rbegin());
  std::vector<double> appeal(model_.types.size());
  std::vector<double> profits(size_);
  for (std::size_t number = 0; number < appeal.size(); ++number) {
    const Type& type = model_.types[number];
    for (int at = 0; at < size_; ++at) profits[at] = weights[at] * type.scores.front();
    for (std::uint32_t band : type.bands) {
      for (int at = 0; at < size_; ++at) profits[at] -= charges[band][at];
    }
    appeal[number] = std::ranges::max(profits);
  }
  return appeal;
}

void Relaxation::choose_stiffness() {
  const int top = model_.top;
  std::vector<double> by_position = drops_of(model_);
  for (int at = 0; at < top; ++at) {
    const double drop = std::max(by_position[at], least_drop) + flat_share * model_.weights[at] / top;
    by_position[at] = first_stiffness / std::max(top, short_ranking) * std::sqrt(drop);
  }
  stiffness_.push_back(pooled(by_position, false));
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
  for (int at = first; at < std::min(end, size_ - window); ++at) levels[at + window] -= counts[at];
}

void Relaxation::move_type(std::uint32_t number) {
  const Type& type = model_.types[number];
  const int top = size_;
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
    // Most types wait long for their first item. No later pool merges with one at 0, so one stands for them all.
    if (size == 1 && pools_[0].count == 0 && pool.drop * type.scores.front() + pool.pull <= 0) {
      pools_[0].end = at + 1;
      continue;
    }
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
    for (int at = 0; at < size_; ++at) {
      const double price = force(levels_[band][at], lows_[band][at], highs_[band][at], stiffness[at], caps_[band]);
      levels_[band][at] += (price - prices_[band][at]) / stiffness[at];
      prices_[band][at] = price;
    }
  }
}

void Relaxation::choose_types(const std::vector<double>& appeal) {
  std::erase_if(active_, [&](std::uint32_t type) {
    if (counts_[type].back() > 0 || appeal[type] > 0) return false;
    counts_[type] = {};
    return true;
  });
  std::vector<std::uint32_t> wanted;
  for (std::uint32_t type = 0; type < counts_.size(); ++type) {
    if (counts_[type].empty() && appeal[type] > 0) wanted.push_back(type);
  }
  const std::size_t most = std::max(model_.top, fewest_newcomers);
  if (wanted.size() > most) {
    std::ranges::nth_element(wanted, wanted.begin() + most, std::greater(), [&](auto type) { return appeal[type]; });
    wanted.resize(most);
  }
  for (std::uint32_t type : wanted) {
    counts_[type].resize(size_);
    active_.push_back(type);
  }
}

/// Stiffer if the prices have lately moved more than the counts, and softer if less.
void Relaxation::adapt_stiffness() {
  double price_travel = 0;
  double count_travel = 0;
  for (std::size_t band = 0; band < prices_.size(); ++band) {
    for (int at = 0; at < size_; ++at) {
      price_travel += std::pow(prices_[band][at] - earlier_prices_[band][at], 2) / stiffness_[kinds_[band]][at];
    }
  }
  for (std::uint32_t type : active_) {
    earlier_counts_[type].resize(size_);
    for (int at = 0; at < size_; ++at) {
      count_travel += std::pow(counts_[type][at] - earlier_counts_[type][at], 2) * stiffness_[0][at];
    }
  }
  const double wanted =
      std::clamp(std::pow(travel_balance * (price_travel + no_travel) / (count_travel + no_travel), adaptation_rate),
                 1 / most_factor, most_factor);
  const double factor = std::clamp(wanted, 1 / (most_adaptation * adaptation_), most_adaptation / adaptation_);
  adaptation_ *= factor;
  for (std::size_t band = 0; band < prices_.size(); ++band) {
    for (int at = 0; at < size_; ++at)
      levels_[band][at] += prices_[band][at] / stiffness_[kinds_[band]][at] * (1 / factor - 1);
  }
  for (std::vector<double>& row : stiffness_) {
    for (double& stiffness : row) stiffness *= factor;
  }
  earlier_prices_ = prices_;
  earlier_counts_ = counts_;
}

bool Relaxation::sweep(const Stop& stop) {
  for (int sweep = 0; sweep < sweeps_per_call; ++sweep) {
    if (size_ < model_.top && stop.reached()) return false;
    random_.shuffle(active_);
    for (std::uint32_t type : active_) {
      if (size_ > long_ranking && stop.reached()) return false;
      move_type(type);
    }
    // The counts start far from the bands; prices that took all of that in would overshoot by far.
    if (calls_ > 0 || sweep + 1 == sweeps_per_call) move_prices();
  }
  return true;
}

Pricing Relaxation::improve(const Stop& stop) {
  if (calls_ == 0 && suits_blocks(model_)) {
    start_from_blocks(stop);
  } else if (!sweep(stop)) {
    return {model_, prices_};
  }
  Pricing pricing(model_, prices_);
  choose_types(pricing.appeal);
  if (++calls_ % 2 == 0) adapt_stiffness();
  return pricing;
}

}  // namespace fairset::ranking
