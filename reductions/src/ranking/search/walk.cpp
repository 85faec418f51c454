#include "reductions/src/ranking/search/walk.hpp"

#include <algorithm>
#include <optional>

#include "reductions/src/ranking/search/keys.hpp"

namespace fairset::ranking {

Walk::Walk(const Model& model)
    : model_(model),
      windows_(model.windows()),
      taken_(model.types.size()),
      counts_(model.bands.size()),
      terms_(model.bands.size()) {
  for (const auto& family : model.families) deadlines_.emplace_back(model, family);
  look_ahead();
}

std::uint64_t Walk::key() const { return steps_.back().hash + mix(violation()); }

bool Walk::admits(std::uint32_t type) const {
  if (taken_[type] == std::ssize(model_.types[type].items)) return false;
  std::int64_t duties = 0;
  for (std::uint32_t band : model_.types[type].bands) duties += terms_[band].duties;
  return duties == without_.duties;
}

std::int64_t Walk::violation_with(std::uint32_t type) const {
  std::int64_t total = violation() + without_.violation;
  for (std::uint32_t band : model_.types[type].bands) total += terms_[band].violation;
  return total;
}

std::uint64_t Walk::hash_with(std::uint32_t type) const {
  std::uint64_t hash = steps_.back().hash - leaving_ + count_key(type, taken_[type]);
  for (std::uint32_t band : model_.types[type].bands) {
    if (model_.bands[band].window > 1) hash += window_key(band, filled());
  }
  return hash;
}

std::uint64_t Walk::key_with(std::uint32_t type) const { return hash_with(type) + mix(violation_with(type)); }

void Walk::push(std::uint32_t type) {
  steps_.push_back({hash_with(type), violation_with(type)});
  sequence_.push_back(type);
  count_last(1);
  look_ahead();
}

void Walk::pop() {
  count_last(-1);
  sequence_.pop_back();
  steps_.pop_back();
  look_ahead();
}

void Walk::count_last(int change) {
  taken_[sequence_.back()] += change;
  for (std::uint32_t band : model_.types[sequence_.back()].bands) counts_[band] += change;
  for (int window : windows_) {
    if (window > filled()) continue;
    for (std::uint32_t band : model_.types[sequence_[filled() - window]].bands) {
      if (model_.bands[band].window == window) counts_[band] -= change;
    }
  }
}

void Walk::look_ahead() {
  constexpr std::int64_t forbidden = -1'000'000'000;
  const int at = filled();
  if (at == model_.top) return;
  without_ = {};
  for (std::size_t number = 1; number < terms_.size(); ++number) {
    const Band& band = model_.bands[number];
    const int count = counts_[number];
    if (band.is_hard()) {
      terms_[number].duties = count >= band.high[at] ? forbidden : count < band.low[at] ? 1 : 0;
      without_.duties += std::max(0, band.low[at] - count);
    } else {
      terms_[number].violation = band.cost * (band.excess(at, count + 1) - band.excess(at, count));
      without_.violation += band.cost * band.excess(at, count);
    }
  }
  for (const Deadlines& deadlines : deadlines_) {
    const std::optional<int> full = deadlines.first_full(counts_.data(), at);
    if (!full) continue;
    ++without_.duties;
    for (std::uint32_t band : deadlines.family()) {
      terms_[band].duties += counts_[band] < model_.bands[band].low[*full] ? 1 : 0;
    }
  }
  leaving_ = 0;
  for (int window : windows_) {
    if (window == 1 || window > at + 1) continue;
    for (std::uint32_t band : model_.types[sequence_[at + 1 - window]].bands) {
      if (model_.bands[band].window == window) leaving_ += window_key(band, at + 1 - window);
    }
  }
}

}  // namespace fairset::ranking
