// Branch and bound that trusts no floating-point bound. The simplex only suggests prices y. Any prices prove that, with
// z = x − lower,
//
//     objective · z  <=  Σ_rows y · (limit − row · lower)  +  Σ_columns max(0, objective − y · column) · (upper −
//     lower),
//
// and that sum is raised by the most that rounding can have lowered it (Neumaier and Shcherbina). Fixed columns stay
// out of it, so once the large weights are fixed the small ones are resolved, whatever their range.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "core/src/mip/mip.hpp"

namespace fairset::mip {

/// The caller, who alone knows the true weights. The program's objective may lie above them, but never below.
struct Referee {
  std::function<bool()> should_stop;
  std::optional<int> node_limit;
  std::optional<std::int64_t> pivot_limit;  ///< a node counts as a few pivots
  /// Whole values for the columns. They may break a row, or be no improvement.
  std::function<void(std::span<const double>)> on_candidate;
  /// The least that raising these columns above their lower limits must add, for a solution to be wanted.
  std::function<long double(std::span<const Program::Column>)> needed;
};

/// Every column must be an integer with finite limits, and every coefficient of a row a small integer. Returns true if
/// it ran to the end, which proves that no solution is wanted any more.
bool search_with_checked_bounds(const Program& program, const Referee& referee);

}  // namespace fairset::mip
