#include <algorithm>

#include "evidence/src/certificates/recheck.hpp"
#include "fairset/files.hpp"
#include "fairset/flags.hpp"
#include "fairset/run.hpp"

namespace fairset::evidence {

Recount recheck_run(const Checker& checker, const std::vector<std::string>& plugins) {
  RunRequest request;
  Options options;
  Settings settings;
  declare(settings, request, options);
  checker.load(settings);
  Registry registry;
  for (const std::string& plugin : plugins) registry.load_plugin(plugin);
  request.problem = read_json(checker.locate("file"), &request.source);
  checker.confirm(request.source);
  const auto encoding = encode(registry.find(request.reduction), request.problem, request.source.path);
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

}  // namespace fairset::evidence
