#include "core/src/search/problem.hpp"

#include <algorithm>
#include <utility>

namespace fairset::searching {
namespace {

struct ProblemTuning {
  std::size_t vertices_per_lookup = 256;     ///< a table of places pays if one vertex in so many is kept
  std::size_t most_extra_arcs = 20'000'000;  ///< that a conflict graph may have beyond twice the incidences
  double most_repeats = 15;             ///< hyperedges that share a pair, on average, in a graph that is worth building
  std::size_t vertices_per_look = 256;  ///< at the clock
};
constexpr ProblemTuning problem_tuning;

/// The place of each kept vertex: by table where many are kept, so that small parts of a large problem stay cheap.
class Places {
 public:
  Places(std::size_t size, std::span<const Vertex> kept) : kept_(kept) {
    if (kept.size() * problem_tuning.vertices_per_lookup < size) return;
    table_.assign(size, no_vertex);
    for (Vertex place = 0; place < kept.size(); ++place) table_[kept[place]] = place;
  }

  Vertex operator[](Vertex vertex) const {
    if (!table_.empty()) return table_[vertex];
    const auto found = std::lower_bound(kept_.begin(), kept_.end(), vertex);
    return found != kept_.end() && *found == vertex ? found - kept_.begin() : no_vertex;
  }

 private:
  std::span<const Vertex> kept_;
  std::vector<Vertex> table_;
};

/// `expand(vertex, reach)` calls `reach` on the vertex's neighbours.
template <class Expand>
std::vector<std::vector<Vertex>> find_components(std::size_t size, Expand expand) {
  std::vector<Vertex> labels(size, no_vertex);
  std::vector<Vertex> queue;
  std::vector<std::vector<Vertex>> parts;
  const auto reach = [&](Vertex vertex) {
    if (labels[vertex] != no_vertex) return;
    labels[vertex] = parts.size() - 1;
    queue.push_back(vertex);
  };
  for (Vertex vertex = 0; vertex < size; ++vertex) {
    if (labels[vertex] == no_vertex) {
      parts.emplace_back();
      queue.clear();
      reach(vertex);
      for (std::size_t next = 0; next < queue.size();) expand(queue[next++], reach);
    }
    parts[labels[vertex]].push_back(vertex);
  }
  std::sort(parts.begin(), parts.end(), [](const auto& one, const auto& other) {
    return std::pair(one.size(), one[0]) < std::pair(other.size(), other[0]);
  });
  return parts;
}

}  // namespace

std::optional<Graph> conflict_graph(const Hypergraph& hypergraph, const Stop& stop) {
  double pairs = 0;
  for (EdgeId edge : hypergraph.edges()) {
    if (hypergraph.capacity(edge) != 1) return std::nullopt;
    const double size = hypergraph.members(edge).size();
    pairs += size * (size - 1);
  }
  const std::size_t most_arcs = problem_tuning.most_extra_arcs + 2 * hypergraph.incidence_count();
  if (pairs > problem_tuning.most_repeats * most_arcs) return std::nullopt;

  Graph graph;
  graph.heads.reserve(std::min<std::size_t>(pairs, most_arcs));
  Selection met(hypergraph.vertex_count());
  for (VertexId vertex : hypergraph.vertices()) {
    const bool looks = (vertex + 1) % problem_tuning.vertices_per_look == 0;
    if (graph.heads.size() > most_arcs || (looks && stop.reached())) return std::nullopt;
    if (const VertexId ahead(vertex + 2); ahead < hypergraph.vertex_count()) {
      for (EdgeId edge : hypergraph.edges_of(ahead)) __builtin_prefetch(hypergraph.members(edge).data());
    }
    for (EdgeId edge : hypergraph.edges_of(vertex)) {
      for (VertexId other : hypergraph.members(edge)) {
        if (other != vertex && !std::exchange(met[other], 1)) graph.heads.push_back(other);
      }
    }
    const auto first = graph.heads.begin() + graph.starts.back();
    if (!std::is_sorted(first, graph.heads.end())) std::sort(first, graph.heads.end());
    graph.close_vertex(hypergraph.weight(vertex));
    for (Vertex other : graph.neighbors(vertex)) met[other] = 0;
  }
  return graph;
}

Graph induced(const Graph& graph, std::span<const Vertex> kept) {
  if (kept.size() == graph.vertex_count()) return graph;
  const Places places(graph.vertex_count(), kept);
  Graph part;
  for (Vertex vertex : kept) {
    for (Vertex other : graph.neighbors(vertex)) {
      if (const Vertex place = places[other]; place != no_vertex) part.heads.push_back(place);
    }
    part.close_vertex(graph.weight(vertex));
  }
  return part;
}

Hypergraph induced(const Hypergraph& graph, std::span<const Vertex> kept) {
  if (kept.size() == graph.vertex_count()) return graph;
  const Places places(graph.vertex_count(), kept);
  const auto is_kept = [&](Vertex vertex) { return places[vertex] != no_vertex; };
  HypergraphBuilder builder;
  for (Vertex vertex : kept) builder.add_vertex(graph.weight(VertexId(vertex)));
  std::vector<VertexId> members;
  for (Vertex vertex : kept) {
    for (EdgeId edge : graph.edges_of(VertexId(vertex))) {
      const auto all = graph.members(edge);
      if (*std::find_if(all.begin(), all.end(), is_kept) != vertex) continue;  // its first member adds it
      members.clear();
      for (Vertex member : all) {
        if (is_kept(member)) members.emplace_back(places[member]);
      }
      if (std::ssize(members) > graph.capacity(edge)) builder.add_edge(members, graph.capacity(edge));
    }
  }
  return builder.build();
}

std::vector<std::vector<Vertex>> components(const Graph& graph) {
  return find_components(graph.vertex_count(), [&](Vertex vertex, const auto& reach) {
    for (Vertex other : graph.neighbors(vertex)) reach(other);
  });
}

std::vector<std::vector<Vertex>> components(const Hypergraph& graph) {
  Selection crossed(graph.edge_count());
  return find_components(graph.vertex_count(), [&](Vertex vertex, const auto& reach) {
    for (EdgeId edge : graph.edges_of(VertexId(vertex))) {
      if (std::exchange(crossed[edge], 1)) continue;
      for (Vertex other : graph.members(edge)) reach(other);
    }
  });
}

bool is_hitting_set(const Hypergraph& graph) {
  for (EdgeId edge : graph.edges()) {
    if (std::ssize(graph.members(edge)) - 1 != graph.capacity(edge)) return false;
  }
  return true;
}

std::vector<VertexId> listed(const Selection& selection) {
  std::vector<VertexId> vertices;
  for (std::size_t vertex = 0; vertex < selection.size(); ++vertex) {
    if (selection[vertex]) vertices.emplace_back(vertex);
  }
  return vertices;
}

Selection selected(std::size_t size, std::span<const VertexId> vertices) {
  Selection selection(size);
  for (Vertex vertex : vertices) selection[vertex] = 1;
  return selection;
}

}  // namespace fairset::searching
