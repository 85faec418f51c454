// Seeded instances, the same on every platform.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "fairset/hypergraph_file.hpp"

#pragma GCC visibility push(default)
namespace fairset {

struct RandomShape {
  std::uint32_t vertices = 100;
  std::uint32_t edges = 200;
  std::uint32_t min_size = 2;
  std::uint32_t max_size = 5;
  std::uint32_t max_weight = 1;
  bool operator==(const RandomShape&) const = default;
};

/// Sizes, members and weights are uniform. `capacity` is a rule of HypergraphReadOptions.
NamedHypergraph generate_random(const RandomShape& shape, const std::string& capacity, std::uint64_t seed);

struct PlantedGraph : NamedHypergraph {
  std::vector<VertexId> solution;  ///< a largest independent set, ascending
};

/// Xu and Li's model RB at its phase transition: `optimum` cliques of optimum^0.8 vertices, so that no independent set
/// is larger, and random edges between them that spare one vertex of each. The vertices are shuffled.
PlantedGraph generate_planted(std::uint32_t optimum, std::uint64_t seed);

}  // namespace fairset
#pragma GCC visibility pop
