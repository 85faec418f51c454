#include "core/src/floors/turns.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/src/methods/exact.hpp"
#include "core/src/methods/greedy.hpp"
#include "core/src/model/check.hpp"
#include "core/src/support/parallel.hpp"

namespace fairset::floors {
namespace {

constexpr Work first_turn = 2 * millisecond;
constexpr Work longest_turn = 500 * millisecond;
/// The SAT solver's share of a turn; with a second thread it gets a whole one. A puzzle is a hypergraph in which
/// counting implies most floors. Local search is poor at those, so the solver also gets a share for guesses.
constexpr double solver_share = 0.2;
constexpr double share_of_guesses = 0.65;
/// Branch and cut gets a part in so many. It cannot resume, so it saves up for turns that triple.
constexpr Work turns_per_cbc_turn = 8;
constexpr Work cbc_growth = 3;
constexpr Work work_to_load_cbc = 10 * millisecond;
constexpr Work cbc_work_per_incidence = 500;
/// A pivot costs a fixed amount, and some for each incidence.
constexpr Work work_per_pivot = 30'000;
constexpr Work pivot_work_per_incidence = 5;
constexpr std::size_t most_incidences_to_flatten = 10'000'000;

}  // namespace

std::int64_t pivots_for(const Hypergraph& graph, Work work) {
  return work / (work_per_pivot + pivot_work_per_incidence * static_cast<Work>(graph.incidence_count())) + 1;
}

void Turns::find_solution(Work work) { run(work, false); }
void Turns::improve(Work work) { run(work, true); }

void Turns::assume_without_loss(std::span<const VertexId> vertices) {
  if (!prepare()) return;
  const std::vector<VertexId> open = tightened_->lower(vertices);
  assumed_.insert(assumed_.end(), open.begin(), open.end());
}

/// Says whether local search and the SAT solver have anything to work on.
bool Turns::prepare() {
  if (std::exchange(is_prepared_, true)) return search_.has_value();
  const Hypergraph& given = incumbent_.graph();
  turn_ = first_turn;
  cbc_turn_ = work_to_load_cbc + cbc_work_per_incidence * static_cast<Work>(given.incidence_count());
  if (given.is_nested()) {
    const std::vector<int> sizes = edge_sizes(given);
    if (std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}) > most_incidences_to_flatten) return false;
    flat_ = flatten(given);
  }
  const Hypergraph& whole = flat_ ? *flat_ : given;
  const Choices choices = find_choices(whole);
  if (incumbent_.bound() != 0) incumbent_.offer_prices(price_choices(whole, choices));
  if (incumbent_.done()) return false;
  if (tightened_.emplace(whole, choices).is_infeasible()) refute("sat");
  if (incumbent_.done()) return false;

  const Hypergraph& graph = tightened_->graph();
  work_to_write_ = Clauses::work_to_write(graph);
  is_puzzle_ = 2 * tightened_->implied_floors() > graph.edge_count();
  if (is_puzzle_ && work_to_write_ && Guesses::suit(graph)) guesses_.emplace(graph, solver_settings(), *work_to_write_);
  search_.emplace(graph, incumbent_.options().seed);
  if (!incumbent_.has_solution() && !incumbent_.done()) search_->start_from(heaviest_first(graph));
  return true;
}

void Turns::run(Work work, bool to_improve) {
  const auto is_finished = [&] { return incumbent_.done() || (incumbent_.has_solution() && !to_improve); };
  if (is_finished()) return;
  const bool can_search = prepare();
  while (work > 0 && !is_finished() && (can_search || cbc_ == Cbc::included)) {
    const Work turn = std::min(turn_, work);
    work -= turn;
    turn_ = std::min(longest_turn, turn_ + turn / 2);
    if (can_search) incumbent_.has_solution() ? improve_by_search(turn) : search_and_solve(turn);
    cbc_credit_ += turn / turns_per_cbc_turn;
    if (cbc_ == Cbc::included && cbc_credit_ >= cbc_turn_ && !is_finished()) cut_and_branch();
  }
}

/// The side of local search has the first word, so the answer does not depend on which thread is the quicker.
void Turns::search_and_solve(Work work) {
  const unsigned threads = work_to_write_ ? thread_count(incumbent_.options()) : 1;
  const auto part = [work](double share) { return static_cast<Work>(share * static_cast<double>(work)); };
  const Work for_solver = !work_to_write_ ? 0 : part(solver_share);
  const Work for_guesses = guesses_ ? part(share_of_guesses) : 0;
  const Work for_search = work - for_solver - for_guesses;
  solver_credit_ += threads > 1 ? work : for_solver;
  const bool solver_joins = work_to_write_ && solver_credit_ > (clauses_ ? 0 : 2 * *work_to_write_);
  sat::Answer answer = sat::Answer::unknown;
  std::optional<std::vector<VertexId>> guessed;
  share_out(solver_joins ? 2 : 1, threads, [&](std::size_t side) {
    if (side == 1) {
      if (!search_succeeded_) answer = run_solver();
      return;
    }
    const Work extra = threads > 1 ? for_solver : 0;
    const auto is_done = [this] { return incumbent_.done(); };
    search_succeeded_ = search_->run(for_search + (guesses_ ? 0 : extra), Weighting::Until::first_solution, is_done);
    if (guesses_ && !search_succeeded_) guessed = guesses_->run(for_guesses + extra);
    if (guessed) search_succeeded_ = true;
  });
  if (guessed) {
    offer(std::move(*guessed), "sat");
  } else if (search_succeeded_) {
    offer(search_->best(), "search");
    searched_objective_ = incumbent_.objective();
  } else if (answer == sat::Answer::satisfiable) {
    offer(clauses_->solution(), "sat");
  } else if (answer == sat::Answer::unsatisfiable) {
    refute("sat");
  }
}

sat::Settings Turns::solver_settings() {
  return {.should_stop = [this] { return search_succeeded_ || incumbent_.stop().reached(); },
          .seed = incumbent_.options().seed,
          .leaning = is_puzzle_ ? sat::Leaning::satisfiable : sat::Leaning::neither};
}

sat::Answer Turns::run_solver() {
  if (!clauses_) {
    clauses_.emplace(tightened_->graph(), std::span<const EdgeId>(), solver_settings());
    solver_credit_ -= *work_to_write_;
  }
  for (VertexId vertex : std::exchange(assumed_, {})) clauses_->require(vertex);
  const Work before = clauses_->work();
  const sat::Answer answer = clauses_->solve(solver_credit_);
  solver_credit_ -= clauses_->work() - before;
  return answer;
}

void Turns::improve_by_search(Work work) {
  clauses_.reset();
  if (incumbent_.objective() > searched_objective_) search_->start_from(tightened_->lower(incumbent_.solution()));
  if (search_->run(work, Weighting::Until::work_is_done, [this] { return incumbent_.done(); })) {
    offer(search_->best(), "search");
  }
  searched_objective_ = incumbent_.objective();
}

void Turns::cut_and_branch() {
  const double before = incumbent_.objective();
  solve_exactly(incumbent_, {.pivots = pivots_for(incumbent_.graph(), cbc_credit_)});
  if (incumbent_.objective() > before || incumbent_.proven()) finder_ = "exact";
  cbc_turn_ = std::min(endless / cbc_growth, cbc_credit_) * cbc_growth;
  cbc_credit_ = 0;
}

void Turns::offer(std::vector<VertexId> solution, const char* finder) {
  if (!incumbent_.offer(tightened_->lift(std::move(solution)))) return;
  finder_ = finder;
  found_objective_ = incumbent_.objective();
}

void Turns::refute(const char* finder) {
  incumbent_.offer_bound(-std::numeric_limits<double>::infinity());
  finder_ = finder;
}

}  // namespace fairset::floors
