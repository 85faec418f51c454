#include <fmt/format.h>

#include <algorithm>

#include "core/src/support/stop.hpp"
#include "fairset/hypergraph_file.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/matching/model/explain.hpp"
#include "reductions/src/matching/model/shortage.hpp"
#include "reductions/src/matching/solved.hpp"
#include "reductions/src/matching/why.hpp"

namespace fairset {
namespace matching {
namespace {

std::optional<std::uint32_t> item_to_explain(const Problem& problem, const std::string& id) {
  if (id.empty()) return std::nullopt;
  const IdIndex& ids = problem.parties[item_side].ids;
  if (const auto item = ids.find(id)) return item;
  throw InputError(fmt::format("--why: there is no item {}; {}", in_quotes(id), ids.suggest(id)));
}

std::vector<std::string> export_hypergraph(const Solved& solved, const std::string& path) {
  const Problem& problem = solved.problem;
  NamedHypergraph file{solved.hypergraph()};
  const auto add_name = [&](std::string name) { file.vertex_names.push_back({std::move(name)}); };
  for (VertexId vertex : IdRange<VertexId>(problem.pair_count())) {
    const auto id = [&](Side side) { return problem.id(side, solved.model.member(side, vertex)); };
    add_name(fmt::format("{}={}", id(item_side), id(platform_side)));
  }
  for (const Model::Switch& one : solved.model.switches()) {
    const std::string_view id = problem.id(platform_side, one.platform);
    add_name(fmt::format("{}:open", id));
    for (int copy = 1; copy <= one.size; ++copy) add_name(fmt::format("{}:cancelled:{}", id, copy));
  }
  std::vector<std::string> warnings = write_hypergraph(path, file);
  if (!problem.wants_only_weight()) {
    warnings.push_back(
        fmt::format("{}: a hypergraph has one objective, so it holds the rules and the weights, but no "
                    "other goal; its optimum is that of --goal weight",
                    path));
  }
  return warnings;
}

std::vector<MatchedPair> list_pairs(const Problem& problem, const std::vector<std::uint32_t>& pairs) {
  std::vector<MatchedPair> solution;
  solution.reserve(pairs.size());
  for (const std::uint32_t pair : pairs) {
    const auto id = [&](Side side) { return std::string(problem.id(side, problem.member(side, pair))); };
    solution.push_back({id(item_side), id(platform_side), problem.weight(pair),
                        problem.row(pair) == no_row ? MatchedPair::no_row : problem.row(pair),
                        problem.is_ranked ? problem.ranks[pair] : 0});
  }
  return solution;
}

}  // namespace

nlohmann::json Encoded::decode(std::span<const VertexId> solution) const {
  auto pairs = nlohmann::json::array();
  for (const MatchedPair& pair : list_pairs(problem, model.pairs(solution))) {
    pairs.push_back({{"item", pair.item}, {"platform", pair.platform}});
  }
  return pairs;
}

void measure_matching(const Model& model, std::span<const VertexId> solution, std::size_t proven_goals,
                      Matching& matching) {
  const Problem& problem = model.problem();
  const std::vector<std::uint32_t> pairs = model.pairs(solution);
  for (const Goal goal : problem.goals) {
    matching.goals.push_back(
        {std::string(name_of(goal)), measure(goal, problem, pairs), matching.goals.size() < proven_goals});
  }
  matching.profile = count_ranks(problem, pairs);
  if (problem.min_sizes.empty()) return;
  const std::vector<int> loads = model.count_partners(solution, platform_side);
  for (std::uint32_t platform = 0; platform < loads.size(); ++platform) {
    if (loads[platform] == 0) matching.cancelled.emplace_back(problem.id(platform_side, platform));
  }
}

Matching match_problem(Problem problem, const Options& options, const std::string& why, const std::string& hypergraph) {
  const std::optional<std::uint32_t> asked = item_to_explain(problem, why);
  const Stop building(options);
  const auto solved = std::make_shared<Solved>(std::move(problem), options.seed);
  const Model& model = solved->model;
  const Options rest = building.for_the_rest(options);
  Matching matching;
  matching.details = solved;
  matching.warnings = model.warn_of_idle_quotas();
  if (!hypergraph.empty())
    std::ranges::move(export_hypergraph(*solved, hypergraph), std::back_inserter(matching.warnings));

  const Stop stop(rest);
  Options first = rest;
  if (asked) first.time_limit /= 2;
  const Answer& answer = solved->answer = solve(model, first);
  static_cast<Outcome&>(matching) = answer;
  if (answer.status == Status::infeasible) {
    matching.conflict = model.describe_conflict(answer.conflict);
    matching.shortage = describe_shortage(model, answer.conflict);
  }
  if (!answer.has_answer()) return matching;

  matching.solution = list_pairs(solved->problem, model.pairs(answer.solution));
  measure_matching(model, answer.solution, answer.proven_goals, matching);
  const std::vector<Goal>& goals = solved->problem.goals;
  if (!answer.prices.empty()) {
    matching.priced_goal = name_of(answer.priced_goal < goals.size() ? goals[answer.priced_goal] : Goal::weight);
  }
  if (asked) matching.why = investigate(model, answer, *asked, stop.for_subproblem(options));
  return matching;
}

}  // namespace matching

std::vector<QuotaUsage> Matching::usage() const {
  using namespace matching;
  std::vector<QuotaUsage> usage;
  if (!details || !has_answer()) return usage;
  const bool has_prices = !details->answer.prices.empty();
  for (const auto& [of, limits, load, price] : list_usage(details->model, details->answer)) {
    const auto [attribute, value] = attribute_and_value(details->problem, of);
    usage.push_back({noun(of.side), std::string(owner_name(details->problem, of)), std::string(attribute),
                     std::string(value), limits.floor, limits.capacity, load,
                     has_prices ? std::optional(price + 0.0) : std::nullopt});
  }
  return usage;
}

Matching match(const MatchRequest& request, const Options& options) {
  matching::check_algorithm(options.algorithm);
  std::vector<std::string> warnings;
  matching::Problem problem = matching::read_problem(request, warnings);
  Matching result = matching::match_problem(std::move(problem), options, request.why, request.hypergraph);
  result.warnings.insert(result.warnings.begin(), warnings.begin(), warnings.end());
  return result;
}

}  // namespace fairset
