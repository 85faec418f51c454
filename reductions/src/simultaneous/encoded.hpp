// A simultaneous matching as a hypergraph. Each value that a variable may take is a vertex. A hyperedge of capacity 1
// holds the vertices of one variable, and another those from one set to one value. The perfect version gives every
// variable's hyperedge the floor 1, and rooms add a hyperedge for each value.
#pragma once

#include <span>
#include <vector>

#include "reductions/src/simultaneous/problem.hpp"

namespace fairset::simultaneous {

/// Whether a hypergraph that nobody asked for would cost too much time and memory.
bool is_too_large_to_encode(const Problem& problem);

class Encoded {
 public:
  struct Option {
    Variable variable;
    Value value;
  };
  /// What a hyperedge stands for. Hyperedge v is that of variable v.
  struct Rule {
    enum class Kind : std::uint8_t { variable, set, rooms };
    Kind kind;
    std::uint32_t index;  ///< of the variable or the set
    Value value;
  };

  /// `weights` has one for each option, variable after variable. Without them each weighs 1.
  Encoded(const Problem& problem, bool is_perfect, std::span<const double> weights = {});

  const Hypergraph& graph() const { return graph_; }
  Option option(VertexId vertex) const { return options_[vertex]; }
  Rule rule(EdgeId edge) const { return rules_[edge]; }
  /// The variable must be allowed this value.
  VertexId vertex(Variable variable, Value value) const;

  /// The vertices of a value for each variable, and back.
  std::vector<VertexId> solution(std::span<const Value> values) const;
  std::vector<Value> values(std::span<const VertexId> solution) const;

 private:
  std::vector<Option> options_;
  std::vector<std::uint32_t> starts_;  // each variable's first vertex
  std::vector<Rule> rules_;
  Hypergraph graph_;
};

}  // namespace fairset::simultaneous
