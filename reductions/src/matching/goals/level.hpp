// One level of the goals: a single objective, with whole weights, whose prices must be sharp enough to keep it by.
#pragma once

#include <span>

#include "fairset/solve.hpp"

namespace fairset::matching {

struct LevelHints {
  double ceiling = 0;     ///< a proven bound
  bool sharpens = false;  ///< whether to improve the prices beyond what the proof needs
};

/// The hypergraph is flat, and `start` is ignored unless it is feasible.
Result solve_level(const Hypergraph& graph, std::span<const VertexId> start, const Options& options, LevelHints hints);

}  // namespace fairset::matching
