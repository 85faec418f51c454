// The engine breaks ties by the order of vertices and hyperedges. Drawing that order from the seed and the ids alone
// makes the answer independent of the order of rows, and gives items that are alike the same chance.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "reductions/src/matching/problem.hpp"

namespace fairset::matching {

struct Lottery {
  std::array<std::vector<std::uint32_t>, 2> members;  ///< of each side, in the order drawn
  std::vector<std::uint32_t> pairs;                   ///< item by item in that order; vertex v is pairs[v]
  std::vector<std::uint32_t> starts;                  ///< the first vertex of each item drawn, and the end
  std::vector<std::uint32_t> turns;                   ///< each item's place in the order

  std::vector<VertexId> vertices_of(std::uint32_t item) const;
  std::optional<VertexId> find_vertex(const Problem& problem, std::uint32_t item, std::uint32_t platform) const;
};

Lottery draw_lots(const Problem& problem, std::uint64_t seed);

}  // namespace fairset::matching
