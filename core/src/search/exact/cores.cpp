#include "core/src/search/exact/cores.hpp"

#include <algorithm>

#include "core/src/search/exact/clauses.hpp"
#include "core/src/search/exact/cover.hpp"

namespace fairset::searching {
namespace {

struct CoreTuning {
  std::int64_t least_conflicts = 1000;  ///< in a call for a core, since each begins with a restart
  std::int64_t trial_conflicts = 100;   ///< in a call that tries to leave a wish out of a core
  std::int64_t trial_decisions = 30;    ///< in such a call, which then need not build a whole model
  Work most_trial_work = 200'000'000;   ///< for one core
  double level_ratio = 2;               ///< wishes come in together whose weights differ by at most this factor
  Work call_work = 10'000;
  Work assumption_work = 150;
  Work decision_work = 150;
};
constexpr CoreTuning core_tuning;

/// The place of each vertex in a depth-first walk. Wishes that are assumed, and counted, in this order give smaller
/// cores and shorter proofs.
std::vector<std::uint32_t> walk_places(const Hypergraph& graph) {
  std::vector<std::uint32_t> places(graph.vertex_count(), no_vertex);
  Selection crossed(graph.edge_count());
  std::vector<VertexId> stack;
  std::uint32_t count = 0;
  for (VertexId root : graph.vertices()) {
    for (stack.push_back(root); !stack.empty();) {
      const VertexId vertex = stack.back();
      stack.pop_back();
      if (places[vertex] != no_vertex) continue;
      places[vertex] = count++;
      for (EdgeId edge : graph.edges_of(vertex)) {
        const auto members = graph.members(edge);
        if (std::exchange(crossed[edge], 1) == 0) stack.insert(stack.end(), members.begin(), members.end());
      }
    }
  }
  return places;
}

}  // namespace

CoreSearch::CoreSearch(Hypergraph graph, std::uint64_t seed, const Stop& stop)
    : graph_(std::move(graph)),
      stop_(stop),
      solver_(
          {.should_stop = [&stop] { return stop.reached(); }, .seed = seed, .first_value = true, .eliminate = false}),
      bound_(weight_of_all(graph_)) {
  add_quotas(solver_, graph_);
  const std::vector<std::uint32_t> places = walk_places(graph_);
  for (VertexId vertex : graph_.vertices()) add_wish({literal_of(vertex), graph_.weight(vertex), places[vertex]});
  seed_cores();
  for (const Wish& wish : wishes_) level_ = std::max(level_, wish.weight / core_tuning.level_ratio);
  choose_assumptions();
}

/// A hyperedge that must leave out one vertex is a core, and a clique is many.
void CoreSearch::seed_cores() {
  for (EdgeId edge : packing_order(graph_, Packing::thriftiest)) {
    if (graph_.capacity(edge) != 1 && graph_.capacity(edge) + 1 != std::ssize(graph_.members(edge))) continue;
    std::vector<sat::Literal> literals = literals_of(graph_.members(edge));
    const auto is_spent = [&](sat::Literal literal) { return wish_of(literal).weight == 0; };
    if (graph_.capacity(edge) != 1) {
      if (std::ranges::none_of(literals, is_spent)) pay(std::move(literals));
      continue;
    }
    for (std::erase_if(literals, is_spent); literals.size() > 1; std::erase_if(literals, is_spent)) {
      Wish any{solver_.add_variable(), std::numeric_limits<double>::infinity(), wish_of(literals[0]).place};
      for (sat::Literal literal : literals) any.weight = std::min(any.weight, wish_of(literal).weight);
      for (sat::Literal literal : literals) wish_of(literal).weight -= any.weight;
      bound_ -= any.weight * (literals.size() - 1);
      literals.push_back(-any.literal);
      solver_.add_clause(literals);
      literals.pop_back();
      add_wish(any);
    }
  }
}

Work CoreSearch::run(Work work, double reached) {
  reached_ = std::max(reached_, reached);
  work_ = 0;
  while (work_ < work && !is_finished() && !stop_.reached()) step(work - work_);
  return work_;
}

void CoreSearch::step(Work work) {
  harden();
  const sat::Answer answer = ask(assumptions_, core_tuning.least_conflicts + work / work_per_conflict(solver_));
  if (answer == sat::Answer::satisfiable) {
    Selection selection = read_selection(solver_, graph_);
    if (const double weight = weight_of(graph_, selection); weight > reached_) {
      reached_ = weight;
      solution_ = std::move(selection);
    }
    advance();
    choose_assumptions();
  } else if (answer == sat::Answer::unsatisfiable) {
    std::vector<sat::Literal> core = solver_.core();
    minimize(core);
    pay(std::move(core));
  }
}

/// All that was assumed can hold, so the wishes that waited come in, or else lighter ones.
void CoreSearch::advance() {
  for (Core& core : unrelaxed_) relax(core);
  if (!unrelaxed_.empty()) return unrelaxed_.clear();
  double next = 0;
  for (const Wish& wish : wishes_) next = std::max(next, wish.weight < level_ ? wish.weight : 0);
  level_ = next / core_tuning.level_ratio;
}

void CoreSearch::choose_assumptions() {
  assumptions_.clear();
  for (const Wish& wish : wishes_) {
    if (wish.weight > 0 && wish.weight >= level_) assumptions_.push_back(wish.literal);
  }
  std::ranges::stable_sort(assumptions_, {}, [&](sat::Literal literal) { return wish_of(literal).place; });
  work_ += core_tuning.assumption_work * wishes_.size();
}

/// A wish that weighs as much as the gap holds in every better solution.
void CoreSearch::harden() {
  std::erase_if(assumptions_, [&](sat::Literal literal) {
    Wish& wish = wish_of(literal);
    if (wish.weight >= bound_ - reached_) {
      solver_.add_clause({literal});
      wish.weight = 0;
    }
    return wish.weight == 0 || wish.weight < level_;
  });
}

/// Leaves out each wish in turn, and keeps it out if a short search shows that the rest are still a core.
void CoreSearch::minimize(std::vector<sat::Literal>& core) {
  // The lightest wishes are tried first, and among those the oldest.
  std::ranges::sort(core, std::greater<>(),
                    [&](sat::Literal literal) { return std::pair(wish_of(literal).weight, std::abs(literal)); });
  const Work limit = work_ + core_tuning.most_trial_work;
  std::vector<sat::Literal> needed;
  std::vector<sat::Literal> trial;
  while (!core.empty() && needed.size() + core.size() > 1 && work_ < limit && !stop_.reached()) {
    const sat::Literal last = core.back();
    core.pop_back();
    trial = needed;
    trial.insert(trial.end(), core.begin(), core.end());
    if (ask(trial, core_tuning.trial_conflicts, core_tuning.trial_decisions) != sat::Answer::unsatisfiable) {
      needed.push_back(last);
      continue;
    }
    trial = solver_.core();
    std::ranges::sort(trial);
    const auto is_innocent = [&](sat::Literal literal) { return !std::ranges::binary_search(trial, literal); };
    std::erase_if(needed, is_innocent);
    std::erase_if(core, is_innocent);
  }
  core.insert(core.end(), needed.begin(), needed.end());
}

void CoreSearch::pay(std::vector<sat::Literal> core) {
  double weight = std::numeric_limits<double>::infinity();
  for (sat::Literal literal : core) weight = std::min(weight, wish_of(literal).weight);
  for (sat::Literal literal : core) wish_of(literal).weight -= weight;
  bound_ -= weight;
  if (!core.empty()) unrelaxed_.push_back({std::move(core), weight});
}

void CoreSearch::relax(Core& core) {
  std::ranges::sort(core.literals, {},
                    [&](sat::Literal literal) { return std::pair(wish_of(literal).place, literal); });
  const std::uint32_t place = wish_of(core.literals[core.literals.size() / 2]).place;
  for (sat::Literal& literal : core.literals) {
    const Wish wish = wish_of(literal);
    wish_of(literal).has_successor = true;
    if (wish.sum != no_sum && !wish.has_successor) wish_fewer(wish.sum, wish.count + 1);
    literal = -literal;
  }
  solver_.add_clause(core.literals);
  if (core.literals.size() == 1) return;
  sums_.push_back({sat::Totalizer(core.literals), core.weight, place});
  wish_fewer(sums_.size() - 1, 2);
}

void CoreSearch::wish_fewer(std::size_t sum, std::size_t count) {
  Sum& own = sums_[sum];
  if (count <= own.failures.size())
    add_wish({-own.failures.at_least(solver_, count), own.weight, own.place, sum, count});
}

void CoreSearch::add_wish(const Wish& wish) {
  wish_indices_.resize(solver_.variable_count() + 1);
  wish_indices_[std::abs(wish.literal)] = wishes_.size();
  wishes_.push_back(wish);
  solver_.freeze(wish.literal);
}

sat::Answer CoreSearch::ask(std::span<const sat::Literal> assumptions, std::int64_t conflicts,
                            std::optional<std::int64_t> decisions) {
  const std::int64_t before = solver_.conflicts();
  const sat::Answer answer = solver_.solve(assumptions, conflicts, decisions);
  work_ += core_tuning.call_work + core_tuning.assumption_work * assumptions.size() +
           (solver_.conflicts() - before) * work_per_conflict(solver_);
  work_ += core_tuning.decision_work *
           (answer == sat::Answer::satisfiable ? solver_.variable_count() : decisions.value_or(0));
  return answer;
}

}  // namespace fairset::searching
