#pragma once

#include <cstdint>

namespace fairset::floors {

/// Effort, counted in steps of about a nanosecond. Unlike the clock, it is the same in every run.
using Work = std::int64_t;

inline constexpr Work millisecond = 1'000'000;
/// More than any time limit allows, and still safe to add to.
inline constexpr Work endless = Work{1} << 60;

}  // namespace fairset::floors
