#include "core/src/support/stop.hpp"
#include "reductions/src/matching/model.hpp"

namespace fairset {

Matching match(const MatchRequest& request, const Options& options) {
  using namespace matching;
  Matching answer;
  const Problem problem = read_problem(request, answer.warnings);
  const Stop stop(options);
  const Model model(problem, options.seed);
  const Result result = model.solve(stop.for_the_rest(options));
  static_cast<Outcome&>(answer) = result;
  answer.conflict = model.describe_conflict(result.conflict);
  for (const std::uint32_t pair : model.pairs(result.solution)) {
    const auto id = [&](Side side) { return std::string(problem.id(side, problem.member(side, pair))); };
    answer.solution.push_back({id(item_side), id(platform_side), problem.weight(pair), problem.row(pair)});
  }
  return answer;
}

}  // namespace fairset
