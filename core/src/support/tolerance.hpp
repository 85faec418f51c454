// The one tolerance of `optimal`. It applies only where the objective is too many units of the weights for a double
// to hold; elsewhere `optimal` is exact.
#pragma once

namespace fairset {

/// No answer beats an optimal one by more than this share of its objective.
inline constexpr double relative_tolerance = 1e-9;
/// The part of it that methods may use to prune. The rest covers the rounding of their sums.
inline constexpr double pruning_tolerance = 0.9 * relative_tolerance;

}  // namespace fairset
