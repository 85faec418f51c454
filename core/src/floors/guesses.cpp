#include "core/src/floors/guesses.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/src/floors/clauses.hpp"
#include "core/src/floors/propagator.hpp"

namespace fairset::floors {
namespace {

/// A guess goes on until this share of the vertices is open. The share rises when a guess is refuted and falls when one
/// stays undecided, so that most are just too hard to refute: those are the likeliest to hold a solution.
constexpr double first_share_left_open = 0.75;
constexpr double rise_if_refuted = 0.04;
constexpr double fall_if_undecided = 0.015;
constexpr double least_share_left_open = 0.2;
constexpr double most_share_left_open = 0.95;

/// The beliefs are updated so often before the first pick, and so often before each later one.
constexpr int first_sweeps = 20;
constexpr int sweeps_per_pick = 4;
/// A pick takes one vertex, and one more for every so many in the hypergraph.
constexpr std::size_t vertices_per_taken = 4000;
/// Each guess raises the odds of each vertex by up to this share, so that guesses differ.
constexpr double noise = 0.7;
/// Messages stay within this factor of 1.
constexpr double strongest_message = 1e6;
/// About 40 picks of 4 sweeps.
constexpr Work work_per_incidence = 1500;

/// The odds of a vertex are the product of a message from each of its hyperedges. A hyperedge that takes exactly one
/// sends 1 / (the odds of its other vertices, without its own messages); one that may take none adds 1 to that sum.
class Beliefs {
 public:
  explicit Beliefs(const Hypergraph& graph)
      : graph_(graph), odds_(graph.vertex_count(), 1), messages_(graph.incidence_count(), 1) {}

  double odds(VertexId vertex) const { return odds_[vertex]; }

  void sweep(const Propagator& known) {
    std::size_t first = 0;
    for (EdgeId edge : graph_.edges()) {
      const auto members = graph_.members(edge);
      if (known.limits(edge).open > 0) update(edge, known, std::span(messages_).subspan(first, members.size()));
      first += members.size();
    }
  }

 private:
  void update(EdgeId edge, const Propagator& known, std::span<double> messages) {
    const auto members = graph_.members(edge);
    double total = graph_.floor(edge) > 0 ? 0 : 1;
    for (std::size_t place = 0; place < members.size(); ++place) {
      if (known.is_open(members[place])) total += odds_[members[place]] /= messages[place];
    }
    for (std::size_t place = 0; place < members.size(); ++place) {
      if (!known.is_open(members[place])) continue;
      double& odds = odds_[members[place]];
      const double others = std::clamp(total - odds, 1 / strongest_message, strongest_message);
      messages[place] = std::sqrt(messages[place] / others);  // half way there, which damps oscillation
      odds *= messages[place];
    }
  }

  const Hypergraph& graph_;
  std::vector<double> odds_;
  std::vector<double> messages_;  // hyperedge after hyperedge
};

}  // namespace

bool Guesses::suit(const Hypergraph& graph) {
  // So few messages cannot multiply to an overflow.
  constexpr std::size_t most_edges_at_vertex = 32;
  for (EdgeId edge : graph.edges()) {
    if (graph.capacity(edge) != 1) return false;
  }
  for (VertexId vertex : graph.vertices()) {
    if (graph.edges_of(vertex).size() > most_edges_at_vertex) return false;
  }
  return true;
}

Guesses::Guesses(const Hypergraph& graph, sat::Settings settings, Work work_to_write)
    : graph_(graph),
      settings_(std::move(settings)),
      random_(settings_.seed),
      work_to_start_(work_to_write + work_per_incidence * static_cast<Work>(graph.incidence_count() + 1)),
      share_left_open_(first_share_left_open) {}

std::optional<std::vector<VertexId>> Guesses::run(Work work) {
  credit_ += work;
  while (credit_ >= 3 * work_to_start_ && !is_stopped()) {
    Clauses clauses(graph_, {}, settings_);
    for (VertexId vertex : guess()) clauses.require(vertex);
    const sat::Answer answer = clauses.solve(std::max(work, 2 * work_to_start_));
    if (answer == sat::Answer::satisfiable) return clauses.solution();
    credit_ -= work_to_start_ + clauses.work();
    share_left_open_ += answer == sat::Answer::unsatisfiable ? rise_if_refuted : -fall_if_undecided;
    share_left_open_ = std::clamp(share_left_open_, least_share_left_open, most_share_left_open);
  }
  return std::nullopt;
}

std::vector<VertexId> Guesses::guess() {
  std::vector<double> favour(graph_.vertex_count());
  for (double& factor : favour) factor = 1 + noise * random_.fraction();
  Propagator known(graph_);
  known.propagate();
  Beliefs beliefs(graph_);
  const auto is_likelier = [&](VertexId one, VertexId other) {
    return std::pair(beliefs.odds(one) * favour[one], one) > std::pair(beliefs.odds(other) * favour[other], other);
  };
  std::vector<VertexId> taken;
  std::vector<VertexId> open;
  for (int sweeps = first_sweeps; !known.has_failed() && !is_stopped(); sweeps = sweeps_per_pick) {
    open.clear();
    for (VertexId vertex : graph_.vertices()) {
      if (known.is_open(vertex)) open.push_back(vertex);
    }
    if (static_cast<double>(open.size()) <= share_left_open_ * static_cast<double>(graph_.vertex_count())) break;
    for (int sweep = 0; sweep < sweeps; ++sweep) beliefs.sweep(known);
    const std::size_t count = std::min(open.size(), 1 + graph_.vertex_count() / vertices_per_taken);
    std::partial_sort(open.begin(), open.begin() + static_cast<std::ptrdiff_t>(count), open.end(), is_likelier);
    for (VertexId vertex : std::span(open).first(count)) {
      if (!known.is_open(vertex) || known.has_failed()) continue;
      known.fix(vertex, Propagator::State::taken);
      known.propagate();
      if (!known.has_failed()) taken.push_back(vertex);
    }
  }
  return taken;
}

}  // namespace fairset::floors
