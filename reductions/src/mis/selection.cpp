#include "fairset/selection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "core/src/weights/recount.hpp"
#include "fairset/complement.hpp"
#include "fairset/error.hpp"

namespace fairset {
namespace {

void check_request(const HypergraphFile& file, const SolveRequest& request) {
  if (!file.dominating || !request.complement) return;
  throw InputError("a dominating set cannot be combined with --complement; convert the graph with --complement first");
}

double weight_of_all(const Hypergraph& graph, std::span<const VertexId> vertices) {
  std::vector<double> weights(vertices.size());
  std::ranges::transform(vertices, weights.begin(), [&](VertexId vertex) { return graph.weight(vertex); });
  return exact_sum(weights);
}

/// Bound less objective. A cover may be far lighter than either, so their rounding must not count in its favour.
double safe_gap(const Outcome& outcome) {
  if (outcome.status == Status::optimal || !std::isfinite(outcome.bound)) return outcome.bound - outcome.objective;
  constexpr double faithful = 1e15;
  const double size = std::max(std::abs(outcome.bound), std::abs(outcome.objective));
  const double rounding = size < faithful ? 0 : size * std::numeric_limits<double>::epsilon();
  return exact_sum(std::array{outcome.bound, -outcome.objective}) + rounding;
}

}  // namespace

HypergraphFile as_requested(HypergraphFile file, const SolveRequest& request) {
  check_request(file, request);
  if (request.complement) {
    file.graph = complement(file.graph);
    file.edge_names.clear();
  }
  return file;
}

std::string describe(const HypergraphFile& file) {
  const Hypergraph& graph = file.graph;
  return fmt::format("Read {} {} and {} hyperedge{} (format: {}, capacity: {}).", graph.vertex_count(),
                     graph.vertex_count() == 1 ? "vertex" : "vertices", graph.edge_count(),
                     graph.edge_count() == 1 ? "" : "s", file.format, file.capacity);
}

Selection select(const HypergraphFile& file, const SolveRequest& request, const Options& options) {
  check_request(file, request);
  Options racing = options;
  racing.repeatable = false;
  Selection found;
  static_cast<Result&>(found) = request.complement ? maximum_clique(file.graph, racing) : solve(file.graph, racing);
  for (EdgeId edge : found.conflict) found.rules.push_back(file.describe(edge));
  if (!found.has_answer()) return found;
  found.listed = request.cover ? cover(file.graph, found.solution) : found.solution;
  if (request.cover) {
    found.cover_weight = weight_of_all(file.graph, found.listed);
    found.cover_bound = found.cover_weight - safe_gap(found);
  }
  return found;
}

}  // namespace fairset
