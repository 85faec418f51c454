// Small random hypergraphs, and an oracle for them that shares no code with the engine.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "fairset/hypergraph.hpp"

namespace fairset::testing {

enum class Weights { unit, integer, decimal, real, mixed_sign };

struct Shape {
  int vertices = 12;  ///< at most
  int edges = 8;      ///< at most
  Weights weights = Weights::integer;
  bool floors = false;
  bool nested = false;
  bool strong = false;  ///< every capacity is 1
};

Hypergraph random_hypergraph(std::uint64_t seed, const Shape& shape);
Hypergraph with_weights(const Hypergraph& graph, std::span<const double> weights);

/// A hyperedge with its vertices as bits, nested ones included.
struct Limit {
  std::uint32_t members = 0;
  int floor = 0;
  int capacity = 0;
};

std::vector<Limit> limits_of(const Hypergraph& graph);
bool meets_all(const std::vector<Limit>& limits, std::uint32_t subset);

/// The optimum over all subsets of at most 24 vertices; nothing if none is feasible.
std::optional<double> brute_force(const Hypergraph& graph);

/// Whether some subset meets the limits of just these hyperedges.
bool can_meet(const Hypergraph& graph, std::span<const EdgeId> edges);

}  // namespace fairset::testing
