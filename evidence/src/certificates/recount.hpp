// What a claimed solution is really worth, and what its evidence really proves.
#pragma once

#include <functional>
#include <limits>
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
};

/// Whether a result claims to have a solution.
bool has_solution(const Field& claim);

/// The evidence's "prices": one for each hyperedge, or none.
std::vector<double> prices_by_edge(const Field& claim, const Hypergraph& graph);

/// Throws Violation unless the vertices are distinct and within every limit.
Recount recount(const Field& claim, const Hypergraph& graph, std::span<const VertexId> solution,
                std::span<const double> prices, const std::function<std::string(EdgeId)>& describe);

}  // namespace fairset::evidence
