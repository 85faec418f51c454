// Where each hyperedge must only leave out one vertex, those left out are a hitting set, called the cover here. The
// rules look only at what has changed, so they reach a fixed point even on a very large instance.
#include <algorithm>
#include <cassert>
#include <deque>

#include "core/src/search/presolve/presolve.hpp"

namespace fairset::searching {
namespace {

/// The vertices or the hyperedges, each with an ascending list of those of the other side that it meets.
class Side {
 public:
  std::uint32_t end() const { return lists_.size(); }
  bool alive(std::uint32_t id) const { return alive_[id]; }
  std::size_t size(std::uint32_t id) const { return sizes_[id]; }

  /// Those that were removed stay in a list until it is read.
  std::span<const std::uint32_t> list(std::uint32_t id, const Side& other) {
    if (lists_[id].size() != sizes_[id])
      std::erase_if(lists_[id], [&](std::uint32_t met) { return !other.alive(met); });
    return lists_[id];
  }

  void add(std::vector<std::uint32_t> list, Side& other) {
    const std::uint32_t id = end();
    for (std::uint32_t met : list) {
      other.lists_[met].push_back(id);
      ++other.sizes_[met];
      other.touch(met);
    }
    sizes_.push_back(list.size());
    lists_.push_back(std::move(list));
    alive_.push_back(1);
    queued_.push_back(0);
    touch(id);
  }
  void reserve(std::uint32_t id, std::size_t size) { lists_[id].reserve(size); }

  void remove(std::uint32_t id, Side& other) {
    alive_[id] = 0;
    for (std::uint32_t met : list(id, other)) {
      --other.sizes_[met];
      other.touch(met);
    }
  }

  void touch(std::uint32_t id) {
    if (std::exchange(queued_[id], 1) == 0) queue_.push_back(id);
  }
  std::optional<std::uint32_t> next_changed() {
    while (!queue_.empty()) {
      const std::uint32_t id = queue_.front();
      queue_.pop_front();
      queued_[id] = 0;
      if (alive_[id]) return id;
    }
    return std::nullopt;
  }

  [[maybe_unused]] bool agrees_with_recount(const Side& other) const {
    const auto is_alive = [&](std::uint32_t met) { return other.alive(met); };
    for (std::uint32_t id = 0; id < end(); ++id) {
      if (alive_[id] && std::ranges::count_if(lists_[id], is_alive) != sizes_[id]) return false;
    }
    return true;
  }

 private:
  std::vector<std::vector<std::uint32_t>> lists_;
  std::vector<std::uint32_t> sizes_;
  Selection alive_;
  Selection queued_;
  std::deque<std::uint32_t> queue_;
};

struct HittingReducerTuning {
  Work free_work = 100'000'000;  ///< for the rules, before they have removed anything
  Work work_per_removal = 2000;  ///< earned by each vertex or hyperedge that they remove
  std::size_t most_growth = 30;  ///< incidences that a fold may add
  Work look_work = 20;           ///< at a vertex or a hyperedge, or into its list
};

class HittingReducer {
 public:
  HittingReducer(const Hypergraph& graph, Trail& trail) : graph_(graph), trail_(trail) {
    for (VertexId vertex : graph.vertices()) {
      vertices_.add({}, edges_);
      vertices_.reserve(vertex, graph.edges_of(vertex).size());
    }
    for (EdgeId edge : graph.edges()) {
      edges_.add({graph.members(edge).begin(), graph.members(edge).end()}, vertices_);
    }
  }

  Hypergraph run(const Stop& stop) {
    Budget budget(clock_slice, [&, spent = Work{0}](Work done) mutable {
      return (spent += done) < tuning.free_work + tuning.work_per_removal * removed_ && !stop.reached();
    });
    settle(budget);
    // Folds come last, as they make hyperedges larger, which hides them from the other rules.
    for (Work before = -1; before != removed_ && budget.open();) {
      before = removed_;
      for (Vertex vertex = 0; vertex < vertices_.end() && budget.spend(1); ++vertex) {
        if (vertices_.alive(vertex) && vertices_.size(vertex) == 2 && fold(vertex)) settle(budget);
      }
    }
    return finish();
  }

 private:
  static constexpr HittingReducerTuning tuning{};

  using Edge = std::uint32_t;

  std::span<const Vertex> members(Edge edge) { return edges_.list(edge, vertices_); }
  std::span<const Edge> edges_of(Vertex vertex) { return vertices_.list(vertex, edges_); }
  double weight(Vertex vertex) const { return graph_.weight(VertexId(vertex)); }

  void settle(Budget& budget) {
    while (budget.spend(std::exchange(work_, tuning.look_work))) {
      if (const auto edge = edges_.next_changed()) {
        examine_edge(*edge);
      } else if (const auto vertex = vertices_.next_changed()) {
        examine_vertex(*vertex);
      } else {
        return;
      }
    }
  }

  void drop(Edge edge) {
    edges_.remove(edge, vertices_);
    ++removed_;
  }

  /// Removes a vertex and the hyperedges that it hits.
  void cover(Vertex vertex) {
    for (Edge edge : edges_of(vertex)) drop(edge);
    vertices_.remove(vertex, edges_);
    ++removed_;
  }

  bool includes(std::span<const std::uint32_t> large, std::span<const std::uint32_t> small) {
    auto next = large.begin();
    for (std::uint32_t id : small) {
      work_ += tuning.look_work;
      next = std::lower_bound(next, large.end(), id);
      if (next == large.end() || *next != id) return false;
    }
    return true;
  }

  /// Whatever hits a hyperedge hits those that contain it.
  void examine_edge(Edge edge) {
    const auto own = members(edge);
    if (own.size() == 1) return cover(own[0]);
    const Vertex rarest = *std::ranges::min_element(own, {}, [&](Vertex vertex) { return vertices_.size(vertex); });
    work_ += own.size() + 2 * vertices_.size(rarest);
    for (Edge other : edges_of(rarest)) {
      if (other != edge && edges_.size(other) >= own.size() && includes(members(other), own)) drop(other);
    }
  }

  /// The cover needs no vertex whose hyperedges all hold another that is no heavier.
  void examine_vertex(Vertex vertex) {
    const auto own = edges_of(vertex);
    const auto is_better = [&](Vertex other) {
      return other != vertex && vertices_.size(other) >= own.size() && weight(other) <= weight(vertex) &&
             includes(edges_of(other), own);
    };
    if (!own.empty()) {
      const Edge smallest = *std::ranges::min_element(own, {}, [&](Edge edge) { return edges_.size(edge); });
      work_ += own.size() + 2 * edges_.size(smallest);
      if (std::ranges::none_of(members(smallest), is_better)) return;
    }
    trail_.take(vertex, weight(vertex));
    vertices_.remove(vertex, edges_);
    ++removed_;
  }

  bool fold(Vertex vertex) {
    const Edge first = edges_of(vertex)[0];
    const Edge second = edges_of(vertex)[1];
    return fold(vertex, first, second) || fold(vertex, second, first);
  }

  /// The vertex lies in a pair and one other hyperedge, whose rest can stand in for it. So some optimal cover holds
  /// either it or its partner. The partner it is if the rest is hit, and otherwise the partner's hyperedges must be hit
  /// without it: each of them takes in the rest.
  bool fold(Vertex vertex, Edge pair, Edge other) {
    if (edges_.size(pair) != 2) return false;
    const Vertex partner = members(pair)[0] ^ members(pair)[1] ^ vertex;
    std::vector<Vertex> rest(members(other).begin(), members(other).end());
    std::erase(rest, vertex);
    work_ += tuning.look_work + rest.size();
    if (weight(partner) != weight(vertex) || std::ranges::binary_search(rest, partner)) return false;
    if (std::ranges::none_of(rest, [&](Vertex member) { return weight(member) <= weight(vertex); })) return false;
    if ((vertices_.size(partner) - 1) * (rest.size() - 1) > tuning.most_growth) return false;

    std::vector<std::vector<Vertex>> merged;
    for (Edge edge : edges_of(partner)) {
      if (edge == pair) continue;
      std::ranges::set_union(members(edge), rest, std::back_inserter(merged.emplace_back()));
      std::erase(merged.back(), partner);
    }
    cover(vertex);
    cover(partner);
    for (auto& edge : merged) {
      if (!is_implied(edge)) edges_.add(std::move(edge), vertices_);
    }
    trail_.defer_to_all(rest, partner, vertex);
    trail_.add_offset(weight(vertex));
    return true;
  }

  bool is_implied(std::span<const Vertex> edge) {
    for (Vertex vertex : edge) {
      work_ += tuning.look_work * vertices_.size(vertex);
      for (Edge other : edges_of(vertex)) {
        if (members(other)[0] == vertex && includes(edge, members(other))) return true;
      }
    }
    return false;
  }

  Hypergraph finish() {
    assert(vertices_.agrees_with_recount(edges_) && edges_.agrees_with_recount(vertices_));
    HypergraphBuilder builder;
    std::vector<Vertex> kept;
    std::vector<VertexId> places(vertices_.end());
    for (VertexId vertex : graph_.vertices()) {
      if (!vertices_.alive(vertex)) continue;
      if (vertices_.size(vertex) == 0) {
        trail_.take(vertex, weight(vertex));
        continue;
      }
      places[vertex] = builder.add_vertex(weight(vertex));
      kept.push_back(vertex);
    }
    std::vector<VertexId> placed;
    for (Edge edge = 0; edge < edges_.end(); ++edge) {
      if (!edges_.alive(edge)) continue;
      placed.clear();
      for (Vertex vertex : members(edge)) placed.push_back(places[vertex]);
      builder.add_edge(placed, static_cast<int>(placed.size()) - 1);
    }
    trail_.renumber(kept);
    return builder.build();
  }

  const Hypergraph& graph_;
  Trail& trail_;
  Side vertices_;
  Side edges_;
  Work removed_ = 0;
  Work work_ = 0;
};

}  // namespace

Hypergraph presolve_hitting_set(const Hypergraph& graph, Trail& trail, const Stop& stop) {
  return HittingReducer(graph, trail).run(stop);
}

}  // namespace fairset::searching
