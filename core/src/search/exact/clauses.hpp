// A flat hypergraph as clauses. Vertex v is variable v + 1, which is true if the vertex is chosen.
#pragma once

#include "core/src/sat/solver.hpp"
#include "core/src/search/budget.hpp"
#include "core/src/search/problem.hpp"

namespace fairset::searching {

inline sat::Literal literal_of(Vertex vertex) { return static_cast<sat::Literal>(vertex) + 1; }
std::vector<sat::Literal> literals_of(std::span<const VertexId> vertices);

/// About how many clauses the quotas take.
std::int64_t clause_count(const Hypergraph& graph);

/// Gives a new solver the vertices, and the capacities and floors.
void add_quotas(sat::Solver& solver, const Hypergraph& graph);

/// The vertices that the solver's model chooses.
Selection read_selection(const sat::Solver& solver, const Hypergraph& graph);

/// The work that one conflict takes, which grows with the formula.
Work work_per_conflict(const sat::Solver& solver);

}  // namespace fairset::searching
