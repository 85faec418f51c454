// The front for weights that no method can take as they are. It goes on until the exact standing is proven:
//
// 1. Without the penalties. If an answer avoids them, that is all there is to do.
// 2. In tiers (tiers.hpp), and again whenever the answer rules out further weights.
// 3. By a search with exact sums and checked bounds.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/src/support/stop.hpp"
#include "fairset/solve.hpp"

namespace fairset {

class Standing;

/// `start` is a feasible solution. `earlier` is what solve_evenly made of the same weights, if it was tried.
Result solve_unevenly(const Hypergraph& graph, const Options& options, const Stop& stop,
                      std::optional<std::span<const VertexId>> start, const Result* earlier = nullptr);

/// The same on the weights of a standing, which keeps the exact bound.
Result solve_standing(Standing& standing, const Options& options, const Stop& stop, const Result* earlier = nullptr);

/// Whether a proof to the tolerance is enough for this objective. It errs towards no, for it reads only a few weights.
bool tolerance_applies(double objective, std::span<const double> weights);

}  // namespace fairset
