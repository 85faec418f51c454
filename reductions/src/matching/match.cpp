#include <fmt/format.h>

#include "core/src/support/stop.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/matching/solved.hpp"

namespace fairset {
namespace matching {
namespace {

std::optional<std::uint32_t> item_to_explain(const Problem& problem, const std::string& id) {
  if (id.empty()) return std::nullopt;
  const IdIndex& ids = problem.parties[item_side].ids;
  if (const auto item = ids.find(id)) return item;
  throw InputError(fmt::format("--why: there is no item {}; {}", in_quotes(id), ids.suggest(id)));
}

Why investigate(const Solved& solved, std::uint32_t item, const Options& options) {
  const Problem& problem = solved.problem;
  Why why{item};
  for (const std::uint32_t pair : solved.model.pairs(solved.result.solution)) {
    if (problem.member(item_side, pair) == item) why.platforms.push_back(problem.member(platform_side, pair));
  }
  const int count = static_cast<int>(why.platforms.size());
  if (count > 0 && count == problem.parties[item_side].capacities[item]) return why;
  why.refusals = Blockers(solved.model, solved.result).refusals(item);
  why.forced = force_item(problem, item, count + 1, options);
  return why;
}

}  // namespace
}  // namespace matching

Matching match(const MatchRequest& request, const Options& options) {
  using namespace matching;
  check_algorithm(options.algorithm);
  Matching answer;
  Problem read = read_problem(request, answer.warnings);
  const std::optional<std::uint32_t> asked = item_to_explain(read, request.why);

  const Stop stop(options);
  const auto solved = std::make_shared<Solved>(std::move(read), options.seed);
  Options first = stop.for_the_rest(options);
  if (asked) first.time_limit /= 2;
  const Result& result = solved->result = solved->model.solve(first);
  if (asked && result.has_answer()) solved->why = investigate(*solved, *asked, stop.for_the_rest(options));

  const Problem& problem = solved->problem;
  static_cast<Outcome&>(answer) = result;
  answer.conflict = solved->model.describe_conflict(result.conflict);
  answer.solution.reserve(result.solution.size());
  for (const std::uint32_t pair : solved->model.pairs(result.solution)) {
    const auto id = [&](Side side) { return std::string(problem.id(side, problem.member(side, pair))); };
    answer.solution.push_back({id(item_side), id(platform_side), problem.weight(pair), problem.row(pair)});
  }
  answer.details = solved;
  return answer;
}

}  // namespace fairset
