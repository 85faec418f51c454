#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "core/src/model/part.hpp"
#include "evidence/src/certificates/recheck.hpp"
#include "fairset/complement.hpp"
#include "fairset/flags.hpp"
#include "fairset/selection.hpp"

namespace fairset::evidence {
namespace {

/// Ascending.
std::vector<VertexId> named_vertices(const Field& claim, const HypergraphFile& file) {
  std::map<std::pair<bool, std::string>, VertexId> by_name;
  for (VertexId vertex : IdRange<VertexId>(file.vertex_names.size())) {
    by_name[{file.vertex_names[vertex].is_number, file.vertex_names[vertex].text}] = vertex;
  }
  std::vector<VertexId> vertices;
  for (const Field& name : claim["solution"].list()) {
    const auto named = by_name.find({name.json().is_number(), name.id()});
    const std::size_t index = by_name.empty() ? name.count() - 1 : named == by_name.end() ? SIZE_MAX : +named->second;
    if (index >= file.graph.vertex_count()) throw Violation(fmt::format("the input has no vertex {}", name.id()));
    vertices.emplace_back(index);
  }
  std::ranges::sort(vertices);
  if (std::ranges::adjacent_find(vertices) != vertices.end()) throw Violation("the solution lists a vertex twice");
  return vertices;
}

Recount recount_clique(const Field& claim, const Hypergraph& graph, const std::vector<VertexId>& clique) {
  if (complement(extract(graph, {clique, all_edges(graph)}).graph).edge_count() > 0) {
    throw Violation("two vertices of the solution are not joined, so it is no clique");
  }
  return recount_feasible(claim, graph, clique, {});
}

}  // namespace

Recount recheck_solve(const Checker& checker) {
  SolveRequest request;
  Options options;
  Settings settings;
  declare(settings, request, options);
  checker.load(settings);
  const HypergraphFile file = read_hypergraph(checker.locate("file"), request);
  checker.confirm(file.source);
  const Field& claim = checker.certificate;
  std::vector<VertexId> solution = named_vertices(claim, file);
  if (request.cover) solution = cover(file.graph, solution);
  if (request.complement) return recount_clique(claim, file.graph, solution);
  return recount(claim, file.graph, solution, prices_by_edge(claim, file.graph),
                 [&](EdgeId edge) { return file.describe(edge); });
}

}  // namespace fairset::evidence
