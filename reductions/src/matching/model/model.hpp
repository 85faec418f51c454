// The paper's reduction from classified matching: each pair is a vertex, and each class a hyperedge.
//
// A platform with a minimum size m has a switch: a vertex "open" and m vertices "cancelled", each of which is chosen
// exactly when "open" is not. The first conflicts with each of the platform's pairs, and together they fill its floor.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "fairset/solve.hpp"
#include "reductions/src/matching/groups.hpp"
#include "reductions/src/matching/model/classes.hpp"

namespace fairset::matching {

class Model {
 public:
  struct Switch {
    std::uint32_t platform = 0;
    VertexId open;  ///< the `size` vertices "cancelled" follow it
    int size = 0;
  };

  /// The problem must outlive the model. The seed orders the vertices and hyperedges, and so breaks ties.
  Model(const Problem& problem, std::uint64_t seed);
  /// A relaxation, with switches for only some platforms. The pairs and the other hyperedges keep their ids.
  Model(const Model& whole, const std::vector<bool>& has_switch);

  const Problem& problem() const { return problem_; }
  const Lottery& lottery() const { return lottery_; }
  const Hypergraph& graph() const { return graph_; }
  /// The pairs' vertices come first; the others weigh nothing.
  bool is_pair(VertexId vertex) const { return vertex < lottery_.pairs.size(); }
  std::uint32_t pair(VertexId vertex) const { return lottery_.pairs[vertex]; }
  std::uint32_t member(Side side, VertexId vertex) const { return problem_.member(side, pair(vertex)); }
  Groups<VertexId> vertices_by_member(Side side) const;
  const std::vector<Switch>& switches() const { return switches_; }
  /// Whether it is solved level by level, and not as one hypergraph.
  bool needs_levels() const { return !problem_.wants_only_weight() || !switches_.empty(); }
  /// A class that cannot bind has no hyperedge. The others come in the order of for_each_class, and then those of
  /// forced pairs and minimum sizes.
  const Class& class_of(EdgeId edge) const { return classes_[edge]; }

  /// The pairs of a solution, ascending.
  std::vector<std::uint32_t> pairs(std::span<const VertexId> solution) const;
  /// How many partners each member of a side has.
  std::vector<int> count_partners(std::span<const VertexId> solution, Side side) const;
  /// The pairs among these vertices, with the switches set to suit them; ascending.
  std::vector<VertexId> with_switches(std::span<const VertexId> vertices) const;

  /// A line for each rule; the many owners that one rule binds alike share a line.
  std::vector<std::string> describe_conflict(std::span<const EdgeId> conflict) const;
  /// A warning for each attribute whose quotas all do nothing.
  std::vector<std::string> warn_of_idle_quotas() const;

 private:
  void add_edge(HypergraphBuilder& builder, const Class& of, Limits limits, std::span<const VertexId> members);
  void add_forced_pairs(HypergraphBuilder& builder);
  bool can_run(std::uint32_t platform, std::size_t pairs) const;
  void add_switch(HypergraphBuilder& builder, std::uint32_t platform, std::span<const VertexId> pairs);

  const Problem& problem_;
  Lottery lottery_;
  std::vector<Class> classes_;
  std::vector<Switch> switches_;
  Hypergraph graph_;
};

}  // namespace fairset::matching
