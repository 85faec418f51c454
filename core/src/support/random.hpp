// Random numbers that are the same on every platform, which those of <random>'s distributions are not.
#pragma once

#include <cstdint>
#include <utility>

namespace fairset {

/// Scrambles 64 bits one to one (the SplitMix64 finaliser).
constexpr std::uint64_t mix(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(mix(seed + step)) {}

  std::uint64_t bits() { return mix(state_ += step); }
  /// Uniform in 0 … limit − 1.
  std::uint32_t below(std::uint32_t limit) { return ((bits() >> 32) * limit) >> 32; }
  /// Uniform in low … high.
  int between(int low, int high) { return low + static_cast<int>(below(high - low + 1)); }
  /// Uniform in [0, 1).
  double fraction() { return static_cast<double>(bits() >> 11) * 0x1p-53; }

  template <class Sequence>
  void shuffle(Sequence& items) {
    for (std::uint32_t count = items.size(); count > 1; --count) std::swap(items[count - 1], items[below(count)]);
  }

 private:
  static constexpr std::uint64_t step = 0x9e3779b97f4a7c15;
  std::uint64_t state_;
};

}  // namespace fairset
