// The states of the next layer while they are being made: one for each hash, and only the best few.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "reductions/src/ranking/solver/model.hpp"

namespace fairset::ranking {

class Frontier {
 public:
  struct State {
    double key = 0;  ///< the lower the better; never below the estimate
    double estimate = 0;
    double paid = 0;  ///< the loss so far
    std::uint64_t hash = 0;
    std::uint32_t parent = 0;
    std::uint32_t lane = 0;
  };

  explicit Frontier(std::size_t width) : width_(width) { rebuild(16); }

  /// Only between layers.
  void set_width(std::size_t width) { width_ = width; }
  /// States with a key above this are dropped, and `dropped` is already no higher.
  double cutoff() const { return cutoff_; }
  /// The least estimate of any state that was dropped for lack of room, in any layer.
  double dropped() const { return dropped_; }

  void add(const State& state) {
    if (state.key > cutoff_) {
      dropped_ = std::min(dropped_, state.estimate);
      return;
    }
    std::uint32_t& slot = find(state.hash);
    if (slot != vacant) {
      if (state.paid < states_[slot].paid) states_[slot] = state;
      return;
    }
    slot = static_cast<std::uint32_t>(states_.size());
    states_.push_back(state);
    if (states_.size() >= 2 * width_) {
      cut();
      rebuild(slots_.size());
    } else if (2 * states_.size() > slots_.size()) {
      rebuild(2 * slots_.size());
    }
  }

  /// Hands over the layer and starts the next.
  void finish(std::vector<State>& layer) {
    if (states_.size() > width_) cut();
    layer.swap(states_);
    states_.clear();
    cutoff_ = infinity;
    rebuild(std::bit_ceil(4 * layer.size() + 16));
  }

 private:
  static constexpr std::uint32_t vacant = UINT32_MAX;

  std::uint32_t& find(std::uint64_t hash) {
    for (std::size_t at = hash >> 24;; ++at) {
      std::uint32_t& slot = slots_[at & (slots_.size() - 1)];
      if (slot == vacant || states_[slot].hash == hash) return slot;
    }
  }

  void rebuild(std::size_t size) {
    slots_.assign(size, vacant);
    for (std::uint32_t index = 0; index < states_.size(); ++index) find(states_[index].hash) = index;
  }

  void cut() {
    std::ranges::nth_element(states_, states_.begin() + width_, {}, &State::key);
    cutoff_ = states_[width_].key;
    for (std::size_t index = width_; index < states_.size(); ++index) {
      dropped_ = std::min(dropped_, states_[index].estimate);
    }
    states_.resize(width_);
  }

  std::size_t width_;
  std::vector<State> states_;
  std::vector<std::uint32_t> slots_;
  double cutoff_ = infinity;
  double dropped_ = infinity;
};

}  // namespace fairset::ranking
