// The paper's reduction from classified matching: each pair is a vertex, and each class a hyperedge.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "fairset/solve.hpp"
#include "reductions/src/matching/model/classes.hpp"

namespace fairset::matching {

class Model {
 public:
  /// The problem must outlive the model. The seed orders the vertices and hyperedges, and so breaks ties.
  Model(const Problem& problem, std::uint64_t seed);

  const Problem& problem() const { return problem_; }
  const Lottery& lottery() const { return lottery_; }
  const Hypergraph& graph() const { return graph_; }
  std::uint32_t pair(VertexId vertex) const { return lottery_.pairs[vertex]; }
  std::uint32_t member(Side side, VertexId vertex) const { return problem_.member(side, pair(vertex)); }
  /// A class that cannot bind has no hyperedge. The others come in the order of for_each_class.
  const Class& class_of(EdgeId edge) const { return classes_[edge]; }

  /// Takes the engine's algorithms and "per-platform".
  Result solve(const Options& options) const;
  /// The pairs of a solution, ascending.
  std::vector<std::uint32_t> pairs(std::span<const VertexId> solution) const;
  /// A line for each rule; the many owners that one rule binds alike share a line.
  std::vector<std::string> describe_conflict(std::span<const EdgeId> conflict) const;

 private:
  const Problem& problem_;
  Lottery lottery_;
  std::vector<Class> classes_;
  Hypergraph graph_;
};

/// Throws InputError unless Model::solve takes an algorithm of this name.
void check_algorithm(const std::string& name);

/// The paper's algorithm that gives each platform in turn its best set of items (per_platform.cpp).
Result solve_per_platform(const Model& model, const Options& options);

/// The integer program, in which items that are alike share their variables (item_types.cpp).
Result solve_over_item_types(const Model& model, const Options& options);

}  // namespace fairset::matching
