#include "reductions/src/ranking/search/dive.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "reductions/src/ranking/search/relaxation.hpp"
#include "reductions/src/ranking/search/walk.hpp"

namespace fairset::ranking {
namespace {

/// A dive takes on this many positions, and this many items × positions.
constexpr int most_dive_positions = 64;
constexpr std::size_t most_dive_pairs = 20'000;
constexpr int calls_without_windows = 3;
/// It gives up after this many prefixes, and remembers up to this many, a power of two.
constexpr int most_dive_steps = 3000;
constexpr std::size_t remembered_prefixes = 1024;

/// The model with no band of windows, and the types merged that then are alike. Only its scores are kept, not its
/// items.
Model merged(const Model& model, std::vector<std::uint32_t>& kept_bands) {
  Model plain = model.with_no_items();
  std::vector<std::uint32_t> new_band(model.bands.size());
  for (std::uint32_t band = 0; band < model.bands.size(); ++band) {
    if (model.bands[band].window > 0) continue;
    new_band[band] = static_cast<std::uint32_t>(kept_bands.size());
    kept_bands.push_back(band);
    plain.bands.push_back(model.bands[band]);
  }
  std::vector<std::uint32_t> new_type(model.types.size());
  std::vector<std::uint32_t> bands;
  for (std::size_t number = 0; number < model.types.size(); ++number) {
    const Type& type = model.types[number];
    bands.clear();
    for (std::uint32_t band : type.bands) {
      if (model.bands[band].window == 0) bands.push_back(new_band[band]);
    }
    new_type[number] = std::ranges::find(plain.types, bands, &Type::bands) - plain.types.begin();
    if (new_type[number] == plain.types.size()) plain.types.push_back({{}, {}, bands});
    std::vector<double>& scores = plain.types[new_type[number]].scores;
    scores.insert(scores.end(), type.scores.begin(), type.scores.end());
  }
  for (Type& type : plain.types) std::ranges::sort(type.scores, std::greater());
  for (std::uint32_t type : model.sorted) plain.sorted.push_back(new_type[type]);
  return plain;
}

/// From a position on, the prices bound the rest of a ranking by a number for that position, less a number for each
/// item that is already placed: the prices that it pays from there on, and the profit that it can no longer make.
class Diver {
 public:
  Diver(const Model& model, const Pricing& pricing, double target, const std::function<double(const Sequence&)>& offer)
      : model_(model),
        offer_(offer),
        target_(target),
        walk_(model),
        stride_(model.top + 1),
        open_(stride_),
        known_(remembered_prefixes) {
    for (std::size_t band = 0; band < model.bands.size(); ++band) {
      const Band& limits = model.bands[band];
      for (int at = 0; limits.window == 0 && at < model.top; ++at) {
        const double price = pricing.prices[band][at];
        open_[at] += price * (price > 0 ? limits.high[at] : limits.low[at]);
      }
    }
    std::partial_sum(open_.rbegin(), open_.rend(), open_.rbegin());
    for (const Type& type : model.types) add_type(type, pricing);
  }

  bool run() {
    explore(0);
    return steps_ <= most_dive_steps;
  }

 private:
  struct Choice {
    double rest;  ///< a bound on this position and all after it
    std::uint32_t type;
  };
  struct Known {
    std::uint64_t key = 0;
    double rest = infinity;
  };

  void add_type(const Type& type, const Pricing& pricing) {
    charges_.assign(stride_, 0);
    for (std::uint32_t band : type.bands) {
      for (int at = 0; model_.bands[band].window == 0 && at < model_.top; ++at)
        charges_[at] += pricing.charges[band][at];
    }
    first_row_.push_back(spent_.size());
    for (double score : type.scores) {
      const std::size_t row = spent_.size();
      spent_.resize(row + stride_);
      double profit = 0;
      for (int at = model_.top - 1; at >= 0; --at) {
        profit = std::max(profit, model_.weights[at] * score - charges_[at]);
        spent_[row + at] = charges_[at] + profit;
        open_[at] += profit;
      }
    }
  }

  std::size_t next_row(std::uint32_t type) const { return first_row_[type] + walk_.taken(type) * stride_; }
  double next_value(std::uint32_t type) const {
    return model_.weights[walk_.filled()] * model_.types[type].scores[walk_.taken(type)];
  }

  /// Returns a bound on what the positions after the walk's prefix can add to its `value`.
  double explore(double value) {
    const int at = walk_.filled();
    if (at == model_.top) {
      target_ = offer_(walk_.sequence());
      return 0;
    }
    if (++steps_ > most_dive_steps) return infinity;
    double later = open_[at + 1];
    for (std::size_t row : rows_) later -= spent_[row + at + 1];
    double most = -infinity;
    const std::size_t first = choices_.size();
    for (std::uint32_t type = 0; type < model_.types.size(); ++type) {
      if (walk_.taken(type) == std::ssize(model_.types[type].scores)) continue;
      const double rest = next_value(type) + later - spent_[next_row(type) + at + 1];
      if (value + rest <= target_) {
        most = std::max(most, rest);
      } else if (walk_.admits(type)) {
        choices_.push_back({rest, type});
      }
    }
    while (choices_.size() > first && steps_ <= most_dive_steps) {
      const auto best = std::ranges::max_element(choices_.begin() + static_cast<std::ptrdiff_t>(first), choices_.end(),
                                                 {}, &Choice::rest);
      const Choice choice = *best;
      if (value + choice.rest <= target_) {
        most = std::max(most, choice.rest);
        break;
      }
      *best = choices_.back();
      choices_.pop_back();
      most = std::max(most, follow(choice.type, value));
    }
    choices_.resize(first);
    return most;
  }

  /// The same, with this type next.
  double follow(std::uint32_t type, double value) {
    const double own = next_value(type);
    const std::uint64_t key = walk_.key_with(type);
    Known& known = known_[key % remembered_prefixes];
    if (known.key == key && value + own + known.rest <= target_) return own + known.rest;
    rows_.push_back(next_row(type));
    walk_.push(type);
    const double rest = explore(value + own);
    walk_.pop();
    rows_.pop_back();
    known = {key, rest};
    return own + rest;
  }

  const Model& model_;
  const std::function<double(const Sequence&)>& offer_;
  double target_;
  Walk walk_;
  std::size_t stride_;
  std::vector<double> open_;            ///< by position, the bound if nothing were placed
  std::vector<double> spent_;           ///< a row for each item: by position, what it takes off that bound
  std::vector<std::size_t> first_row_;  ///< by type
  std::vector<std::size_t> rows_;       ///< of the items placed
  std::vector<double> charges_;
  std::vector<Choice> choices_;  ///< those still to be tried, of every position in turn
  std::vector<Known> known_;
  int steps_ = 0;
};

}  // namespace

bool suits_a_dive(const Model& model) {
  if (model.top > most_dive_positions || model.windows().empty() || model.has_soft_bands()) return false;
  std::size_t items = 0;
  for (const Type& type : model.types) items += type.items.size();
  return items * model.top <= most_dive_pairs;
}

Pricing price_without_windows(const Model& model, std::uint64_t seed, const Stop& stop) {
  std::vector<std::uint32_t> kept_bands;
  const Model plain = merged(model, kept_bands);
  Relaxation relaxation(plain, seed);
  Pricing best = relaxation.improve(stop);
  for (int call = 1; call < calls_without_windows; ++call) {
    if (Pricing pricing = relaxation.improve(stop); pricing.bound < best.bound) best = std::move(pricing);
  }
  BandTable prices(model.bands.size(), std::vector<double>(model.top));
  for (std::size_t band = 0; band < kept_bands.size(); ++band) prices[kept_bands[band]] = std::move(best.prices[band]);
  return {model, std::move(prices)};
}

bool dive(const Model& model, const Pricing& pricing, double target,
          const std::function<double(const Sequence&)>& offer) {
  return Diver(model, pricing, target, offer).run();
}

}  // namespace fairset::ranking
