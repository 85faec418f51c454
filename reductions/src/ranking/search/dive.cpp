#include "reductions/src/ranking/search/dive.hpp"

#include <algorithm>
#include <functional>

#include "reductions/src/ranking/search/outlook.hpp"
#include "reductions/src/ranking/search/relaxation.hpp"
#include "reductions/src/ranking/search/walk.hpp"

namespace fairset::ranking {
namespace {

/// A dive takes on this many positions, and this many items × positions.
constexpr int most_dive_positions = 64;
constexpr std::size_t most_dive_pairs = 20'000;
constexpr int calls_without_windows = 3;
/// It gives up after this many prefixes, and remembers up to this many, a power of two.
constexpr int most_dive_steps = 1200;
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

class Diver {
 public:
  Diver(const Model& model, const Pricing& pricing, double target, const std::function<double(const Sequence&)>& offer)
      : model_(model),
        offer_(offer),
        target_(target),
        walk_(model),
        outlook_(model, pricing),
        known_(remembered_prefixes) {}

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
    double most = -infinity;
    const std::size_t first = choices_.size();
    for (std::uint32_t type = 0; type < model_.types.size(); ++type) {
      if (walk_.taken(type) == std::ssize(model_.types[type].scores)) continue;
      const double rest = next_value(type) + outlook_.after(type, walk_.taken(type));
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
    outlook_.push(type, walk_.taken(type));
    walk_.push(type);
    const double rest = explore(value + own);
    walk_.pop();
    outlook_.pop();
    known = {key, rest};
    return own + rest;
  }

  const Model& model_;
  const std::function<double(const Sequence&)>& offer_;
  double target_;
  Walk walk_;
  Outlook outlook_;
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
