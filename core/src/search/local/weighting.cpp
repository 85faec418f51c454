// Constraint weighting, after NuMVC and RWLS. The selection is kept heavier than the best solution, and so breaks some
// constraints. Each step adds the vertices that break least for their weight, removes one from a random broken
// constraint, and raises the penalty of all that are still broken. A vertex's cost is the penalty that adding it
// brings, or that removing it saves.
#include <array>
#include <cassert>
#include <tuple>

#include "core/src/search/local/heuristic.hpp"
#include "core/src/search/local/tournament.hpp"
#include "core/src/support/random.hpp"

namespace fairset::searching {
namespace {

/// The broken edges of a graph. `charge(vertex, amount)` is told each change of a cost.
class GraphPenalties {
 public:
  explicit GraphPenalties(const Graph& graph) : graph_(graph), penalties_(graph.incidence_count(), 1) {}

  std::size_t broken_count() const { return broken_.size(); }
  std::span<const Vertex> broken(std::size_t index) const { return broken_[index].ends; }

  template <class Charge>
  void add(Vertex vertex, const Selection& chosen, Charge charge) {
    for (std::uint32_t arc = graph_.starts[vertex], end = graph_.starts[vertex + 1]; arc < end; ++arc) {
      const Vertex other = graph_.heads[arc];
      charge(other, penalties_[arc]);
      if (!chosen[other]) continue;
      const auto back = graph_.neighbors(other);
      const std::uint32_t place = std::lower_bound(back.begin(), back.end(), vertex) - back.begin();
      broken_.push_back({{vertex, other}, {arc, graph_.starts[other] + place}});
    }
  }
  template <class Charge>
  void remove(Vertex vertex, const Selection&, Charge charge) {
    for (std::uint32_t arc = graph_.starts[vertex], end = graph_.starts[vertex + 1]; arc < end; ++arc) {
      charge(graph_.heads[arc], -penalties_[arc]);
    }
    std::erase_if(broken_, [&](const Edge& edge) { return edge.ends[0] == vertex || edge.ends[1] == vertex; });
  }
  template <class Charge>
  void raise(Charge charge) {
    for (const Edge& edge : broken_) {
      for (std::uint32_t arc : edge.arcs) ++penalties_[arc];
      for (Vertex end : edge.ends) charge(end, 1);
    }
  }

  std::vector<double> recount_costs(const Selection& chosen) const {
    std::vector<double> costs(chosen.size());
    for (Vertex vertex : listed(chosen)) {
      for (auto arc = graph_.starts[vertex]; arc < graph_.starts[vertex + 1]; ++arc)
        costs[graph_.heads[arc]] += penalties_[arc];
    }
    return costs;
  }

 private:
  struct Edge {
    std::array<Vertex, 2> ends;
    std::array<std::uint32_t, 2> arcs;
  };

  const Graph& graph_;
  std::vector<double> penalties_;
  std::vector<Edge> broken_;
};

/// The same for overfull hyperedges, whose penalty is paid for each vertex too many.
class HypergraphPenalties {
 public:
  explicit HypergraphPenalties(const Hypergraph& graph) : graph_(graph), penalties_(graph.edge_count(), 1) {
    for (EdgeId edge : graph.edges()) rooms_.push_back(graph.capacity(edge));
  }

  std::size_t broken_count() const { return broken_.size(); }
  std::span<const VertexId> broken(std::size_t index) const { return graph_.members(broken_[index]); }

  template <class Charge>
  void add(Vertex vertex, const Selection& chosen, Charge charge) {
    for (EdgeId edge : graph_.edges_of(VertexId(vertex))) {
      const int room = --rooms_[edge];
      if (room == -1) broken_.push_back(edge);
      spread(edge, room, vertex, chosen, penalties_[edge], charge);
    }
  }
  template <class Charge>
  void remove(Vertex vertex, const Selection& chosen, Charge charge) {
    for (EdgeId edge : graph_.edges_of(VertexId(vertex))) {
      spread(edge, rooms_[edge]++, vertex, chosen, -penalties_[edge], charge);
    }
    std::erase_if(broken_, [&](EdgeId edge) { return rooms_[edge] >= 0; });
  }
  template <class Charge>
  void raise(Charge charge) {
    for (EdgeId edge : broken_) {
      ++penalties_[edge];
      for (Vertex member : graph_.members(edge)) charge(member, 1);
    }
  }

  std::vector<double> recount_costs(const Selection& chosen) const {
    std::vector<double> costs(chosen.size());
    for (EdgeId edge : graph_.edges()) {
      int room = graph_.capacity(edge);
      for (Vertex member : graph_.members(edge)) room -= chosen[member];
      for (Vertex member : graph_.members(edge)) costs[member] += room + chosen[member] <= 0 ? penalties_[edge] : 0;
    }
    return costs;
  }

 private:
  /// A hyperedge counts for the vertices outside the selection once it is full, and for those inside once overfull.
  template <class Charge>
  void spread(EdgeId edge, int room, Vertex moved, const Selection& chosen, double amount, Charge charge) {
    if (room != 0 && room != -1) return;
    for (Vertex member : graph_.members(edge)) {
      if (chosen[member] == -room && member != moved) charge(member, amount);
    }
  }

  const Hypergraph& graph_;
  std::vector<double> penalties_;
  std::vector<int> rooms_;
  std::vector<EdgeId> broken_;
};

struct WeightingTuning {
  double least_ranked_sparseness = 20;  ///< vertices over the mean degree, from which a tournament beats a scan
  Work step_work = 40;
  Work broken_work = 4;  ///< for each broken constraint in a step
  Work ranking_work = 10;
};
constexpr WeightingTuning weighting_tuning;

/// With `ranked`, a tournament knows the cheapest vertex. Where a move changes many costs, a scan is faster.
template <class Whole, class Problem, class Penalties, bool ranked>
class Weighting final : public Heuristic {
 public:
  Weighting(Elite<Whole>& elite, const Problem& problem, std::uint64_t seed)
      : elite_(elite),
        problem_(problem),
        penalties_(problem_),
        random_(seed),
        size_(problem_.vertex_count()),
        chosen_(size_),
        costs_(size_),
        moved_(size_),
        settled_(size_),
        tournament_(ranked ? size_ : 1) {
    for (VertexId vertex : problem_.vertices()) {
      lightness_.push_back(1 / problem_.weight(vertex));
      rank(vertex);
    }
  }

  Work run(Work work) override {
    work_ = 0;
    if (elite_.weight() > best_) adopt(elite_.selection());
    while (work_ < work) step();
    assert(weight_ == weight_of(problem_, chosen_) && costs_ == penalties_.recount_costs(chosen_));
    save();
    if (size_ >= least_to_recombine) offer_repaired();
    return work_;
  }

 private:
  void fill_above(double margin) {
    while (weight_ <= best_ + margin) {
      const Vertex vertex = cheapest();
      if (vertex == no_vertex) break;
      if (costs_[vertex] > 0) save();
      flip(vertex);
      record();
    }
  }

  void step() {
    fill_above(1);
    work_ += weighting_tuning.step_work + weighting_tuning.broken_work * penalties_.broken_count();
    if (penalties_.broken_count() == 0) {
      resting_ = no_vertex;
      return;
    }
    resting_ = dearest(penalties_.broken(random_.below(penalties_.broken_count())));
    flip(resting_);
    record();
    fill_above(0);  // or the search could circle among lighter solutions, where no penalty grows
    penalties_.raise([&](Vertex vertex, double amount) { charge(vertex, amount); });
  }

  void record() {
    if (penalties_.broken_count() > 0 || weight_ <= best_) return;
    best_ = weight_;
    unsaved_ = true;
  }

  /// An offer costs a pass, so a record waits while vertices can be added for free.
  void save() {
    if (!std::exchange(unsaved_, false)) return;
    elite_.offer(chosen_);
    work_ += 2 * size_;
  }

  void adopt(const Selection& selection) {
    for (const int wanted : {0, 1}) {
      for (Vertex vertex = 0; vertex < size_; ++vertex) {
        if (selection[vertex] == wanted && chosen_[vertex] != wanted) flip(vertex);
      }
    }
    best_ = weight_;
  }

  /// Far from the broken constraints, the selection may be better than the elite.
  void offer_repaired() {
    Selection repaired = chosen_;
    for (std::size_t index = 0; index < penalties_.broken_count(); ++index) {
      for (Vertex vertex : penalties_.broken(index)) repaired[vertex] = 0;
    }
    if ((since_parent_ += work_) > work_per_parent * size_) {
      since_parent_ = 0;
      elite_.offer_parent(repaired);
    } else {
      elite_.offer(repaired);
    }
    work_ += 2 * size_ + problem_.incidence_count() / 2;
  }

  void flip(Vertex vertex) {
    const auto notify = [&](Vertex other, double amount) {
      settled_[other] = false;
      charge(other, amount);
    };
    chosen_[vertex] ^= 1;
    moved_[vertex] = ++clock_;
    const double weight = problem_.weight(VertexId(vertex));
    if (chosen_[vertex]) {
      weight_ += weight;
      settled_[vertex] = true;
      penalties_.add(vertex, chosen_, notify);
    } else {
      weight_ -= weight;
      penalties_.remove(vertex, chosen_, notify);
    }
    rank(vertex);
  }

  void charge(Vertex vertex, double amount) {
    costs_[vertex] += amount;
    work_ += ranked ? weighting_tuning.ranking_work : 1;
    if (ranked && !chosen_[vertex]) rank(vertex);
  }

  double price(Vertex vertex) const { return costs_[vertex] * lightness_[vertex]; }

  void rank(Vertex vertex) {
    if (ranked) chosen_[vertex] ? tournament_.remove(vertex) : tournament_.set(vertex, price(vertex), moved_[vertex]);
  }

  /// The best vertex to add, other than the one just removed.
  Vertex cheapest() {
    if (ranked) {
      if (resting_ == no_vertex || tournament_.winner() != resting_) return tournament_.winner();
      tournament_.remove(resting_);
      const Vertex second = tournament_.winner();
      rank(resting_);
      return second;
    }
    Vertex best = no_vertex;
    double least = std::numeric_limits<double>::infinity();
    for (Vertex vertex = 0; vertex < size_; ++vertex) {
      if ((int{price(vertex) <= least} & int{!chosen_[vertex]}) == 0 || vertex == resting_) continue;
      if (price(vertex) == least && moved_[vertex] >= moved_[best]) continue;
      best = vertex;
      least = price(vertex);
    }
    work_ += size_;
    return best;
  }

  /// The best vertex to remove. One that has seen no change since it was added comes last.
  template <class Members>
  Vertex dearest(Members members) {
    const auto merit = [&](Vertex vertex) { return std::tuple(!settled_[vertex], price(vertex), ~moved_[vertex]); };
    Vertex best = no_vertex;
    for (Vertex vertex : members) {
      if (chosen_[vertex] && (best == no_vertex || merit(vertex) > merit(best))) best = vertex;
    }
    return best;
  }

  Elite<Whole>& elite_;
  std::conditional_t<std::is_same_v<Whole, Problem>, const Problem&, Problem>
      problem_;  // a copy unless the elite has it
  Penalties penalties_;
  Random random_;
  Vertex size_;
  Selection chosen_;
  std::vector<double> costs_;
  std::vector<double> lightness_;
  std::vector<std::uint32_t> moved_;
  std::vector<std::uint16_t> settled_;  // not bytes, whose stores the compiler must assume to change anything
  Tournament tournament_;
  Vertex resting_ = no_vertex;
  std::uint32_t clock_ = 0;
  double weight_ = 0;
  double best_ = 0;
  bool unsaved_ = false;
  Work since_parent_ = 0;
  Work work_ = 0;
};

template <class Penalties, class Whole, class Problem>
std::unique_ptr<Heuristic> make(Elite<Whole>& elite, const Problem& problem, std::uint64_t seed) {
  const double size = problem.vertex_count();
  if (size * size > weighting_tuning.least_ranked_sparseness * problem.incidence_count()) {
    return std::make_unique<Weighting<Whole, Problem, Penalties, true>>(elite, problem, seed);
  }
  return std::make_unique<Weighting<Whole, Problem, Penalties, false>>(elite, problem, seed);
}

}  // namespace

std::unique_ptr<Heuristic> make_weighting(Elite<Graph>& elite, std::uint64_t seed) {
  return make<GraphPenalties>(elite, elite.problem(), seed);
}

std::unique_ptr<Heuristic> make_weighting(Elite<Graph>& elite, const Hypergraph& cliques, std::uint64_t seed) {
  return make<HypergraphPenalties>(elite, cliques, seed);
}

std::unique_ptr<Heuristic> make_weighting(Elite<Hypergraph>& elite, std::uint64_t seed) {
  return make<HypergraphPenalties>(elite, elite.problem(), seed);
}

}  // namespace fairset::searching
