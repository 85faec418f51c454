#include "reductions/src/ranking/ranker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/src/weights/magnitudes.hpp"
#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/ranking/comparison.hpp"
#include "reductions/src/ranking/solver/check.hpp"
#include "reductions/src/ranking/solver/conflict.hpp"

namespace fairset::ranking {
namespace {

// The shares of the time that is left which the steps before and after the main search may take.
constexpr double share_for_length = 0.5;
constexpr double share_for_baseline = 0.25;
constexpr double share_before_second_search = 0.5;  ///< when --why or --relax may need another
constexpr double share_for_side_conflict = 0.2;

constexpr std::size_t most_ties_listed = 3;

Stop part_of(const Stop& stop, Options options, double share) {
  options.time_limit = stop.remaining() * share;
  return Stop(options);
}

/// For a question that is asked beside the main one, and needs a full ranking.
Options for_side_question(Options options) {
  if (options.algorithm == "greedy") options.algorithm = "auto";
  options.progress = nullptr;
  return options;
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

void note_penalties(const Problem& problem, const std::vector<Item>& items, Ranking& ranking) {
  const auto worth = [&](int at) {
    return items[at] == nobody ? 0 : problem.values.empty() ? problem.scores[items[at]] : problem.value(items[at], at);
  };
  double least = 0;
  for (int at = 0; at < problem.top; ++at) least = std::min(least, worth(at));
  const auto penalty =
      least < 0 ? least_penalty(problem.values.empty() ? problem.scores : problem.values) : std::nullopt;
  if (!penalty || least > *penalty) return;
  double rest = 0;
  for (int at = 0; at < problem.top; ++at) {
    ranking.penalties += worth(at) <= *penalty ? 1 : 0;
    rest += worth(at) <= *penalty ? 0 : worth(at) * problem.weights[at];
  }
  const bool is_forced = ranking.status == Status::optimal && problem.objective == Objective::sum;
  ranking.warnings.push_back(fmt::format("{} {} {}, down to {:.12g}; the rest of it is worth {:.12g}",
                                         is_forced ? "even the best ranking has to take" : "this ranking takes",
                                         ranking.penalties, ranking.penalties == 1 ? "penalty" : "penalties", least,
                                         rest));
}

}  // namespace

void check_rank_options(const Options& options) {
  choose(algorithms, "ranking algorithm", options.algorithm);
  check_options(options);
}

Ranker::Ranker(const Table& table, RankRequest request, const std::string& query, std::uint64_t seed)
    : request_(std::move(request)), reader_(table, request_, query, seed), query_(query), seed_(seed) {
  if (!request_.why.empty()) asked_rows_ = reader_.candidates().ids().rows_with(request_.why);
}

Length Ranker::length(std::size_t query, const Options& options, const Stop& stop) const {
  if (request_.up_to == 0) return {reader_.top(query)};
  const auto problem_at = [&](int top) -> Problem { return reader_.problem(query, top); };
  return longest_feasible(reader_.top(query), problem_at, for_side_question(options), stop);
}

Posed Ranker::problem(std::size_t query, const Length& length) const {
  return reader_.problem(query, length.top > 0 ? length.top : reader_.top(query));
}

Ranking Ranker::rank(std::size_t query, const Options& options) const {
  const Stop stop(options);
  const Length found = length(query, options, part_of(stop, options, share_for_length));
  const Posed problem = this->problem(query, found);
  const Item asked = asked_item(problem);
  const Answer plain = plain_answer(problem, options, part_of(stop, options, share_for_baseline));
  const bool may_search_again = asked != nobody || request_.relax;
  Answer answer = solve(problem, options, part_of(stop, options, may_search_again ? share_before_second_search : 1));
  if (answer.status == Status::infeasible && !found.proven) answer = Answer();

  Ranking ranking;
  ranking.warnings = idle_rule_warnings(problem);
  if (answer.status == Status::infeasible) {
    const Conflict conflict =
        find_conflict(problem, options, part_of(stop, options, request_.relax ? share_for_side_conflict : 1));
    ranking.conflict = describe(problem, conflict);
    ranking.conflict_prefix = conflict.prefix;
    const auto is_impossible = [&](const Rule& rule) { return rule.is_inclusion && rule.limit(rule.last) > rule.last; };
    if (request_.relax && std::ranges::none_of(problem.rules, is_impossible)) {
      answer = solve_relaxed(problem, options, stop);
    }
  }
  if (answer.status == Status::relaxed) ranking.violations = violations(problem, answer.ranking);
  if (answer.has_answer() && problem.objective == Objective::sum && std::ranges::count(answer.ranking, nobody) == 0) {
    answer.bound = std::max(answer.objective, std::min(plain.bound, answer.bound));
  }
  static_cast<Outcome&>(ranking) = answer;
  // The solver warns of whatever it leaves unproven about a relaxed answer.
  const bool is_settled = answer.status == Status::optimal ||
                          (answer.status == Status::relaxed && answer.warnings.empty()) ||
                          (answer.status == Status::feasible && problem.objective == Objective::sum);
  ranking.is_proven = found.proven && is_settled;
  ranking.prices = std::move(answer.prices);
  ranking.warnings.insert(ranking.warnings.end(), answer.warnings.begin(), answer.warnings.end());
  decode(problem, plain.ranking, answer.ranking, ranking);
  if (!answer.has_answer()) return ranking;

  note_ties(problem, answer.ranking, ranking);
  if (asked != nobody) explain(problem, asked, answer.ranking, options, stop, ranking);
  if (asked == nobody && !asked_rows_.empty() && query_.empty()) {
    Outcome excluded;
    excluded.status = Status::infeasible;
    ranking.why = {{}, excluded, {}, {in_quotes(request_.why) + " is removed before anything is counted (--exclude)"}};
  }
  note_length(query, found, options, stop, ranking);
  note_penalties(problem, answer.ranking, ranking);
  return ranking;
}

Item Ranker::asked_item(const Problem& problem) const {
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
  if (asked == nobody && !asked_rows_.empty() && reader_.queries().size() == 1 &&
      !std::ranges::binary_search(reader_.candidates().excluded().rows, asked_rows_.front())) {
    throw InputError(fmt::format("--why {}: this row has no score, and was skipped", in_quotes(request_.why)));
  }
  return asked;
}

void Ranker::decode(const Posed& problem, const std::vector<Item>& plain, const std::vector<Item>& items,
                    Ranking& ranking) const {
  ranking.groups.reserve(problem.groups.size());
  for (const Group& group : problem.groups) ranking.groups.push_back({group.name, std::size_t(group.size)});
  ranking.plain_rows.reserve(plain.size());
  for (Item item : plain) {
    ranking.plain_rows.push_back(problem.rows[item]);
    for (std::uint32_t group : problem.groups_of(item)) ++ranking.groups[group].before;
  }
  if (!plain.empty()) ranking.plain_objective = objective(problem, plain);
  if (!plain.empty() && !items.empty()) ranking.cost = advantage(problem, plain, items);
  const std::vector<std::string> seats = seats_of(problem, problem.reservations, items);
  ranking.solution.resize(items.size());
  for (int position = 0; position < std::ssize(items); ++position) {
    const Item item = items[position];
    if (item == nobody) continue;
    const std::size_t row = problem.rows[item];
    ranking.solution[position] = {row, reader_.id(row), reader_.shown_score(problem, item, position),
                                  seats.empty() ? "" : seats[position]};
    for (std::uint32_t group : problem.groups_of(item)) ++ranking.groups[group].after;
  }
}

void Ranker::note_ties(const Problem& problem, const std::vector<Item>& items, Ranking& ranking) const {
  const std::vector<CutTie> ties = ties_at_cut(problem, reader_.candidates().ties(), items);
  for (const CutTie& tie : ties) ranking.tied_at_cut += tie.rows;
  if (ties.empty() || !query_.empty()) return;
  std::string text;
  for (const CutTie& tie : std::span(ties).last(std::min(ties.size(), most_ties_listed))) {
    text +=
        fmt::format("{}{} rows are tied at the score {}, and {} of them {} ranked", text.empty() ? "" : "; ", tie.rows,
                    reader_.shown_score(problem, tie.example, 0), tie.ranked, tie.ranked == 1 ? "is" : "are");
  }
  if (ties.size() > most_ties_listed) text += fmt::format("; {} rows are in such ties in all", ranking.tied_at_cut);
  ranking.warnings.push_back(text + ": the order of the input decided; choose with --then COL or --ties lottery");
}

void Ranker::note_length(std::size_t query, const Length& length, const Options& options, const Stop& stop,
                         Ranking& ranking) const {
  if (!length.proven) {
    ranking.warnings.emplace_back("--up-to: a longer ranking was not ruled out in time; raise --time-limit");
    if (ranking.status == Status::optimal) ranking.status = Status::feasible;
    ranking.guarantee.reset();
    return;
  }
  if (length.top == 0 || length.top == reader_.top(query) || !query_.empty()) return;
  const Posed longer = reader_.problem(query, length.top + 1);
  ranking.limited_by =
      describe(longer, find_conflict(longer, options, part_of(stop, options, share_for_side_conflict)));
}

void Ranker::explain(const Problem& problem, Item asked, const std::vector<Item>& items, Options options,
                     const Stop& stop, Ranking& ranking) const {
  const auto rank_in = [&](const std::vector<Item>& list) -> std::optional<std::size_t> {
    const auto found = std::ranges::find(list, asked);
    return found == list.end() ? std::nullopt : std::optional<std::size_t>(found - list.begin() + 1);
  };
  Ranking::Why why;
  why.rank = rank_in(items);
  if (!why.rank && !ranking.conflict.empty()) {
    ranking.warnings.emplace_back("--why: the item is not ranked; its cost is defined only for rules that can be met");
    return;
  }
  if (!why.rank) {
    Problem forced = problem;
    include(forced, std::span(&asked, 1), "item " + in_quotes(request_.why), "--why");
    options = for_side_question(std::move(options));
    const Answer answer = solve(forced, options, stop);
    why.forced = answer;
    why.rank = rank_in(answer.ranking);
    if (answer.status == Status::infeasible) {
      Conflict conflict = find_conflict(forced, options, stop);
      std::erase_if(conflict.rules, [&](const Rule& rule) { return rule.group == problem.groups.size(); });
      why.conflict = describe(forced, conflict);
    }
    if (answer.has_answer()) {
      why.cost = advantage(problem, items, answer.ranking);
      why.violations = violations(problem, answer.ranking);
      const std::set<Item> staying(answer.ranking.begin(), answer.ranking.end());
      for (Item item : items) {
        if (item != nobody && !staying.contains(item)) why.leaving.push_back(reader_.id(problem.rows[item]));
      }
    }
  }
  ranking.why = std::move(why);
}

}  // namespace fairset::ranking
