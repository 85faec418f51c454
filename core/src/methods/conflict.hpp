#pragma once

#include <functional>
#include <vector>

#include "core/src/support/stop.hpp"
#include "fairset/hypergraph.hpp"

namespace fairset {

/// A hyperedge whose floor is above its own capacity or size.
std::optional<EdgeId> impossible_edge(const Hypergraph& graph);

/// Shrinks the hyperedges of an infeasible hypergraph to a few that are infeasible together. Hyperedges are dropped
/// only when `is_infeasible` proves that the rest conflict, so the answer holds even if the effort runs out.
std::vector<EdgeId> find_conflict(const Hypergraph& graph, const Stop& stop,
                                  const std::function<bool(const Hypergraph&)>& is_infeasible);

}  // namespace fairset
