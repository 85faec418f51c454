#include "reductions/src/mis/oriented_graph.hpp"

#include <algorithm>

namespace fairset {

OrientedGraph::OrientedGraph(const Hypergraph& graph, const Stop& stop) : ranks_(graph.vertex_count(), unranked) {
  std::vector<std::size_t> degrees(graph.vertex_count());
  std::vector<std::vector<VertexId>> by_degree(1);
  for (VertexId vertex : graph.vertices()) {
    for (EdgeId edge : graph.edges_of(vertex)) {
      if (graph.capacity(edge) == 1) degrees[vertex] += graph.members(edge).size() - 1;
    }
    degrees[vertex] = std::min(degrees[vertex], graph.vertex_count());
    by_degree.resize(std::max(by_degree.size(), degrees[vertex] + 1));
    by_degree[degrees[vertex]].push_back(vertex);
  }
  for (std::size_t level = 0; level < by_degree.size(); ++level) {
    while (!by_degree[level].empty()) {
      const VertexId vertex = by_degree[level].back();
      by_degree[level].pop_back();
      if (ranks_[vertex] != unranked) continue;
      if (order_.size() % 64 == 0 && stop.reached()) return;
      ranks_[vertex] = order_.size();
      order_.push_back(vertex);
      for_each_neighbour(graph, vertex, [&](VertexId other) {
        if (ranks_[other] != unranked) return;
        later_.push_back(other);
        if (degrees[other] > level) by_degree[--degrees[other]].push_back(other);
      });
      const auto first = later_.begin() + starts_.back();
      std::sort(first, later_.end());
      later_.erase(std::unique(first, later_.end()), later_.end());
      starts_.push_back(later_.size());
    }
  }
}

}  // namespace fairset
