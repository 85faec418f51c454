// The check that `solve`, `run` and `match` share, and the certificates of the first two.
#include <fmt/core.h>

#include <map>
#include <nlohmann/json.hpp>

#include "evidence/src/certificates/recheck.hpp"
#include "cli/hypergraph_input.hpp"
#include "core/src/methods/conflict.hpp"
#include "core/src/model/check.hpp"
#include "core/src/model/part.hpp"
#include "core/src/model/weight_grid.hpp"
#include "fairset/complement.hpp"
#include "fairset/registry.hpp"
#include "formats/src/text/json_file.hpp"

namespace fairset::cli {
namespace {

std::vector<double> prices_by_edge(const Field& claim, const Hypergraph& graph) {
  std::vector<double> prices;
  for (const Field& price : claim["evidence"].list("prices")) prices.push_back(price.number());
  if (!prices.empty() && prices.size() != graph.edge_count())
    throw Violation("there is not one price for each hyperedge");
  return prices;
}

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
  return {claim, WeightGrid(graph).total(graph, clique), price_bound(graph, {})};
}

}  // namespace

bool has_solution(const Field& claim) {
  const std::string status = claim["status"].text();
  return status != "infeasible" && status != "unknown";
}

Recount recount(const Field& claim, const Hypergraph& graph, std::span<const VertexId> solution,
                std::span<const double> prices, const std::function<std::string(EdgeId)>& describe) {
  const WeightGrid grid(graph);
  const double bound =
      impossible_edge(graph) ? -std::numeric_limits<double>::infinity() : grid.round_down(price_bound(graph, prices));
  if (!has_solution(claim)) return {claim, 0, bound};
  if (const auto edge = broken_edge(graph, solution)) throw Violation("the solution breaks a rule: " + describe(*edge));
  if (!is_feasible(graph, solution)) throw Violation("the solution lists something twice");
  return {claim, grid.total(graph, solution), bound};
}

Recount recheck_solve(const Checker& checker) {
  HypergraphInput input;
  bool lists_the_rest = false;
  checker.apply([&](Flags& flags) {
    input.declare(flags, "file");
    flags.toggle("--cover", lists_the_rest, "");
  });
  const HypergraphFile file = input.read();
  const Field& claim = checker.certificate;
  std::vector<VertexId> solution = named_vertices(claim, file);
  if (lists_the_rest) solution = cover(file.graph, solution);
  if (input.complement) return recount_clique(claim, file.graph, solution);
  return recount(claim, file.graph, solution, prices_by_edge(claim, file.graph),
                 [&](EdgeId edge) { return file.describe(edge); });
}

Recount recheck_run(const Checker& checker, const std::vector<std::string>& plugins) {
  std::string name;
  std::string path;
  checker.apply([&](Flags& flags) {
    flags.text("reduction", "NAME", name, "");
    flags.text("file", "FILE", path, "");
  });
  Registry registry;
  for (const std::string& plugin : plugins) registry.load_plugin(plugin);
  const nlohmann::json problem = read_json(path);
  const auto encoding = encode(registry.find(name), problem, path);
  const Hypergraph& graph = encoding->hypergraph();

  const Field& claim = checker.certificate;
  std::vector<VertexId> solution;
  for (const Field& vertex : claim["evidence"].list("vertices")) {
    solution.emplace_back(vertex.count());
    if (solution.back() >= graph.vertex_count()) throw Violation("the evidence names a vertex that does not exist");
  }
  std::ranges::sort(solution);
  const Recount found = recount(claim, graph, solution, prices_by_edge(claim, graph),
                                [&](EdgeId edge) { return encoding->describe(edge); });
  if (has_solution(claim) && encoding->decode(solution) != claim["solution"].json()) {
    throw Violation("the solution is not the one that the evidence's vertices stand for");
  }
  return found;
}

}  // namespace fairset::cli
