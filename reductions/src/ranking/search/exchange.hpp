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

  /// Says which types the calls below are about.
  void consider(std::uint32_t coming, std::uint32_t going) {
    gaining_.clear();
    losing_.clear();
    std::ranges::set_difference(model_.types[coming].bands, model_.types[going].bands, std::back_inserter(gaining_));
    std::ranges::set_difference(model_.types[going].bands, model_.types[coming].bands, std::back_inserter(losing_));
  }

  /// Whether it breaks no band further in the prefix that ends at a position.
  bool fits(int at) const {
    const auto is_full = [&](std::uint32_t band) { return counts_[band][at] >= model_.bands[band].high[at]; };
    const auto is_short = [&](std::uint32_t band) { return counts_[band][at] <= model_.bands[band].low[at]; };
    return std::ranges::none_of(gaining_, is_full) && std::ranges::none_of(losing_, is_short);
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
