// The methods that ask a SAT solver. They take their turns among the local searches.
#pragma once

#include "core/src/model/incumbent.hpp"
#include "core/src/search/component.hpp"
#include "core/src/search/local/heuristic.hpp"

namespace fairset::searching {

/// Core-guided search on each component, smallest first.
std::unique_ptr<Heuristic> make_core_guided(std::span<Component<Graph>> components, std::uint64_t seed,
                                            const Stop& stop);
std::unique_ptr<Heuristic> make_core_guided(std::span<Component<Hypergraph>> components, std::uint64_t seed,
                                            const Stop& stop);

/// Asks whether a solution meets the bound of a partition into cliques, or of other whole prices: such a one fills
/// every hyperedge that has a price. It works on `whole`, which is the incumbent's hypergraph with weights in
/// multiples of `unit`, since presolve blurs the partition that an instance was built from.
std::unique_ptr<Heuristic> make_tight_question(Incumbent& incumbent, const Hypergraph& whole, double unit);

}  // namespace fairset::searching
