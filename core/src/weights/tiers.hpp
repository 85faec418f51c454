// Weights w = B₁ q₁ + B₂ q₂ + …, in tiers whose steps B lie far apart and whose counts q are small integers.
//
// The top tier is solved alone, which gives a bound U₁ on q₁ · x. For any M up to B₁ / B₂,
//
//     (B₁ q₁ + B₂ q₂) · x  <=  (B₁ − M B₂) U₁  +  B₂ · max (M q₁ + q₂) · x,
//
// with equality if the answer under M q₁ + q₂ is still best in the top tier. So M starts small and grows only until
// that is so; at its limit this is the original problem. The methods see small weights on the same hyperedges, and
// bounds and prices lift by the same formula. Then M q₁ + q₂ is the top tier for q₃, and so on.
#pragma once

#include <span>
#include <vector>

#include "core/src/weights/stage.hpp"

namespace fairset {

struct Tier {
  Wide step;
  std::vector<Wide> counts;  ///< by kind
};

/// The weights of the open kinds, as one tier or more. Only the counts of the last may be large.
std::vector<Tier> split_into_tiers(const Standing& standing);
/// The same as one tier.
Tier as_one_tier(const Standing& standing);

/// Solves the tiers in turn, and returns the result of the last search that was made.
Result solve_tiers(Standing& standing, std::span<const Tier> tiers, const Options& options, const Stop& stop);

}  // namespace fairset
