#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <numeric>
#include <set>

#include "core/src/support/parallel.hpp"
#include "fairset/error.hpp"
#include "fairset/ranking.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/ranking/rules/reader.hpp"
#include "reductions/src/ranking/solver/check.hpp"
#include "reductions/src/ranking/solver/conflict.hpp"
#include "reductions/src/ranking/solver/solve.hpp"

namespace fairset {
namespace ranking {
namespace {

Stop part_of(const Stop& stop, Options options, double share) {
  options.time_limit = stop.remaining() * share;
  return Stop(options);
}

/// The best ranking without rules.
Answer plain_answer(const Problem& problem, Options options, const Stop& stop) {
  if (problem.values.empty()) {
    Answer sorted;
    sorted.ranking = shortlist(problem);
    sorted.ranking.resize(problem.top);
    sorted.bound = objective(problem, sorted.ranking);
    return sorted;
  }
  Problem free = problem;
  free.rules.clear();
  options.algorithm = "auto";
  options.gap = 0;
  options.progress = nullptr;
  return solve(free, options, stop);
}

/// The same problem with one more rule: that this item is ranked.
Problem forcing(Problem problem, Item item, const std::string& id) {
  const auto group = static_cast<std::uint32_t>(problem.groups.size());
  problem.groups.push_back({"item " + in_quotes(id), 1});
  problem.rules.push_back({"--why", group, true, Amount::count(1), problem.top, problem.top, nullptr});
  problem.profile_groups.push_back(problem.profile_groups[problem.profiles[item]]);
  problem.profile_groups.back().push_back(group);
  problem.profiles[item] = static_cast<std::uint32_t>(problem.profile_groups.size() - 1);
  return problem;
}

class Ranker {
 public:
  Ranker(const Table& table, const RankRequest& request, const std::string& query)
      : request_(request), reader_(table, request, query) {
    if (!request.why.empty()) asked_rows_ = reader_.rows_with_id(request.why);
  }

  const Reader& reader() const { return reader_; }

  Ranking rank(std::size_t query, const Options& options) const {
    const Stop stop(options);
    const Problem problem = reader_.problem(query);
    const Item asked = asked_item(problem);
    const Answer plain = plain_answer(problem, options, part_of(stop, options, 0.25));
    Answer answer = solve(problem, options, part_of(stop, options, asked != nobody || request_.relax ? 0.5 : 1));

    Ranking ranking;
    ranking.warnings = idle_rule_warnings(problem);
    if (answer.status == Status::infeasible) {
      const Conflict conflict = find_conflict(problem, options, part_of(stop, options, request_.relax ? 0.2 : 1));
      ranking.conflict = describe(problem, conflict);
      ranking.conflict_prefix = conflict.prefix;
      if (request_.relax) {
        answer = solve_relaxed(problem, options, stop);
        ranking.violations = violations(problem, answer.ranking);
      }
    }
    if (answer.has_answer() && std::ranges::count(answer.ranking, nobody) == 0) {
      answer.bound = std::clamp(plain.bound, answer.objective, answer.bound);
    }
    static_cast<Outcome&>(ranking) = answer;
    ranking.prices = std::move(answer.prices);
    ranking.warnings.insert(ranking.warnings.end(), answer.warnings.begin(), answer.warnings.end());
    decode(problem, plain.ranking, answer.ranking, ranking);
    if (asked != nobody && answer.has_answer()) explain(problem, asked, answer.ranking, options, stop, ranking);
    return ranking;
  }

 private:
  Item asked_item(const Problem& problem) const {
    Item asked = nobody;
    for (std::uint32_t row : asked_rows_) {
      const Item item = item_of_row(problem, row);
      if (item == nobody) continue;
      if (asked != nobody) {
        throw InputError(fmt::format("--why {}: rows {} and {} both have this id; leave out --id and give a row number",
                                     in_quotes(request_.why), problem.rows[asked] + 1, row + 1));
      }
      asked = item;
    }
    if (asked == nobody && !asked_rows_.empty() && reader_.queries().size() == 1) {
      throw InputError(fmt::format("--why {}: this row has no score, and was skipped", in_quotes(request_.why)));
    }
    return asked;
  }

  void decode(const Problem& problem, const std::vector<Item>& plain, const std::vector<Item>& items,
              Ranking& ranking) const {
    for (const Group& group : problem.groups) ranking.groups.push_back({group.name, std::size_t(group.size)});
    for (Item item : plain) {
      ranking.plain_rows.push_back(problem.rows[item]);
      for (std::uint32_t group : problem.groups_of(item)) ++ranking.groups[group].before;
    }
    if (!plain.empty()) ranking.plain_objective = objective(problem, plain);
    for (int position = 0; position < std::ssize(items); ++position) {
      Ranking::Place& place = ranking.solution.emplace_back();
      const Item item = items[position];
      if (item == nobody) continue;
      const std::size_t row = problem.rows[item];
      const double value = problem.value(item, position);
      place = {row, reader_.id(row), reader_.score(row).value_or(request_.lower_is_better ? -value : value)};
      for (std::uint32_t group : problem.groups_of(item)) ++ranking.groups[group].after;
    }
  }

  void explain(const Problem& problem, Item asked, const std::vector<Item>& items, Options options, const Stop& stop,
               Ranking& ranking) const {
    const auto rank_in = [&](const std::vector<Item>& list) -> std::optional<std::size_t> {
      const auto found = std::ranges::find(list, asked);
      return found == list.end() ? std::nullopt : std::optional<std::size_t>(found - list.begin() + 1);
    };
    Ranking::Why why;
    why.rank = rank_in(items);
    if (!why.rank && ranking.status == Status::relaxed) {
      ranking.warnings.emplace_back(
          "--why: the item is not ranked; its cost is defined only for rules that can be met");
      return;
    }
    if (!why.rank) {
      const Problem forced = forcing(problem, asked, request_.why);
      if (options.algorithm == "greedy") options.algorithm = "auto";
      options.progress = nullptr;
      const Answer answer = solve(forced, options, stop);
      why.forced = answer;
      why.rank = rank_in(answer.ranking);
      if (answer.status == Status::infeasible) {
        Conflict conflict = find_conflict(forced, options, stop);
        std::erase_if(conflict.rules, [&](const Rule& rule) { return rule.group == problem.groups.size(); });
        why.conflict = describe(forced, conflict);
      }
      const std::set<Item> staying(answer.ranking.begin(), answer.ranking.end());
      for (Item item : items) {
        if (why.rank && item != nobody && !staying.contains(item))
          why.leaving.push_back(reader_.id(problem.rows[item]));
      }
    }
    ranking.why = std::move(why);
  }

  const RankRequest& request_;
  Reader reader_;
  std::vector<std::uint32_t> asked_rows_;
};

bool is_settled(const Ranking& ranking, const Options& options) {
  if (ranking.status == Status::unknown) return false;
  return ranking.status == Status::infeasible || options.algorithm == "greedy" || ranking.gap() <= options.gap;
}

/// Ranks these queries in parallel, each in its share of the time that is left, and keeps what is better.
void rank_each(const Ranker& ranker, const std::vector<std::size_t>& numbers, const Options& options, const Stop& stop,
               QueryRankings& all) {
  const auto threads = static_cast<unsigned>(std::min<std::size_t>(thread_count(options), numbers.size()));
  std::atomic<std::size_t> next = 0;
  run_in_parallel(threads, [&](unsigned /*thread*/) {
    for (std::size_t turn = next++; turn < numbers.size(); turn = next++) {
      Options own = stop.for_subproblem(options);
      own.time_limit *= std::min(1.0, threads / static_cast<double>(numbers.size() - turn));
      own.threads = 1;
      Ranking fresh = ranker.rank(numbers[turn], own);
      Ranking& kept = all.queries[numbers[turn]];
      if (!kept.has_answer() || (fresh.has_answer() && fresh.gap() <= kept.gap())) kept = std::move(fresh);
    }
  });
}

/// Moves the warnings that every query has to the list of the whole.
void hoist_warnings(QueryRankings& all) {
  for (const std::string& warning : std::vector(all.queries.front().warnings)) {
    const auto has_it = [&](const Ranking& ranking) { return std::ranges::count(ranking.warnings, warning) > 0; };
    if (!std::ranges::all_of(all.queries, has_it)) continue;
    all.warnings.push_back(warning);
    for (Ranking& ranking : all.queries) std::erase(ranking.warnings, warning);
  }
}

}  // namespace
}  // namespace ranking

Ranking rank(const Table& table, const RankRequest& request, const Options& options) {
  ranking::check_options(options);
  const ranking::Ranker ranker(table, request, "");
  Ranking result = ranker.rank(0, options);
  result.warnings.insert(result.warnings.begin(), ranker.reader().warnings().begin(), ranker.reader().warnings().end());
  return result;
}

QueryRankings rank_queries(const Table& table, const std::string& column, const RankRequest& request,
                           const Options& options) {
  ranking::check_options(options);
  const ranking::Ranker ranker(table, request, column);
  const Stop stop(options);
  QueryRankings all{{}, ranker.reader().warnings()};
  for (const std::string& query : ranker.reader().queries()) all.queries.emplace_back().query = query;
  std::vector<std::size_t> numbers(all.queries.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  // The time that the easy queries leave over goes to the hard ones, while that at least doubles their share.
  for (double share = -1; !numbers.empty() && stop.remaining() > 2 * share * static_cast<double>(numbers.size());) {
    share = stop.remaining() / static_cast<double>(numbers.size());
    ranking::rank_each(ranker, numbers, options, stop, all);
    std::erase_if(numbers, [&](std::size_t number) { return ranking::is_settled(all.queries[number], options); });
  }
  ranking::hoist_warnings(all);
  return all;
}

}  // namespace fairset
