#include "core/src/floors/clauses.hpp"

#include <algorithm>

#include "core/src/sat/cardinality.hpp"

namespace fairset::floors {
namespace {

/// A clause takes about 100 bytes, and twice that while the solver collects garbage.
constexpr std::int64_t most_clauses = 3'000'000;
constexpr Work work_per_clause = 300;
/// A conflict costs a fixed amount and a share of a pass over the clauses; a call costs such a pass, and more for
/// each assumption.
constexpr Work work_per_conflict = 30'000;
constexpr Work clauses_per_work_of_conflict = 4;
constexpr Work work_per_assumption = 200;
constexpr std::uint32_t edges_between_checks = 256;
/// One try to drop a hyperedge from a core gets at most this fraction of the work.
constexpr Work tries_at_full_effort = 8;

}  // namespace

std::optional<Work> Clauses::work_to_write(const Hypergraph& graph) {
  auto clauses = static_cast<std::int64_t>(graph.vertex_count());
  for (EdgeId edge : graph.edges()) {
    const std::int64_t size = std::ssize(graph.members(edge));
    clauses += sat::clauses_for_at_most(size, graph.capacity(edge));
    clauses += sat::clauses_for_at_most(size, size - graph.floor(edge));
  }
  if (clauses > most_clauses) return std::nullopt;
  return clauses * work_per_clause;
}

Clauses::Clauses(const Hypergraph& graph, std::span<const EdgeId> optional, const sat::Settings& settings)
    : graph_(graph), solver_(settings), guards_(graph.edge_count(), sat::unguarded) {
  solver_.add_variables(graph.vertex_count());
  for (EdgeId edge : optional) {
    guards_[edge] = solver_.add_variable();
    solver_.freeze(guards_[edge]);
  }
  std::vector<sat::Literal> literals;
  for (EdgeId edge : graph.edges()) {
    if (edge % edges_between_checks == 0 && settings.should_stop && settings.should_stop()) {
      is_complete_ = false;
      return;
    }
    literals.clear();
    for (VertexId vertex : graph.members(edge)) literals.push_back(literal(vertex));
    sat::add_at_most(solver_, literals, graph.capacity(edge), guards_[edge]);
    if (graph.floor(edge) > 0) sat::add_at_least(solver_, literals, graph.floor(edge), guards_[edge]);
  }
}

sat::Answer Clauses::solve(Work work, std::span<const EdgeId> binding) {
  if (!is_complete_) return sat::Answer::unknown;
  std::vector<sat::Literal> assumptions;
  assumptions.reserve(binding.size());
  for (EdgeId edge : binding) assumptions.push_back(guards_[edge]);
  const auto clauses = static_cast<Work>(solver_.clause_count());
  const Work per_conflict = work_per_conflict + clauses / clauses_per_work_of_conflict + std::ssize(binding);
  const std::int64_t before = solver_.conflicts();
  const sat::Answer answer = solver_.solve(assumptions, work / per_conflict + 1);
  work_ += (solver_.conflicts() - before + 1) * per_conflict + clauses + work_per_assumption * std::ssize(binding);
  return answer;
}

std::vector<VertexId> Clauses::solution() const {
  std::vector<VertexId> taken;
  for (VertexId vertex : graph_.vertices()) {
    if (solver_.value(literal(vertex))) taken.push_back(vertex);
  }
  return taken;
}

std::vector<EdgeId> Clauses::core(std::span<const EdgeId> binding) const {
  std::vector<EdgeId> used;
  auto next = solver_.core().begin();
  for (EdgeId edge : binding) {
    if (next == solver_.core().end() || *next != guards_[edge]) continue;
    used.push_back(edge);
    ++next;
  }
  return used;
}

std::optional<Core> find_core(const Hypergraph& graph, std::vector<EdgeId> candidates, Work work, const Stop& stop) {
  const auto to_write = Clauses::work_to_write(graph);
  if (!to_write || *to_write > work) return std::nullopt;
  Clauses clauses(graph, candidates, {.should_stop = [&] { return stop.reached(); }});
  if (clauses.solve(work, candidates) != sat::Answer::unsatisfiable) return std::nullopt;

  // Each hyperedge is left out in turn. If the rest still conflict, their own core often drops many more.
  Core core{clauses.core(candidates), true};
  const Work end = clauses.work() + work;
  for (std::size_t kept = 0; kept < core.edges.size();) {
    if (clauses.work() >= end || stop.reached()) return Core{core.edges, false};
    const EdgeId tried = core.edges[kept];
    candidates = core.edges;
    std::erase(candidates, tried);
    const sat::Answer answer = clauses.solve(work / tries_at_full_effort, candidates);
    if (answer == sat::Answer::unsatisfiable) core.edges = clauses.core(candidates);
    if (answer == sat::Answer::unknown) core.is_minimal = false;
    kept = std::upper_bound(core.edges.begin(), core.edges.end(), tried) - core.edges.begin();
  }
  return core;
}

}  // namespace fairset::floors
