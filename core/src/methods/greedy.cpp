#include "core/src/methods/greedy.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/src/model/loads.hpp"
#include "core/src/model/part.hpp"

namespace fairset {
namespace {

/// All vertices by ascending key, stably. Keys that are small whole numbers are counted instead of compared.
template <class Key>
std::vector<VertexId> order_by(const Hypergraph& graph, Key key) {
  double least = std::numeric_limits<double>::infinity();
  double most = -least;
  bool whole = true;
  for (VertexId vertex : graph.vertices()) {
    least = std::min(least, key(vertex));
    most = std::max(most, key(vertex));
    whole = whole && key(vertex) == std::rint(key(vertex));
  }
  std::vector<VertexId> order = all_vertices(graph);
  if (least >= most) return order;
  if (whole && most - least < static_cast<double>(order.size())) {
    const auto bucket = [&](VertexId vertex) { return static_cast<std::size_t>(key(vertex) - least); };
    std::vector<std::uint32_t> starts(static_cast<std::size_t>(most - least) + 2);
    for (VertexId vertex : graph.vertices()) ++starts[bucket(vertex) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (VertexId vertex : graph.vertices()) order[starts[bucket(vertex)]++] = vertex;
    return order;
  }
  std::vector<std::pair<double, VertexId>> keyed(order.size());
  for (VertexId vertex : graph.vertices()) keyed[vertex] = {key(vertex), vertex};
  std::sort(keyed.begin(), keyed.end());
  for (std::size_t index = 0; index < order.size(); ++index) order[index] = keyed[index].second;
  return order;
}

}  // namespace

std::vector<VertexId> take_in_order(const Hypergraph& graph, std::span<const VertexId> order,
                                    std::vector<VertexId> solution) {
  std::vector<EdgeId> with_ancestors;
  const auto edges_of = [&](VertexId vertex) -> std::span<const EdgeId> {
    if (!graph.is_nested()) return graph.edges_of(vertex);
    with_ancestors.clear();
    for_each_edge(graph, vertex, [&](EdgeId edge) { with_ancestors.push_back(edge); });
    return with_ancestors;
  };
  Loads loads(graph);
  for (VertexId vertex : solution) loads.add(edges_of(vertex));
  for (VertexId vertex : order) {
    if (!loads.fits(graph.edges_of(vertex))) continue;  // usually settles it without the walk up
    const auto edges = edges_of(vertex);
    if (graph.is_nested() && !loads.fits(edges)) continue;
    loads.add(edges);
    solution.push_back(vertex);
  }
  return solution;
}

std::vector<VertexId> heaviest_first(const Hypergraph& graph) {
  return take_in_order(graph, order_by(graph, [&](VertexId vertex) { return -graph.weight(vertex); }));
}

std::vector<VertexId> lowest_degree_first(const Hypergraph& graph) {
  const auto degree = [&](VertexId vertex) { return static_cast<double>(graph.edges_of(vertex).size()); };
  return take_in_order(graph, order_by(graph, degree));
}

}  // namespace fairset
