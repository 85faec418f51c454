#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "evidence/src/certificates/match_evidence.hpp"
#include "evidence/src/certificates/rank_evidence.hpp"
#include "evidence/src/certificates/recheck.hpp"
#include "fairset/files.hpp"
#include "fairset/flags.hpp"
#include "fairset/run.hpp"
#include "reductions/src/ranking/encoding.hpp"
#include "reductions/src/ranking/solver/check.hpp"

namespace fairset::evidence {
namespace {

Recount recount_run_ranking(const Field& claim, const ranking::RankingEncoding& encoding) {
  const std::optional<Field> seed = claim["evidence"].find("seed");
  if (seed && !seed->json().is_number_unsigned()) throw Violation("the seed of the lottery is not a whole number");
  const auto ranker = encoding.ranker(seed ? seed->json().get<std::uint64_t>() : 0);
  std::map<nlohmann::json, std::size_t> rows;
  for (std::uint32_t row : ranker->reader().candidates().rows(0)) rows[encoding.id_of(row)] = row;
  return recount_ranking(claim, *ranker, 0, [&](const Field& place, const ranking::Problem& problem, int position) {
    if (!place.find("id") && claim["algorithm"].text() == "greedy") return ranking::nobody;
    const auto row = rows.find(place["id"].json());
    if (row != rows.end() && place["rank"].count() == position + 1) return ranking::item_of_row(problem, row->second);
    throw Violation(fmt::format("position {} of the solution does not agree with the problem's items", position + 1));
  });
}

}  // namespace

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
  const Field& claim = checker.certificate;
  const auto* ranked = dynamic_cast<const ranking::RankingEncoding*>(encoding.get());
  if (ranked != nullptr && !claim["evidence"].find("vertices")) return recount_run_ranking(claim, *ranked);

  const Hypergraph& graph = encoding->hypergraph();
  std::vector<VertexId> solution;
  for (const Field& vertex : claim["evidence"].list("vertices")) {
    solution.emplace_back(vertex.count());
    if (solution.back() >= graph.vertex_count()) throw Violation("the evidence names a vertex that does not exist");
  }
  std::ranges::sort(solution);
  Recount found = recount(claim, graph, solution, prices_by_edge(claim, graph),
                          [&](EdgeId edge) { return encoding->describe(edge); });
  if (has_solution(claim) && encoding->decode(solution) != claim["solution"].json()) {
    throw Violation("the solution is not the one that the evidence's vertices stand for");
  }
  recheck_matching_run(*encoding, solution, found);
  return found;
}

}  // namespace fairset::evidence
