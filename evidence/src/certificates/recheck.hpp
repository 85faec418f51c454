// What `fairset verify` recomputes from the inputs. Nothing in this folder calls a solver: it counts loads, adds
// weights, and evaluates the bound that a set of prices proves, which holds whoever chose those prices.
#pragma once

#include <functional>
#include <limits>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "cli/flags/arguments.hpp"
#include "cli/output/output.hpp"
#include "fairset/field.hpp"
#include "fairset/hypergraph.hpp"

namespace fairset::cli {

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

struct Checker {
  Field certificate;
  OutputFlags output;

  /// Gives the options to those flags that `declare` names.
  std::function<void(const std::function<void(Flags&)>& declare)> apply;
};

/// Throws Violation unless the vertices are distinct and within every limit.
Recount recount(const Field& claim, const Hypergraph& graph, std::span<const VertexId> solution,
                std::span<const double> prices, const std::function<std::string(EdgeId)>& describe);

std::vector<Recount> recheck_rank(const Checker& checker);
Recount recheck_match(const Checker& checker);
Recount recheck_solve(const Checker& checker);
Recount recheck_run(const Checker& checker, const std::vector<std::string>& plugins);

}  // namespace fairset::cli
