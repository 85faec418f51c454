#include <fmt/format.h>

#include "evidence/src/certificates/match_evidence.hpp"
#include "evidence/src/certificates/recheck.hpp"
#include "fairset/flags.hpp"

namespace fairset::evidence {
namespace {

VertexId find_pair(const matching::Model& model, const Field& pair) {
  const auto find = [&](matching::Side side) {
    return model.problem().parties[side].ids.find(pair[noun(side)].text());
  };
  const auto item = find(matching::item_side);
  const auto platform = find(matching::platform_side);
  if (item && platform) {
    for (VertexId vertex : model.lottery().vertices_of(*item)) {
      if (model.member(matching::platform_side, vertex) == *platform) return vertex;
    }
  }
  throw Violation(
      fmt::format("the pair {}, {} is not among the choices", pair["item"].text(), pair["platform"].text()));
}

}  // namespace

Recount recheck_match(const Checker& checker) {
  MatchRequest request;
  Options options;
  Settings settings;
  declare(settings, request, options);
  checker.load(settings);
  const matching::Problem problem = matching::read_problem(request, checker.warnings);
  const matching::Model model(problem, 0);

  const Field& claim = checker.certificate;
  std::vector<VertexId> solution;
  for (const Field& pair : claim["solution"].list()) solution.push_back(find_pair(model, pair));
  return recount(claim, model.graph(), solution, read_match_prices(model, claim["evidence"]["prices"]),
                 [&](EdgeId edge) { return describe(problem, model.class_of(edge)); });
}

}  // namespace fairset::evidence
