#include <cassert>

#include "core/src/search/budget.hpp"
#include "core/src/search/presolve/presolve.hpp"

namespace fairset::searching {
namespace {

/// Counts how often each id is met, and forgets in time proportional to the ids met.
template <class Id>
class Tally {
 public:
  explicit Tally(std::size_t size) : counts_(size) {}
  void add(Id id) {
    if (counts_[id]++ == 0) met_.push_back(id);
  }
  int operator[](Id id) const { return counts_[id]; }
  const std::vector<Id>& met() const { return met_; }
  void clear() {
    for (Id id : met_) counts_[id] = 0;
    met_.clear();
  }

 private:
  std::vector<int> counts_;
  std::vector<Id> met_;
};

struct HypergraphReducerTuning {
  Work free_work = 30'000'000;        ///< for the rules, before they have removed anything
  Work work_per_removal = 2000;       ///< earned by each vertex or hyperedge that they remove
  std::size_t most_cached = 300'000;  ///< the lists of more vertices do not fit the cache
  Work uncached_slowness = 16;
  std::size_t longest_scan = 2000;  ///< longer lists are not compared
};

class HypergraphReducer {
 public:
  HypergraphReducer(const Hypergraph& graph, Trail& trail)
      : graph_(graph),
        trail_(trail),
        alive_(graph.vertex_count(), 1),
        binding_(graph.edge_count(), 1),
        shared_edges_(graph.vertex_count()),
        shared_members_(graph.edge_count()) {
    for (VertexId vertex : graph.vertices()) degrees_.push_back(graph.edges_of(vertex).size());
    for (EdgeId edge : graph.edges()) {
      sizes_.push_back(graph.members(edge).size());
      capacities_.push_back(graph.capacity(edge));
      changed_.push_back(edge);
    }
  }

  Hypergraph run(const Stop& stop) {
    const Work slowness = graph_.vertex_count() > tuning.most_cached ? tuning.uncached_slowness : 1;
    Budget budget(clock_slice, [&, spent = Work{0}](Work done) mutable {
      return (spent += slowness * done) < tuning.free_work + tuning.work_per_removal * removed_ && !stop.reached();
    });
    settle();
    for (Work before = -1; before != removed_ && budget.open();) {
      before = removed_;
      for (VertexId vertex : graph_.vertices()) {
        if (alive_[vertex] && !budget.spend(compare(vertex))) break;
      }
      for (EdgeId edge : graph_.edges()) {
        if (binding_[edge] && !budget.spend(drop_implied(edge))) break;
      }
      budget.spend(graph_.vertex_count() + graph_.edge_count());
    }
    for (VertexId vertex : graph_.vertices()) {
      if (alive_[vertex] && degrees_[vertex] == 0) decide(vertex, true);
    }
    assert(agrees_with_recount());
    return finish();
  }

 private:
  static constexpr HypergraphReducerTuning tuning{};

  void decide(VertexId vertex, bool chosen) {
    alive_[vertex] = 0;
    ++removed_;
    if (chosen) trail_.take(vertex, graph_.weight(vertex));
    for (EdgeId edge : graph_.edges_of(vertex)) {
      --sizes_[edge];
      capacities_[edge] -= chosen;
      changed_.push_back(edge);
    }
  }

  void drop(EdgeId edge) {
    binding_[edge] = 0;
    ++removed_;
    for (VertexId vertex : graph_.members(edge)) --degrees_[vertex];
  }

  /// Empties hyperedges that have no capacity left, and drops those that cannot overflow.
  void settle() {
    while (!changed_.empty()) {
      const EdgeId edge = changed_.back();
      changed_.pop_back();
      if (!binding_[edge] || (capacities_[edge] > 0 && capacities_[edge] < sizes_[edge])) continue;
      drop(edge);
      if (capacities_[edge] > 0) continue;
      for (VertexId vertex : graph_.members(edge)) {
        if (alive_[vertex]) decide(vertex, false);
      }
    }
  }

  /// A vertex dominates another if it is no lighter and lies only in hyperedges of the other, so it can always take
  /// the other's place. One that dominates as many as any of its hyperedges must leave out is chosen. One with enough
  /// dominators to fill a hyperedge is not.
  Work compare(VertexId vertex) {
    Work work = graph_.edges_of(vertex).size();
    int excess = 0;
    shared_edges_.clear();
    for (EdgeId edge : graph_.edges_of(vertex)) {
      if (!binding_[edge]) continue;
      excess = std::max(excess, sizes_[edge] - capacities_[edge]);
      if (graph_.members(edge).size() > tuning.longest_scan) continue;
      work += 2 * graph_.members(edge).size();
      for (VertexId other : graph_.members(edge)) {
        if (alive_[other] && other != vertex) shared_edges_.add(other);
      }
    }
    const auto dominates = [&](VertexId one, VertexId other, int shared) {
      return shared == degrees_[one] && graph_.weight(one) >= graph_.weight(other);
    };
    int dominated = 0;
    bool crowded_out = false;
    shared_members_.clear();
    for (VertexId other : shared_edges_.met()) {
      dominated += dominates(vertex, other, shared_edges_[other]);
      if (!dominates(other, vertex, shared_edges_[other])) continue;
      for (EdgeId edge : graph_.edges_of(other)) {
        shared_members_.add(edge);
        crowded_out = crowded_out || (binding_[edge] && shared_members_[edge] >= capacities_[edge]);
      }
    }
    if (dominated >= excess || crowded_out) decide(vertex, dominated >= excess);
    settle();
    return work;
  }

  /// A hyperedge e implies f if capacity(e) + |f \ e| <= capacity(f).
  Work drop_implied(EdgeId edge) {
    Work work = graph_.members(edge).size();
    shared_members_.clear();
    for (VertexId vertex : graph_.members(edge)) {
      if (!alive_[vertex] || graph_.edges_of(vertex).size() > tuning.longest_scan) continue;
      work += 2 * graph_.edges_of(vertex).size();
      for (EdgeId other : graph_.edges_of(vertex)) {
        if (binding_[other] && other != edge) shared_members_.add(other);
      }
    }
    for (EdgeId other : shared_members_.met()) {
      if (capacities_[edge] + sizes_[other] - shared_members_[other] <= capacities_[other]) drop(other);
    }
    return work;
  }

  [[maybe_unused]] bool agrees_with_recount() const {
    for (VertexId vertex : graph_.vertices()) {
      const auto degree = std::ranges::count_if(graph_.edges_of(vertex), [&](EdgeId edge) { return binding_[edge]; });
      if (degree != degrees_[vertex]) return false;
    }
    for (EdgeId edge : graph_.edges()) {
      const auto size = std::ranges::count_if(graph_.members(edge), [&](VertexId vertex) { return alive_[vertex]; });
      if (size != sizes_[edge]) return false;
    }
    return true;
  }

  Hypergraph finish() {
    HypergraphBuilder builder;
    std::vector<Vertex> kept;
    std::vector<VertexId> places(graph_.vertex_count());
    for (VertexId vertex : graph_.vertices()) {
      if (!alive_[vertex]) continue;
      places[vertex] = builder.add_vertex(graph_.weight(vertex));
      kept.push_back(vertex);
    }
    std::vector<VertexId> members;
    for (EdgeId edge : graph_.edges()) {
      if (!binding_[edge]) continue;
      members.clear();
      for (VertexId vertex : graph_.members(edge)) {
        if (alive_[vertex]) members.push_back(places[vertex]);
      }
      builder.add_edge(members, capacities_[edge]);
    }
    trail_.renumber(kept);
    return builder.build();
  }

  const Hypergraph& graph_;
  Trail& trail_;
  Selection alive_;
  Selection binding_;
  std::vector<int> degrees_;
  std::vector<int> sizes_;
  std::vector<int> capacities_;
  std::vector<EdgeId> changed_;
  Tally<VertexId> shared_edges_;
  Tally<EdgeId> shared_members_;
  Work removed_ = 0;
};

}  // namespace

Hypergraph presolve(const Hypergraph& graph, Trail& trail, const Stop& stop) {
  if (is_hitting_set(graph)) return presolve_hitting_set(graph, trail, stop);
  Hypergraph kernel = HypergraphReducer(graph, trail).run(stop);
  if (is_hitting_set(kernel)) return presolve_hitting_set(kernel, trail, stop);
  return kernel;
}

}  // namespace fairset::searching
