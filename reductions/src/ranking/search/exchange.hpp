// The move of both local searches: one type takes another's place in a stretch of prefixes.
#pragma once

#include <algorithm>
#include <iterator>
#include <vector>

#include "reductions/src/ranking/solver/model.hpp"

namespace fairset::ranking {

class Exchange {
 public:
  Exchange(const Model& model, const Sequence& sequence) : model_(model), counts_(model.counts(sequence)) {}

  /// Whether the prefix that ends at a position could bear the exchange. This needs no `consider`, and mostly says no.
  bool may_fit(std::uint32_t coming, std::uint32_t going, int at) const {
    const std::vector<std::uint32_t>& gained = model_.types[coming].bands;
    const std::vector<std::uint32_t>& lost = model_.types[going].bands;
    const auto is_full = [&](std::uint32_t band) {
      const Band& limits = model_.bands[band];
      return limits.window == 0 && counts_[band][at] >= limits.high[at] && std::ranges::find(lost, band) == lost.end();
    };
    const auto is_short = [&](std::uint32_t band) {
      return counts_[band][at] <= model_.bands[band].low[at] && std::ranges::find(gained, band) == gained.end();
    };
    return std::none_of(lost.begin() + 1, lost.end(), is_short) &&
           std::none_of(gained.begin() + 1, gained.end(), is_full);
  }

  /// Says which types the calls below are about.
  void consider(std::uint32_t coming, std::uint32_t going) {
    gaining_.clear();
    losing_.clear();
    std::ranges::set_difference(model_.types[coming].bands, model_.types[going].bands, std::back_inserter(gaining_));
    std::ranges::set_difference(model_.types[going].bands, model_.types[coming].bands, std::back_inserter(losing_));
  }

  /// Whether it breaks no band of prefixes further in the one that ends at a position.
  bool fits(int at) const {
    const auto is_full = [&](std::uint32_t band) {
      return model_.bands[band].window == 0 && counts_[band][at] >= model_.bands[band].high[at];
    };
    const auto is_short = [&](std::uint32_t band) {
      return model_.bands[band].window == 0 && counts_[band][at] <= model_.bands[band].low[at];
    };
    return std::ranges::none_of(gaining_, is_full) && std::ranges::none_of(losing_, is_short);
  }

  /// Whether it breaks no window further, if the coming type moves from `end` to `first`.
  bool fits_windows(int first, int end) const {
    const auto has_room = [&](std::uint32_t number, int from, int until) {
      const Band& band = model_.bands[number];
      for (int at = from; at < std::min(until, model_.top); ++at) {
        if (band.load(counts_[number], at) >= band.high[at]) return false;
      }
      return true;
    };
    const auto can_gain = [&](std::uint32_t band) {
      return has_room(band, first, std::min(end, first + model_.bands[band].window));
    };
    const auto can_wait = [&](std::uint32_t band) {
      const int window = model_.bands[band].window;
      return has_room(band, std::max(end, first + window), end + window);
    };
    return std::ranges::all_of(gaining_, can_gain) && std::ranges::all_of(losing_, can_wait);
  }

  /// Whether it breaks no band further. The last prefix goes first, since counts bind only there.
  bool fits(int first, int end) const {
    if (!fits(end - 1) || !fits_windows(first, end)) return false;
    for (int at = first; at + 1 < end; ++at) {
      if (!fits(at)) return false;
    }
    return true;
  }

  void make(int first, int end) {
    for (int at = first; at < end; ++at) {
      for (std::uint32_t band : gaining_) ++counts_[band][at];
      for (std::uint32_t band : losing_) --counts_[band][at];
    }
  }

 private:
  const Model& model_;
  std::vector<std::vector<int>> counts_;
  std::vector<std::uint32_t> gaining_;
  std::vector<std::uint32_t> losing_;
};

}  // namespace fairset::ranking
