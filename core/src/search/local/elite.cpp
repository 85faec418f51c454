#include "core/src/search/local/elite.hpp"

#include <utility>

namespace fairset::searching {
namespace {

/// `expand(vertex, reach)` calls `reach` on the vertices that must change together with this one.
template <class Problem, class Expand>
double absorb_regions(const Problem& problem, Selection& best, const Selection& other, Expand expand) {
  Selection pending(best.size());
  for (std::size_t vertex = 0; vertex < best.size(); ++vertex) pending[vertex] = best[vertex] ^ other[vertex];
  std::vector<Vertex> region;
  const auto reach = [&](Vertex vertex) {
    if (!pending[vertex]) return;
    pending[vertex] = 0;
    region.push_back(vertex);
  };
  double total = 0;
  for (Vertex root : problem.vertices()) {
    if (!pending[root]) continue;
    region.clear();
    reach(root);
    double gain = 0;
    for (std::size_t next = 0; next < region.size();) {
      const VertexId vertex(region[next++]);
      gain += other[vertex] ? problem.weight(vertex) : -problem.weight(vertex);
      expand(vertex, reach);
    }
    if (gain < 0) continue;
    total += gain;
    for (Vertex vertex : region) best[vertex] = other[vertex];
  }
  return total;
}

}  // namespace

double absorb(const Graph& graph, Selection& best, const Selection& other) {
  return absorb_regions(graph, best, other, [&](Vertex vertex, const auto& reach) {
    for (Vertex neighbor : graph.neighbors(vertex)) reach(neighbor);
  });
}

double absorb(const Hypergraph& graph, Selection& best, const Selection& other) {
  Selection crossed(graph.edge_count());
  return absorb_regions(graph, best, other, [&](VertexId vertex, const auto& reach) {
    for (EdgeId edge : graph.edges_of(vertex)) {
      if (std::exchange(crossed[edge], 1)) continue;
      int either = 0;
      for (Vertex member : graph.members(edge)) either += best[member] | other[member];
      if (either <= graph.capacity(edge)) continue;  // no mixture can overfill it
      for (Vertex member : graph.members(edge)) reach(member);
    }
  });
}

}  // namespace fairset::searching
