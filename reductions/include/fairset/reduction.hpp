// A reduction translates a problem into a hypergraph, and a solution back. The built-in reductions and those in
// plugins implement this same interface.
#pragma once

#include <memory>
#include <nlohmann/json.hpp>
#include <span>
#include <string>
#include <vector>

#include "fairset/error.hpp"
#include "fairset/hypergraph.hpp"
#include "fairset/solve.hpp"

#pragma GCC visibility push(default)
namespace fairset {

/// One problem, as a hypergraph.
class Encoding {
 public:
  virtual ~Encoding() = default;

  virtual const Hypergraph& hypergraph() const = 0;
  /// The rule that a hyperedge stands for, in the user's words.
  virtual std::string describe(EdgeId edge) const = 0;
  /// The problem's answer for a feasible set of vertices.
  virtual nlohmann::json decode(std::span<const VertexId> solution) const = 0;
  /// Override this to bring a solver for the problem's own structure. Its solution is checked like any other.
  virtual Result solve(const Options& options) const { return fairset::solve(hypergraph(), options); }
};

/// One kind of problem.
class Reduction {
 public:
  virtual ~Reduction() = default;

  /// What `fairset run` calls it.
  virtual std::string name() const = 0;
  /// One line for `fairset reductions`.
  virtual std::string summary() const = 0;
  /// Throws InputError, or an exception of nlohmann::json, if the problem is malformed.
  virtual std::unique_ptr<Encoding> encode(const nlohmann::json& problem) const = 0;
};

}  // namespace fairset
#pragma GCC visibility pop
