#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>
#include <tuple>

#include "core/src/support/parallel.hpp"
#include "fairset/error.hpp"
#include "fairset/ranking.hpp"
#include "formats/src/table/table_storage.hpp"
#include "reductions/src/ranking/encoding.hpp"

namespace fairset {
namespace ranking {
namespace {

bool is_settled(const Ranking& ranking, const Options& options) {
  if (ranking.status == Status::unknown) return false;
  if (ranking.status == Status::infeasible || options.algorithm == "greedy") return true;
  return ranking.is_proven && (!std::isfinite(ranking.bound) || ranking.gap() <= options.gap);
}

/// Of two answers to one query.
bool is_worse(const Ranking& fresh, const Ranking& kept) {
  const auto faults = [](const Ranking& ranking) {
    std::size_t firm = 0;
    std::size_t all = 0;
    for (const RankViolation& broken : ranking.violations) {
      firm += broken.best_effort ? 0 : broken.total;
      all += broken.total;
    }
    const bool has_bound = std::isfinite(ranking.bound);
    return std::tuple(firm, -std::ssize(ranking.solution), has_bound ? all : 0, has_bound ? ranking.gap() : 0);
  };
  return faults(kept) < faults(fresh);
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
      if (!kept.has_answer() || (fresh.has_answer() && !is_worse(fresh, kept))) kept = std::move(fresh);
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

/// A summary tells nothing of each optimal query, so these are told of the whole.
void warn_of_penalties_and_ties(QueryRankings& all) {
  const auto penalised = std::ranges::count_if(all.queries, [](const Ranking& one) { return one.penalties > 0; });
  if (penalised > 0) all.warnings.push_back(fmt::format("the rankings of {} of the queries take penalties", penalised));
  std::size_t queries = 0;
  std::size_t rows = 0;
  for (const Ranking& ranking : all.queries) {
    queries += ranking.tied_at_cut > 0 ? 1 : 0;
    rows += ranking.tied_at_cut;
  }
  if (queries == 0) return;
  all.warnings.push_back(
      fmt::format("{} rows are tied across the cut, in {} of the queries: the order of the input decided; choose with "
                  "--then COL or --ties lottery",
                  rows, queries));
}

}  // namespace
}  // namespace ranking

Ranking rank(const Table& table, const RankRequest& request, const Options& options) {
  ranking::check_rank_options(options);
  const ranking::RankingEncoding encoding(table, request, options.seed);
  if (table.storage().is_trec_run) {
    std::vector<std::string> ignored;
    if (const std::size_t count = Categories(table, table.column("query"), ignored).size(); count > 1) {
      throw InputError(table.name(), 0,
                       fmt::format("this TREC run has {} queries; rank them with rank_queries", count));
    }
  }
  return encoding.rank(options);
}

QueryRankings rank_queries(const Table& table, const std::string& column, const RankRequest& request,
                           const Options& options) {
  ranking::check_rank_options(options);
  const auto details = std::make_shared<const ranking::Ranker>(
      table, request, ranking::column_or_trec(table, column, "query"), options.seed);
  const ranking::Ranker& ranker = *details;
  if (!request.hypergraph.empty()) {
    throw InputError("--hypergraph writes one ranking; rank the rows of one query alone, without --query");
  }
  const Stop stop(options);
  QueryRankings all{{}, ranker.reader().warnings(), details};
  all.queries.reserve(ranker.reader().queries().size());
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
  ranking::warn_of_penalties_and_ties(all);
  return all;
}

}  // namespace fairset
