#include "evidence/src/certificates/recount.hpp"

#include "core/src/methods/conflict.hpp"
#include "core/src/model/check.hpp"
#include "core/src/weights/recount.hpp"

namespace fairset::evidence {

std::vector<double> prices_by_edge(const Field& claim, const Hypergraph& graph) {
  std::vector<double> prices;
  for (const Field& price : claim["evidence"].list("prices")) prices.push_back(price.number());
  if (!prices.empty() && prices.size() != graph.edge_count())
    throw Violation("there is not one price for each hyperedge");
  return prices;
}

bool has_solution(const Field& claim) {
  const std::string status = claim["status"].text();
  return status != "infeasible" && status != "unknown";
}

Recount recount(const Field& claim, const Hypergraph& graph, std::span<const VertexId> solution,
                std::span<const double> prices, const std::function<std::string(EdgeId)>& describe) {
  if (!has_solution(claim)) {
    return {claim, 0, impossible_edge(graph) ? -std::numeric_limits<double>::infinity() : price_bound(graph, prices)};
  }
  if (const auto edge = broken_edge(graph, solution)) throw Violation("the solution breaks a rule: " + describe(*edge));
  if (!is_feasible(graph, solution)) throw Violation("the solution lists something twice");
  return recount_feasible(claim, graph, solution, prices);
}

Recount recount_feasible(const Field& claim, const Hypergraph& graph, std::span<const VertexId> solution,
                         std::span<const double> prices) {
  const Recounted exact = fairset::recount(graph, solution, prices);
  Recount found{claim, exact.objective, exact.bound};
  found.tolerance = exact.tolerance;
  return found;
}

}  // namespace fairset::evidence
