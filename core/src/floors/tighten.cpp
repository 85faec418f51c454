#include "core/src/floors/tighten.hpp"

#include <algorithm>
#include <unordered_set>

#include "core/src/floors/propagator.hpp"
#include "core/src/support/random.hpp"

namespace fairset::floors {
namespace {

/// Counting may visit each incidence so many times.
constexpr std::int64_t counting_passes = 8;
/// A set of choices is grown along the hyperedges that it shares only where vertices lie in so few, as in a Latin
/// square. Elsewhere it would spread over everything.
constexpr std::size_t most_edges_to_grow_by = 3;

/// Tries the counting argument on the choices that each hyperedge touches.
class Counter {
 public:
  Counter(const Hypergraph& graph, const Choices& choices, Propagator& known)
      : graph_(graph),
        choices_(choices),
        known_(known),
        in_set_(choices.edges.size()),
        work_left_(counting_passes * static_cast<std::int64_t>(graph.incidence_count())) {}

  /// Returns how many floors it raised.
  std::size_t run() {
    for (EdgeId edge : graph_.edges()) {
      if (work_left_ < 0 || known_.has_failed()) break;
      const Propagator::Limits& limits = known_.limits(edge);
      if (limits.open <= limits.room || limits.need == limits.room) continue;
      add_choices_of(edge);
      if (is_promising() && !count() && grow()) count();
      for (std::uint32_t choice : set_) in_set_[choice] = false;
      set_.clear();
      known_.propagate();
    }
    return raised_;
  }

 private:
  const Propagator::Limits& limits_of(std::uint32_t choice) const { return known_.limits(choices_.edges[choice]); }
  bool is_in_set(VertexId vertex) const {
    return choices_.of_vertex[vertex] != Choices::none && in_set_[choices_.of_vertex[vertex]];
  }

  /// Excluded vertices count here: they still show which variables the user put in one set.
  void add_choices_of(EdgeId edge) {
    for (VertexId vertex : graph_.members(edge)) {
      const std::uint32_t choice = choices_.of_vertex[vertex];
      if (choice == Choices::none || in_set_[choice] || limits_of(choice).need <= 0) continue;
      in_set_[choice] = true;
      set_.push_back(choice);
    }
  }

  /// Whether the set is new, and needs as many vertices as one of its choices has.
  bool is_promising() {
    std::int64_t need = 0;
    int fewest = unlimited;
    std::uint64_t hash = 0;
    for (std::uint32_t choice : set_) {
      need += limits_of(choice).need;
      fewest = std::min(fewest, limits_of(choice).open);
      hash += mix(choice + 1);
    }
    return set_.size() > 1 && need >= fewest && tried_.insert(hash).second;
  }

  /// Lists the set's open vertices, and counts how many of them each other hyperedge holds.
  void find_overlaps() {
    overlaps_.resize(graph_.edge_count());
    for (EdgeId edge : overlapping_) overlaps_[edge] = 0;
    overlapping_.clear();
    vertices_.clear();
    for (std::uint32_t choice : set_) {
      for (VertexId vertex : graph_.members(choices_.edges[choice])) {
        if (!known_.is_open(vertex)) continue;
        vertices_.push_back(vertex);
        work_left_ -= std::ssize(graph_.edges_of(vertex));
        for (EdgeId edge : graph_.edges_of(vertex)) {
          if (edge != choices_.edges[choice] && overlaps_[edge]++ == 0) overlapping_.push_back(edge);
        }
      }
    }
  }

  bool grow() {
    const auto is_simple = [this](VertexId vertex) { return graph_.edges_of(vertex).size() <= most_edges_to_grow_by; };
    const std::size_t first_size = set_.size();
    for (std::size_t size = 0; size < set_.size() && work_left_ >= 0; find_overlaps()) {
      if (!std::ranges::all_of(vertices_, is_simple)) return false;
      size = set_.size();
      for (EdgeId edge : overlapping_) {
        if (overlaps_[edge] > 1) add_choices_of(edge);
      }
    }
    return set_.size() > first_size;
  }

  /// The hyperedge that covers the most of the set for its room, if one does better than the vertex alone.
  std::optional<EdgeId> best_cover(VertexId vertex) const {
    std::optional<EdgeId> best;
    double best_ratio = 1;
    for (EdgeId edge : graph_.edges_of(vertex)) {
      const double ratio = static_cast<double>(overlaps_[edge]) / known_.limits(edge).room;
      if (ratio <= best_ratio) continue;
      best = edge;
      best_ratio = ratio;
    }
    return best;
  }

  /// Covers the set greedily, draws the conclusions if it is tight, and says whether it was.
  bool count() {
    find_overlaps();
    std::int64_t spare = 0;
    for (std::uint32_t choice : set_) spare -= limits_of(choice).need;
    std::vector<EdgeId> cover;
    std::vector<VertexId> alone;
    in_cover_.resize(graph_.edge_count());
    for (VertexId vertex : vertices_) {
      if (std::ranges::any_of(graph_.edges_of(vertex), [this](EdgeId edge) { return in_cover_[edge]; })) continue;
      if (const auto edge = best_cover(vertex)) {
        in_cover_[*edge] = true;
        cover.push_back(*edge);
        spare += known_.limits(*edge).room;
      } else {
        alone.push_back(vertex);
        ++spare;
      }
      if (spare > 0) break;
    }
    for (EdgeId edge : cover) in_cover_[edge] = false;
    if (spare < 0) known_.fail();
    if (spare != 0) return spare < 0;

    for (EdgeId edge : cover) {
      raised_ += known_.limits(edge).need < known_.limits(edge).room ? 1 : 0;
      known_.fill(edge);
      for (VertexId vertex : graph_.members(edge)) {
        if (known_.is_open(vertex) && !is_in_set(vertex)) known_.fix(vertex, Propagator::State::excluded);
      }
    }
    for (VertexId vertex : alone) known_.fix(vertex, Propagator::State::taken);
    return true;
  }

  const Hypergraph& graph_;
  const Choices& choices_;
  Propagator& known_;
  std::vector<std::uint32_t> set_;
  std::vector<bool> in_set_;  // by choice
  std::vector<VertexId> vertices_;
  std::vector<int> overlaps_;  // by hyperedge
  std::vector<EdgeId> overlapping_;
  std::vector<bool> in_cover_;  // by hyperedge
  std::unordered_set<std::uint64_t> tried_;
  std::int64_t work_left_;
  std::size_t raised_ = 0;
};

Part open_part(const Hypergraph& whole, const Propagator& known) {
  Part part;
  HypergraphBuilder builder;
  std::vector<VertexId> local(whole.vertex_count());
  for (VertexId vertex : whole.vertices()) {
    if (!known.is_open(vertex)) continue;
    local[vertex] = builder.add_vertex(whole.weight(vertex));
    part.vertices.push_back(vertex);
  }
  std::vector<VertexId> members;
  for (EdgeId edge : whole.edges()) {
    const Propagator::Limits& limits = known.limits(edge);
    if (limits.need <= 0 && limits.open <= limits.room) continue;
    members.clear();
    for (VertexId vertex : whole.members(edge)) {
      if (known.is_open(vertex)) members.push_back(local[vertex]);
    }
    builder.add_edge(members, limits.room, std::max(0, limits.need));
    part.edges.push_back(edge);
  }
  part.graph = builder.build();
  return part;
}

}  // namespace

Tightened::Tightened(const Hypergraph& whole, const Choices& choices) : whole_(whole) {
  if (!whole.has_floors()) return;
  Propagator known(whole);
  known.propagate();
  implied_floors_ = Counter(whole, choices, known).run();
  is_infeasible_ = known.has_failed();
  if (is_infeasible_ || !known.has_changed()) return;
  for (VertexId vertex : whole.vertices()) {
    if (known.state(vertex) == Propagator::State::taken) taken_.push_back(vertex);
  }
  part_ = open_part(whole, known);
}

std::vector<VertexId> Tightened::lift(std::vector<VertexId> solution) const {
  if (!part_) return solution;
  std::vector<VertexId> lifted = taken_;
  part_->lift(solution, lifted);
  return lifted;
}

std::vector<VertexId> Tightened::lower(std::span<const VertexId> vertices) const {
  if (!part_) return {vertices.begin(), vertices.end()};
  std::vector<VertexId> lowered;
  for (VertexId vertex : vertices) {
    const auto found = std::lower_bound(part_->vertices.begin(), part_->vertices.end(), vertex);
    if (found != part_->vertices.end() && *found == vertex) lowered.emplace_back(found - part_->vertices.begin());
  }
  return lowered;
}

}  // namespace fairset::floors
