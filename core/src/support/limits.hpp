// Sizes past which an instance is refused.
#pragma once

#include <cstddef>

namespace fairset::limits {

inline constexpr std::size_t vertices = 200'000'000;
inline constexpr std::size_t edges = 500'000'000;
inline constexpr std::size_t incidences = 2'000'000'000;
/// Keeps every sum of weights, and every product of two sums, finite.
inline constexpr double weight = 1e100;

}  // namespace fairset::limits
