// A totalizer counts true literals in unary: a binary tree in which output k of a node stands for "at least k of the
// inputs below are true". Outputs, and their clauses, are made only when asked for, so n inputs counted up to k take
// O(n·k) clauses.
#pragma once

#include <span>
#include <vector>

#include "core/src/sat/solver.hpp"

namespace fairset::sat {

class Totalizer {
 public:
  /// Which implications between the count and an output the clauses state.
  enum class Use {
    to_limit,    ///< count ≥ k makes output k true, so a false output limits the count
    to_require,  ///< a true output k makes count ≥ k
  };

  /// There must be an input. Adds nothing to a solver yet.
  explicit Totalizer(std::span<const Literal> inputs, Use use = Use::to_limit);

  std::size_t size() const { return nodes_.back().inputs; }
  /// Output `count`, for 1 ≤ count ≤ size(). Always pass the same solver.
  Literal at_least(Solver& solver, std::size_t count);

 private:
  struct Node {
    std::size_t inputs = 1;
    std::size_t left = 0;
    std::size_t right = 0;
    std::vector<Literal> outputs;
  };

  std::size_t add_node(std::span<const Literal> inputs);
  void extend(Solver& solver, std::size_t node, std::size_t count);
  void add_output(Solver& solver, Node& node) const;

  Use use_;
  std::vector<Node> nodes_;  // the root is last
};

}  // namespace fairset::sat
