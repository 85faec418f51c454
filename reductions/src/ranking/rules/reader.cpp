#include "reductions/src/ranking/rules/reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/ranking/solver/check.hpp"
#include "reductions/src/ranking/solver/values.hpp"

namespace fairset::ranking {
namespace {

int checked_top(const Candidates& candidates, const RankRequest& request, bool has_queries) {
  if (request.top > 0 && request.up_to > 0) throw InputError("--up-to takes the place of --top; give only one");
  const char* flag = request.up_to > 0 ? "--up-to" : "--top";
  const std::size_t asked = std::max(request.top, request.up_to);
  const std::size_t top = asked == RankRequest::all ? candidates.most_rows() : asked;
  if (asked == 0) throw InputError("--top is required: give the number of positions from 1, or all; or use --up-to");
  if (top > longest_ranking) {
    throw InputError(fmt::format("{} {}: give a whole number from 1 to {}", flag, top, longest_ranking));
  }
  if (!has_queries && request.up_to == 0 && top > candidates.most_rows()) {
    throw InputError(candidates.table().name(), 0,
                     fmt::format("--top {} is more than the {} rows to rank; lower it, or use --up-to", top,
                                 candidates.most_rows()));
  }
  return static_cast<int>(top);
}

}  // namespace

Reader::Reader(const Table& table, const RankRequest& request, const std::string& query, std::uint64_t seed)
    : candidates_(table, request, query, seed, Candidates::Unknown::mistake, warnings_),
      top_(checked_top(candidates_, request, !query.empty())),
      sign_(request.lower_is_better ? -1 : 1),
      objective_(objective_named(request.objective)),
      discount_(request.values ? "none" : request.discount),
      rules_(candidates_.table(), request.rules, top_, Absent::mistake, warnings_, candidates_.excluded().rows) {
  top_ = static_cast<int>(std::min<std::size_t>(top_, candidates_.most_rows()));
  weights_ = position_weights(discount_, top_);
  if (objective_ == Objective::call) rules_.warn_of_late_minimums(warnings_);
  if (!request.values) {
    warn_of_missing_score(request);
    return;
  }
  if (request.discount != RankRequest().discount) {
    throw InputError("--values replaces the discount; leave out --discount");
  }
  values_ = read_values(*request.values, candidates_.table(), candidates_.ids().column(), top_, warnings_);
}

/// Rows that are already in order need no score, but it is easy to forget one.
void Reader::warn_of_missing_score(const RankRequest& request) {
  if (candidates_.score(0)) return;
  const bool is_lottery = candidates_.ties().is_lottery();
  for (const std::string& name : candidates_.table().header()) {
    const std::string key = fold(name);
    if (key.find("score") == std::string::npos && key != "merit" && key != "points") continue;
    warnings_.push_back(fmt::format("there is no --score, so {}; column {} is not used",
                                    is_lottery ? "all rows are equal" : "the rows count as already in order",
                                    in_quotes(name)));
    break;
  }
  if (is_lottery) return;
  for (std::size_t query = 0; query < queries().size(); ++query) {
    if (check_rank_column(candidates_.table(), candidates_.rows(query), warnings_)) break;
  }
  if (!request.then.empty()) warnings_.emplace_back("--then has no effect: without --score, no two rows are equal");
  if (request.lower_is_better) warnings_.emplace_back("without --score, --lower-is-better puts the last row first");
}

int Reader::top(std::size_t query) const {
  return static_cast<int>(std::min<std::size_t>(top_, candidates_.rows(query).size()));
}

Posed Reader::problem(std::size_t query, std::optional<int> length) const {
  Posed problem{candidates_.problem(query), {}};
  problem.top = length.value_or(top(query));
  problem.objective = objective_;
  problem.weights = problem.top == top_ ? weights_ : position_weights(discount_, problem.top);
  for (Item item = 0; item < problem.size() && !values_.empty(); ++item) {
    double sum = 0;
    for (int position = 0; position < problem.top; ++position) {
      sum += problem.values.emplace_back(sign_ * values_[std::size_t{problem.rows[item]} * top_ + position]);
    }
    problem.scores[item] = sum / problem.top;
  }
  problem.reservations = rules_.add_rules(problem, rules_.describe(problem), problem.top < top(query));

  const std::vector<std::uint32_t>& rows = candidates_.included().rows;
  std::vector<Item> included;
  for (Item item = 0; item < problem.size() && !rows.empty(); ++item) {
    if (std::ranges::binary_search(rows, problem.rows[item])) included.push_back(item);
  }
  std::ranges::sort(included, {}, [&](Item item) { return problem.tie(item); });
  if (included.empty()) return problem;
  const std::string name =
      included.size() == 1 ? "item " + in_quotes(id(problem.rows[included.front()])) : "the list of included items";
  include(problem, included, name, "--include");
  return problem;
}

double Reader::shown_score(const Problem& problem, Item item, int position) const {
  const double own = values_.empty() ? problem.scores[item] : problem.value(item, position);
  return candidates_.score(problem.rows[item]).value_or(sign_ * own);
}

}  // namespace fairset::ranking
