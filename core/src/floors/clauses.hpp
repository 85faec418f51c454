// A flat hypergraph as clauses: vertex v is variable v + 1, and each capacity and floor is a cardinality constraint.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/src/floors/work.hpp"
#include "core/src/sat/solver.hpp"
#include "core/src/support/stop.hpp"
#include "fairset/hypergraph.hpp"

namespace fairset::floors {

class Clauses {
 public:
  /// The work of writing the clauses; nothing if they would take too much memory.
  static std::optional<Work> work_to_write(const Hypergraph& graph);

  /// The `optional` hyperedges bind only in calls that name them.
  Clauses(const Hypergraph& graph, std::span<const EdgeId> optional, const sat::Settings& settings);

  /// From now on, asks only for solutions with this vertex.
  void require(VertexId vertex) { solver_.add_clause({literal(vertex)}); }
  /// Searches for about this much work, going on from what earlier calls have learnt.
  sat::Answer solve(Work work, std::span<const EdgeId> binding = {});
  /// After `satisfiable`.
  std::vector<VertexId> solution() const;
  /// After `unsatisfiable`: those of the binding hyperedges that the proof used.
  std::vector<EdgeId> core(std::span<const EdgeId> binding) const;

  Work work() const { return work_; }

 private:
  static sat::Literal literal(VertexId vertex) { return static_cast<sat::Literal>(vertex) + 1; }

  const Hypergraph& graph_;
  sat::Solver solver_;
  std::vector<sat::Literal> guards_;  // by hyperedge
  bool is_complete_ = true;           // false if it was stopped while writing
  Work work_ = 0;
};

struct Core {
  std::vector<EdgeId> edges;  ///< ascending
  bool is_minimal = false;    ///< whether each is shown to be needed
};

/// A few of the `candidates` (ascending) that conflict, given all the other hyperedges. Nothing if the solver does not
/// refute the hypergraph within `work`; as much again is spent on making the core minimal.
std::optional<Core> find_core(const Hypergraph& graph, std::vector<EdgeId> candidates, Work work, const Stop& stop);

}  // namespace fairset::floors
