#include "core/src/search/exact/clauses.hpp"

#include <cmath>

#include "core/src/sat/cardinality.hpp"

namespace fairset::searching {

std::vector<sat::Literal> literals_of(std::span<const VertexId> vertices) {
  std::vector<sat::Literal> literals;
  literals.reserve(vertices.size());
  for (Vertex vertex : vertices) literals.push_back(literal_of(vertex));
  return literals;
}

std::int64_t clause_count(const Hypergraph& graph) {
  std::int64_t count = 0;
  for (EdgeId edge : graph.edges()) {
    const std::int64_t size = std::ssize(graph.members(edge));
    count += sat::clauses_for_at_most(size, graph.capacity(edge));
    count += sat::clauses_for_at_most(size, size - graph.floor(edge));
  }
  return count;
}

void add_quotas(sat::Solver& solver, const Hypergraph& graph) {
  solver.add_variables(graph.vertex_count());
  for (EdgeId edge : graph.edges()) {
    const std::vector<sat::Literal> literals = literals_of(graph.members(edge));
    sat::add_at_most(solver, literals, graph.capacity(edge));
    if (graph.floor(edge) > 0) sat::add_at_least(solver, literals, graph.floor(edge));
  }
}

Selection read_selection(const sat::Solver& solver, const Hypergraph& graph) {
  Selection selection(graph.vertex_count());
  for (Vertex vertex : graph.vertices()) selection[vertex] = solver.value(literal_of(vertex));
  return selection;
}

Work work_per_conflict(const sat::Solver& solver) {
  constexpr Work least = 15'000;
  constexpr double growth = 100;  // with the root of the number of clauses
  return least + static_cast<Work>(growth * std::sqrt(solver.clause_count()));
}

}  // namespace fairset::searching
