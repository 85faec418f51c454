#include "core/src/search/exact/branch.hpp"

#include "core/src/model/part.hpp"
#include "core/src/search/bits.hpp"
#include "core/src/search/exact/cover.hpp"
#include "core/src/search/presolve/presolve.hpp"

namespace fairset::searching {
namespace {

/// Reductions hardly ever apply at a high degree, and do not pay for themselves on a tiny graph.
bool suits_bits(const Graph& graph) {
  const std::size_t size = graph.vertex_count();
  return size <= 48 || (size <= matrix_limit && graph.density() > 0.04 && graph.incidence_count() > 9 * size);
}

std::size_t degree(const Graph& graph, VertexId vertex) { return graph.degree(vertex); }
std::size_t degree(const Hypergraph& graph, VertexId vertex) { return graph.edges_of(vertex).size(); }

/// What is left to choose once a vertex is taken or left out.
Graph decide(const Graph& graph, Vertex vertex, bool taken, Trail& trail) {
  Selection left(graph.vertex_count(), 1);
  left[vertex] = 0;
  for (Vertex other : graph.neighbors(vertex)) left[other] = !taken;
  const std::vector<VertexId> kept = listed(left);
  return keep_only(graph, {kept.begin(), kept.end()}, trail);
}

Hypergraph decide(const Hypergraph& graph, VertexId vertex, bool taken, Trail& trail) {
  std::vector<int> loads(graph.edge_count());
  for (EdgeId edge : graph.edges_of(vertex)) loads[edge] = taken;
  std::vector<VertexId> kept = all_vertices(graph);
  kept.erase(kept.begin() + vertex);
  trail.renumber(std::vector<Vertex>(kept.begin(), kept.end()));
  return extract(graph, {std::move(kept), all_edges(graph), loads}).graph;
}

/// Each component must make up what the bounds of the others leave short of the floor.
template <class Problem>
std::optional<Selection> branch_on_components(const Problem& problem, double floor, Tree& tree, double share) {
  const auto parts = components(problem);
  std::vector<Problem> problems;
  std::vector<double> bounds;
  double total = 0;
  for (const auto& part : parts) {
    problems.push_back(induced(problem, part));
    total += bounds.emplace_back(greedy_bound(problems.back()));
  }
  if (total <= floor) return std::nullopt;
  Selection whole(problem.vertex_count());
  for (std::size_t index = 0; index < parts.size(); ++index) {
    total -= bounds[index];
    const auto best = branch(problems[index], floor - total, tree, index + 1 == parts.size() ? share : 0);
    if (!best) return std::nullopt;
    total += weight_of(problems[index], *best);
    for (Vertex vertex : listed(*best)) whole[parts[index][vertex]] = 1;
  }
  return whole;
}

template <class Problem>
std::optional<Selection> branch_on_vertex(const Problem& problem, double floor, Tree& tree, double share) {
  VertexId pivot(0);
  for (VertexId vertex : problem.vertices()) {
    if (degree(problem, vertex) > degree(problem, pivot)) pivot = vertex;
  }
  std::optional<Selection> best;
  for (const bool taken : {false, true}) {
    if (!tree.budget.spend(3000 + 300 * problem.vertex_count() + 60 * problem.incidence_count())) break;
    Trail trail(problem.vertex_count());
    if (taken) trail.take(pivot, problem.weight(pivot));
    const Problem kernel = presolve(decide(problem, pivot, taken, trail), trail, tree.stop);
    const double explored = tree.explored;
    const double part = share * (taken ? 0.3 : 0.7);
    const auto found = branch_on_components(kernel, floor - trail.offset(), tree, part);
    tree.explored = explored + part;
    if (!found) continue;
    best = trail.lift(*found);
    floor = weight_of(problem, *best);
  }
  return best;
}

bool is_small(std::size_t vertices, std::size_t incidences) { return vertices <= 1500 && incidences <= 60'000; }

}  // namespace

bool can_branch(const Graph& graph) {
  return suits_bits(graph) || is_small(graph.vertex_count(), graph.incidence_count());
}
bool can_branch(const Hypergraph& graph) { return is_small(graph.vertex_count(), 3 * graph.incidence_count()); }

std::optional<Selection> branch(const Graph& graph, double floor, Tree& tree, double share) {
  return suits_bits(graph) ? branch_on_bits(graph, floor, tree, share) : branch_on_vertex(graph, floor, tree, share);
}

std::optional<Selection> branch(const Hypergraph& graph, double floor, Tree& tree, double share) {
  return branch_on_vertex(graph, floor, tree, share);
}

}  // namespace fairset::searching
