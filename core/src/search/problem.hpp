// The two kinds of problem that are searched: a Graph where every capacity is 1, and otherwise a Hypergraph. In both,
// weights are positive integers whose sum is below 2^53, so that all arithmetic on them is exact.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/src/support/stop.hpp"
#include "fairset/hypergraph.hpp"

namespace fairset::searching {

using Vertex = std::uint32_t;
inline constexpr Vertex no_vertex = ~Vertex{0};

/// 1 for each chosen vertex, 0 for the others.
using Selection = std::vector<std::uint8_t>;

/// A simple graph. Each edge is an arc in both directions, and a vertex's neighbours are ascending.
struct Graph {
  std::vector<double> weights;
  std::vector<std::uint32_t> starts{0};
  std::vector<Vertex> heads;

  std::size_t vertex_count() const { return weights.size(); }
  std::size_t incidence_count() const { return heads.size(); }
  IdRange<VertexId> vertices() const { return IdRange<VertexId>(vertex_count()); }
  double weight(Vertex vertex) const { return weights[vertex]; }
  std::uint32_t degree(Vertex vertex) const { return starts[vertex + 1] - starts[vertex]; }
  std::span<const Vertex> neighbors(Vertex vertex) const { return {heads.data() + starts[vertex], degree(vertex)}; }
  /// The share of all pairs that are edges.
  double density() const { return static_cast<double>(heads.size()) / vertex_count() / vertex_count(); }

  /// Adds a vertex whose neighbours are the heads appended since the last one.
  void close_vertex(double weight) {
    weights.push_back(weight);
    starts.push_back(heads.size());
  }
};

/// The graph that joins vertices which share a hyperedge. Nothing if some capacity is not 1, if the graph would be
/// far larger than the hypergraph, or at the stop.
std::optional<Graph> conflict_graph(const Hypergraph& hypergraph, const Stop& stop);

/// The problem on the ascending vertices `kept`, with all others left out of the solution.
Graph induced(const Graph& graph, std::span<const Vertex> kept);
Hypergraph induced(const Hypergraph& graph, std::span<const Vertex> kept);

/// The connected components, smallest first, each ascending.
std::vector<std::vector<Vertex>> components(const Graph& graph);
std::vector<std::vector<Vertex>> components(const Hypergraph& graph);

/// The vertices of a selection, ascending.
std::vector<VertexId> listed(const Selection& selection);
Selection selected(std::size_t size, std::span<const VertexId> vertices);

template <class Problem>
double weight_of(const Problem& problem, const Selection& selection) {
  double total = 0;
  for (VertexId vertex : problem.vertices()) total += selection[vertex] * problem.weight(vertex);
  return total;
}

template <class Problem>
double weight_of_all(const Problem& problem) {
  double total = 0;
  for (VertexId vertex : problem.vertices()) total += problem.weight(vertex);
  return total;
}

/// Whether each hyperedge must leave out exactly one vertex.
bool is_hitting_set(const Hypergraph& graph);

template <class Problem>
bool is_uniform(const Problem& problem) {
  for (VertexId vertex : problem.vertices()) {
    if (problem.weight(vertex) != problem.weight(VertexId(0))) return false;
  }
  return true;
}

}  // namespace fairset::searching
