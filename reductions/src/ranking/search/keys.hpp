// The hash of a prefix is a sum of these terms, so that each position changes it in a few steps.
#pragma once

#include <cstdint>

#include "core/src/support/random.hpp"

namespace fairset::ranking {

/// For each item taken: its type, and how many of the type came before it.
constexpr std::uint64_t count_key(std::uint32_t type, int rank) { return mix(mix(type + 1) + rank); }

/// For each member of a band of windows, for as long as it can share a window with the next position.
constexpr std::uint64_t window_key(std::uint32_t band, int position) {
  return mix(std::uint64_t{band} << 32 | static_cast<std::uint32_t>(position));
}

}  // namespace fairset::ranking
