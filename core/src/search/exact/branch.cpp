#include "core/src/search/exact/branch.hpp"

#include "core/src/model/part.hpp"
#include "core/src/search/bits.hpp"
#include "core/src/search/exact/cover.hpp"
#include "core/src/search/presolve/presolve.hpp"

namespace fairset::searching {
namespace {

struct BranchTuning {
  /// Reductions do not pay for themselves on so few vertices, and hardly ever apply at this density and mean degree.
  std::size_t most_tiny = 48;
  double least_irreducible_density = 0.04;
  std::size_t least_irreducible_degree = 9;
  double most_sparse_density = 0.12;  ///< up to which following neighbours beats scanning cliques

  std::size_t most_cover_bits = 30'000'000;  ///< vertices times hyperedges
  double largest_small_cover = 20;           ///< in vertices

  std::size_t most_vertices = 1500;  ///< for presolving at every node
  std::size_t most_arcs = 60'000;
  std::size_t most_incidences = 20'000;
  double taken_share = 0.3;  ///< of a node's tree lies in the branch that takes the vertex
  Work node_work = 3000;
  Work vertex_work = 300;
  Work incidence_work = 60;
};
constexpr BranchTuning branch_tuning;

bool suits_bits(const Graph& graph) {
  const std::size_t size = graph.vertex_count();
  return size <= branch_tuning.most_tiny ||
         (size <= matrix_limit && graph.density() > branch_tuning.least_irreducible_density &&
          graph.incidence_count() > branch_tuning.least_irreducible_degree * size);
}

bool is_small_and_sparse(const Graph& graph) {
  return graph.vertex_count() > branch_tuning.most_tiny && graph.vertex_count() <= most_sparse_vertices &&
         graph.density() < branch_tuning.most_sparse_density && is_uniform(graph);
}

bool has_small_cover(const Hypergraph& graph, double floor) {
  if (graph.vertex_count() * graph.edge_count() > branch_tuning.most_cover_bits || !is_hitting_set(graph)) return false;
  double lightest = std::numeric_limits<double>::infinity();
  for (VertexId vertex : graph.vertices()) lightest = std::min(lightest, graph.weight(vertex));
  return weight_of_all(graph) - floor <= branch_tuning.largest_small_cover * lightest;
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
  const Work work = branch_tuning.node_work + branch_tuning.vertex_work * problem.vertex_count() +
                    branch_tuning.incidence_work * problem.incidence_count();
  std::optional<Selection> best;
  for (const bool taken : {false, true}) {
    if (!tree.budget.spend(work)) break;
    Trail trail(problem.vertex_count());
    if (taken) trail.take(pivot, problem.weight(pivot));
    const Problem kernel = presolve(decide(problem, pivot, taken, trail), trail, tree.stop);
    const double explored = tree.explored;
    const double part = share * (taken ? branch_tuning.taken_share : 1 - branch_tuning.taken_share);
    const auto found = branch_on_components(kernel, floor - trail.offset(), tree, part);
    tree.explored = explored + part;
    if (!found) continue;
    best = trail.lift(*found);
    floor = weight_of(problem, *best);
  }
  return best;
}

}  // namespace

bool can_branch(const Graph& graph, double /*floor*/) {
  return suits_bits(graph) ||
         (graph.vertex_count() <= branch_tuning.most_vertices && graph.incidence_count() <= branch_tuning.most_arcs);
}
bool can_branch(const Hypergraph& graph, double floor) {
  return has_small_cover(graph, floor) || (graph.vertex_count() <= branch_tuning.most_vertices &&
                                           graph.incidence_count() <= branch_tuning.most_incidences);
}

std::optional<Selection> branch(const Graph& graph, double floor, Tree& tree, double share) {
  if (is_small_and_sparse(graph)) return branch_on_sparse(graph, floor, tree, share);
  return suits_bits(graph) ? branch_on_bits(graph, floor, tree, share) : branch_on_vertex(graph, floor, tree, share);
}

std::optional<Selection> branch(const Hypergraph& graph, double floor, Tree& tree, double share) {
  if (has_small_cover(graph, floor)) return branch_on_cover(graph, floor, tree, share);
  return branch_on_vertex(graph, floor, tree, share);
}

}  // namespace fairset::searching
