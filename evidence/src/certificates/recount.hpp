// What a claimed solution is really worth, and what its evidence really proves.
#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "fairset/field.hpp"
#include "fairset/hypergraph.hpp"

namespace fairset::evidence {

/// The certificate is wrong.
struct Violation : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// One result of a certificate, and what its solution and evidence are really worth.
struct Recount {
  Field claim;
  double objective = 0;                                    ///< of the solution, which meets every rule
  double bound = std::numeric_limits<double>::infinity();  ///< −∞ if the inputs plainly have no answer
  bool has_bound = true;  ///< false where the objective is not what was optimised, so that only it is checked
  std::vector<std::string> confirmed = {};    ///< further claims that hold
  std::vector<std::string> unconfirmed = {};  ///< and those that rest on the solver
  /// By how much the bound may exceed the objective and still prove it optimal; by default the relative tolerance.
  std::optional<double> tolerance = {};
};

/// Whether a result claims to have a solution.
bool has_solution(const Field& claim);

/// The evidence's "prices": one for each hyperedge, or none.
std::vector<double> prices_by_edge(const Field& claim, const Hypergraph& graph);

/// Throws Violation unless the vertices are distinct and within every limit.
Recount recount(const Field& claim, const Hypergraph& graph, std::span<const VertexId> solution,
                std::span<const double> prices, const std::function<std::string(EdgeId)>& describe);
/// The same for a solution that has been checked already.
Recount recount_feasible(const Field& claim, const Hypergraph& graph, std::span<const VertexId> solution,
                         std::span<const double> prices);

}  // namespace fairset::evidence
