// The linear relaxation of each component, over cliques if it is a graph. Its prices give a bound, its values a
// solution, and where the two are close, branch and cut can close the gap.
#pragma once

#include "core/src/search/component.hpp"
#include "core/src/search/local/heuristic.hpp"

namespace fairset::searching {

std::unique_ptr<Heuristic> make_relaxation(std::span<Component<Graph>> components, std::uint64_t seed,
                                           const Stop& stop);
std::unique_ptr<Heuristic> make_relaxation(std::span<Component<Hypergraph>> components, std::uint64_t seed,
                                           const Stop& stop);

}  // namespace fairset::searching
