// Many problems give each of their variables a value, or a few. In a hypergraph the variables show as disjoint
// hyperedges of small capacity, here called choices.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "fairset/hypergraph.hpp"

namespace fairset::floors {

struct Choices {
  static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

  std::vector<EdgeId> edges;
  std::vector<std::uint32_t> of_vertex;  ///< an index into `edges`, or `none`
};

/// Whether capacities of 1 hold most incidences, as in a timetable. Linear relaxations say little of such an instance.
bool is_mostly_exclusive(const Hypergraph& graph);

/// Picks them greedily from a flat hypergraph: the smallest capacities first, and of those the ones with a floor.
Choices find_choices(const Hypergraph& graph);

/// Prices that prove that no solution beats the one in which every choice has its best vertices.
std::vector<double> price_choices(const Hypergraph& graph, const Choices& choices);

}  // namespace fairset::floors
