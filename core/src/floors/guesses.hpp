// A hard Latin square has few solutions, and clause learning wanders long before it comes near one. Belief propagation
// estimates how many solutions hold each vertex. Taking the likeliest few leaves a smaller puzzle that is often still
// solvable, and that the SAT solver decides quickly. A guess can find a solution, but never proves that there is none.
#pragma once

#include <optional>
#include <vector>

#include "core/src/floors/work.hpp"
#include "core/src/sat/solver.hpp"
#include "core/src/support/random.hpp"
#include "fairset/hypergraph.hpp"

namespace fairset::floors {

class Guesses {
 public:
  /// Whether every capacity is 1, which the beliefs assume.
  static bool suit(const Hypergraph& graph);

  /// The hypergraph must be flat, and outlive this. `work_to_write` is that of its clauses.
  Guesses(const Hypergraph& graph, sat::Settings settings, Work work_to_write);

  /// Tries guesses for about this much work, saving it up until it pays for one.
  std::optional<std::vector<VertexId>> run(Work work);

 private:
  std::vector<VertexId> guess();
  bool is_stopped() const { return settings_.should_stop && settings_.should_stop(); }

  const Hypergraph& graph_;
  sat::Settings settings_;
  Random random_;
  Work work_to_start_;
  Work credit_ = 0;
  double share_left_open_;
};

}  // namespace fairset::floors
