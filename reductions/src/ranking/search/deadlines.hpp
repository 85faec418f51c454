// Looking ahead at the minimums of bands that share no item. Together they claim some of every later prefix; once a
// prefix is fully claimed, the next item must come from a band that is still short there.
#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include "reductions/src/ranking/solver/model.hpp"

namespace fairset::ranking {

class Deadlines {
 public:
  Deadlines(const Model& model, std::span<const std::uint32_t> family)
      : model_(&model), family_(family), room_(model.bands.front().low) {
    for (std::uint32_t band : family) {
      std::ranges::transform(room_, model.bands[band].low, room_.begin(), std::minus());
    }
    least_room_ = room_;
    std::partial_sum(room_.rbegin(), room_.rend(), least_room_.rbegin(), [](int a, int b) { return std::min(a, b); });
    tighter_.resize(model.top);
    for (int at = model.top - 1; at >= 0; --at) {
      int& next = tighter_[at] = at + 1;
      while (next < model.top && room_[next] >= room_[at]) next = tighter_[next];
    }
  }

  std::span<const std::uint32_t> family() const { return family_; }
  bool can_be_met() const { return least_room_.front() >= 0; }

  /// The last position of the first prefix that is fully claimed, once `filled` positions hold these counts by band.
  std::optional<int> first_full(const int* counts, int filled) const {
    int spare = filled;  // items that serve no minimum of the prefix at hand; it only falls
    for (int at = filled; at < model_->top && spare >= least_room_[at]; at = tighter_[at]) {
      if (spare < room_[at]) continue;
      spare = filled;
      for (std::uint32_t band : family_) spare -= std::min(counts[band], model_->bands[band].low[at]);
      if (spare >= room_[at]) return at;
    }
    return std::nullopt;
  }

 private:
  const Model* model_;
  std::span<const std::uint32_t> family_;
  std::vector<int> room_;        ///< positions of each prefix that no minimum claims
  std::vector<int> least_room_;  ///< from each prefix on
  std::vector<int> tighter_;     ///< the next prefix with less room
};

}  // namespace fairset::ranking
