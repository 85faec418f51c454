#include "core/src/sat/totalizer.hpp"

#include <algorithm>

namespace fairset::sat {

Totalizer::Totalizer(std::span<const Literal> inputs, Use use) : use_(use) {
  nodes_.reserve(2 * inputs.size());
  add_node(inputs);
}

Literal Totalizer::at_least(Solver& solver, std::size_t count) {
  extend(solver, nodes_.size() - 1, count);
  return nodes_.back().outputs[count - 1];
}

std::size_t Totalizer::add_node(std::span<const Literal> inputs) {
  if (inputs.size() == 1) {
    nodes_.push_back({1, 0, 0, {inputs.front()}});
  } else {
    const std::size_t left = add_node(inputs.first(inputs.size() / 2));
    const std::size_t right = add_node(inputs.subspan(inputs.size() / 2));
    nodes_.push_back({inputs.size(), left, right, {}});
  }
  return nodes_.size() - 1;
}

void Totalizer::extend(Solver& solver, std::size_t node, std::size_t count) {
  Node& own = nodes_[node];
  count = std::min(count, own.inputs);
  if (own.outputs.size() >= count) return;
  extend(solver, own.left, count);
  extend(solver, own.right, count);
  while (own.outputs.size() < count) add_output(solver, own);
}

void Totalizer::add_output(Solver& solver, Node& node) const {
  const Node& left = nodes_[node.left];
  const Node& right = nodes_[node.right];
  const Literal output = solver.add_variable();
  node.outputs.push_back(output);
  // To limit: i on the left and j on the right make i + j. To require: at most i and at most j fall short of i + j + 1.
  const std::size_t sum = node.outputs.size() - (use_ == Use::to_limit ? 0 : 1);
  std::vector<Literal> clause;
  for (std::size_t i = sum - std::min(sum, right.inputs); i <= std::min(sum, left.inputs); ++i) {
    const std::size_t j = sum - i;
    if (use_ == Use::to_limit) {
      clause = {output};
      if (i > 0) clause.push_back(-left.outputs[i - 1]);
      if (j > 0) clause.push_back(-right.outputs[j - 1]);
    } else {
      clause = {-output};
      if (i < left.inputs) clause.push_back(left.outputs[i]);
      if (j < right.inputs) clause.push_back(right.outputs[j]);
    }
    solver.add_clause(clause);
  }
}

}  // namespace fairset::sat
