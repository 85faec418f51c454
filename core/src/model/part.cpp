#include "core/src/model/part.hpp"

#include <algorithm>

namespace fairset {

Part extract(const Hypergraph& whole, Cut cut) {
  const VertexId absent(whole.vertex_count());
  std::vector<VertexId> local(whole.vertex_count(), absent);
  HypergraphBuilder builder;
  for (std::size_t index = 0; index < cut.vertices.size(); ++index) {
    const VertexId vertex = cut.vertices[index];
    const double weight = cut.weights.empty() ? whole.weight(vertex) : cut.weights[index];
    local[vertex] = builder.add_vertex(cut.reweigh ? cut.reweigh(weight) : weight);
  }

  Part part;
  part.vertices = std::move(cut.vertices);
  std::vector<VertexId> members;
  for (EdgeId edge : cut.edges) {
    members.clear();
    for (VertexId vertex : whole.members(edge)) {
      if (local[vertex] != absent) members.push_back(local[vertex]);
    }
    const int taken = cut.taken.empty() ? 0 : cut.taken[edge];
    const int capacity = whole.capacity(edge) - taken;
    const int floor = std::max(0, whole.floor(edge) - taken);
    if (!whole.is_nested() && floor == 0 && capacity >= std::ssize(members)) continue;
    builder.add_edge(members, capacity, floor);
    part.edges.push_back(edge);
  }
  for (EdgeId edge : part.edges) {
    if (const auto parent = whole.parent(edge)) builder.nest(edge, *parent);
  }
  part.graph = builder.build();
  return part;
}

std::vector<VertexId> all_vertices(const Hypergraph& graph) {
  std::vector<VertexId> vertices(graph.vertex_count());
  for (VertexId vertex : graph.vertices()) vertices[vertex] = vertex;
  return vertices;
}

std::vector<EdgeId> all_edges(const Hypergraph& graph) {
  std::vector<EdgeId> edges(graph.edge_count());
  for (EdgeId edge : graph.edges()) edges[edge] = edge;
  return edges;
}

Hypergraph flatten(const Hypergraph& graph) {
  HypergraphBuilder builder;
  for (VertexId vertex : graph.vertices()) builder.add_vertex(graph.weight(vertex));
  std::vector<std::vector<VertexId>> inherited(graph.edge_count());
  for (EdgeId edge : graph.edges()) {
    std::vector<VertexId> members = std::move(inherited[edge]);
    members.insert(members.end(), graph.members(edge).begin(), graph.members(edge).end());
    builder.add_edge(members, graph.capacity(edge), graph.floor(edge));
    if (const auto parent = graph.parent(edge)) {
      inherited[*parent].insert(inherited[*parent].end(), members.begin(), members.end());
    }
  }
  return builder.build();
}

}  // namespace fairset
