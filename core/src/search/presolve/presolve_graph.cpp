#include <array>
#include <bit>

#include "core/src/search/budget.hpp"
#include "core/src/search/presolve/editable_graph.hpp"
#include "core/src/search/presolve/presolve.hpp"

namespace fairset::searching {
namespace {

using Mask = std::uint64_t;
constexpr Mask bit(unsigned index) { return Mask{1} << index; }

struct GraphReducerTuning {
  Work free_work = 15'000'000;         ///< for the costly rules, before they have removed anything
  Work work_per_early_removal = 4000;  ///< earned until that adds up to `most_early_work`
  Work most_early_work = 150'000'000;
  Work work_per_removal = 150;  ///< earned without limit
  Work vertex_work = 20;
  std::size_t vertices_per_removal = 50;  ///< a pass must remove one in so many for another to follow
  int most_held = 24;                     ///< in a confined set
  int most_outweighing_steps = 200;       ///< in the search for neighbours that outweigh a vertex
  std::size_t longest_scan = 8;           ///< times the degree; a longer list is searched by halving
  std::size_t most_inherited = 2000;      ///< edges that a fold moves to one vertex
  std::size_t most_funnel_growth = 4;     ///< times the edges that a funnel removes
  std::size_t most_twin_candidates = 1000;
  std::size_t folding_twin_degree = 3;  ///< twins of this degree fold away at once
};

class GraphReducer {
 public:
  GraphReducer(const Graph& graph, Trail& trail)
      : graph_(graph, EditableGraph::Edits::lasting),
        trail_(trail),
        uniform_(is_uniform(graph)),
        size_(graph.vertex_count()),
        bits_(size_),
        marks_(size_),
        pressures_(size_) {}

  Graph run(const Stop& stop) {
    Budget clock(clock_slice, [&](Work) { return !stop.reached(); });
    // A change can make a distant vertex unconfined, so passes repeat while they pay.
    for (bool pays = true; pays && clock.open();) {
      const std::size_t before = removed();
      graph_.touch_all();
      while (clock.open()) {
        const Work work = graph_.work();
        const Vertex vertex = graph_.next_changed(has_credit());
        if (vertex == no_vertex) break;
        examine(vertex);
        clock.spend(tuning.vertex_work + graph_.work() - work);
      }
      const bool was_shallow = std::exchange(most_held_, tuning.most_held) == 1;
      pays =
          has_credit() && (was_shallow || (removed() - before) * tuning.vertices_per_removal > graph_.size().vertices);
    }
    return graph_.finish(trail_);
  }

 private:
  static constexpr GraphReducerTuning tuning{};
  static constexpr std::size_t widest = 63;  // neighbourhoods that fit a mask

  std::size_t removed() const { return size_ - graph_.size().vertices; }

  /// Each removal earns work: much at first, but on a huge graph only what leaves time for the search.
  bool has_credit() const {
    const Work count = removed();
    const Work early = std::min(tuning.work_per_early_removal * count, tuning.most_early_work);
    return graph_.work() < tuning.free_work + early + tuning.work_per_removal * count;
  }

  void examine(Vertex vertex) {
    const auto neighbors = graph_.neighbors(vertex);
    around_.assign(neighbors.begin(), neighbors.end());
    double total = 0;
    for (Vertex other : around_) total += graph_.weight(other);
    if (total <= graph_.weight(vertex)) return take(vertex);
    if (around_.size() <= widest && reduce_neighborhood(vertex, total)) return;
    if (is_unconfined(vertex)) return graph_.remove(vertex);
    // Merging twins that do not fold away would spoil uniform weights, which search well.
    if (!uniform_ || around_.size() == tuning.folding_twin_degree) merge_twin(vertex);
  }

  void take(Vertex vertex) {
    trail_.take(vertex, graph_.weight(vertex));
    graph_.remove(vertex);
    for (Vertex other : around_) graph_.remove(other);
  }

  bool reduce_neighborhood(Vertex vertex, double total) {
    const Mask all = bit(around_.size()) - 1;
    if (!find_gaps(vertex, all, total)) return false;
    const auto gaps = std::span(gaps_).first(around_.size());
    const auto open = std::find_if(gaps.begin(), gaps.end(), [](Mask gap) { return gap != 0; });
    if (open == gaps.end()) {
      transfer(vertex);
      return true;
    }
    int steps = tuning.most_outweighing_steps;
    if (!may_outweigh(all, graph_.weight(vertex), steps)) {
      take(vertex);
      return true;
    }
    // The mouth of a funnel is an end of every missing edge. The end of lower degree adds fewer edges.
    unsigned one = open - gaps.begin();
    unsigned other = std::countr_zero(*open);
    if (graph_.degree(around_[other]) < graph_.degree(around_[one])) std::swap(one, other);
    return fold_funnel(vertex, one) || fold_funnel(vertex, other) || fold_star(vertex, total);
  }

  /// gaps_[i] becomes the other neighbours that neighbour i is not adjacent to. Gives up, as it mostly does, once
  /// they rule out every reduction.
  bool find_gaps(Vertex vertex, Mask all, double total) {
    const double weight = graph_.weight(vertex);
    for (unsigned index = 0; index < around_.size(); ++index) bits_[around_[index]] = bit(index);
    int mouths = 0;
    bool outweighed = false;
    bool may_be_star = true;
    const auto is_hopeless = [&] { return mouths > 1 && outweighed && !may_be_star; };
    for (unsigned index = 0; index < around_.size() && !is_hopeless(); ++index) {
      const auto listed = graph_.listed(around_[index]);
      Mask near = bit(index);
      if (listed.size() <= tuning.longest_scan * around_.size()) {
        for (Vertex other : listed) near |= bits_[other];
      } else {
        for (Vertex other : around_) near |= graph_.adjacent(around_[index], other) ? bits_[other] : 0;
      }
      graph_.count(std::min(listed.size(), tuning.longest_scan * around_.size()));
      const Mask gap = gaps_[index] = all & ~near;
      const double own = graph_.weight(around_[index]);
      mouths += std::popcount(gap) > 1;
      outweighed = outweighed || own + (gap == 0 ? 0 : graph_.weight(around_[std::countr_zero(gap)])) > weight;
      may_be_star = may_be_star && total - own <= weight;
    }
    for (Vertex other : around_) bits_[other] = 0;
    return !is_hopeless();
  }

  /// False only if no independent set among these neighbours is heavier than `limit`.
  bool may_outweigh(Mask candidates, double limit, int& steps) {
    if (limit < 0 || --steps < 0) return true;
    graph_.count(2);
    while (candidates != 0) {
      const unsigned index = std::countr_zero(candidates);
      candidates &= candidates - 1;
      if (may_outweigh(candidates & gaps_[index], limit - graph_.weight(around_[index]), steps)) return true;
    }
    return false;
  }

  /// The neighbours are a clique, so the vertex is chosen unless one of them is, which then pays for it.
  void transfer(Vertex vertex) {
    const double weight = graph_.weight(vertex);
    graph_.remove(vertex);
    for (Vertex other : around_) graph_.add_weight(other, -weight);
    std::erase_if(around_, [&](Vertex other) { return !graph_.alive(other); });
    trail_.defer(around_, no_vertex, vertex);
    trail_.add_offset(weight);
  }

  /// If the neighbours but one, the mouth, are a clique of vertices no heavier than this one, some optimum holds
  /// either the vertex or the mouth. Choosing from the clique then implies the mouth, and inherits its conflicts.
  bool fold_funnel(Vertex vertex, unsigned mouth_index) {
    const double weight = graph_.weight(vertex);
    for (unsigned index = 0; index < around_.size(); ++index) {
      if (index == mouth_index) continue;
      if ((gaps_[index] & ~bit(mouth_index)) != 0 || graph_.weight(around_[index]) > weight) return false;
    }
    const Vertex mouth = around_[mouth_index];
    const std::size_t heir_count = std::popcount(gaps_[mouth_index]);
    const std::size_t conflicts = graph_.degree(mouth) - (around_.size() - heir_count);
    const std::size_t affordable = tuning.most_funnel_growth * (graph_.degree(mouth) + around_.size());
    if (heir_count * conflicts > (heir_count == 1 ? tuning.most_inherited : affordable)) return false;

    graph_.remove(vertex);
    const double shortfall = std::max(0.0, weight - graph_.weight(mouth));
    std::vector<Vertex> heirs;
    for (unsigned index = 0; index < around_.size(); ++index) {
      if (index == mouth_index) continue;
      const Vertex other = around_[index];
      graph_.add_weight(other, gaps_[index] != 0 ? -shortfall : -graph_.weight(other));
      if (graph_.alive(other)) heirs.push_back(other);
    }
    for (Vertex heir : heirs) inherit(heir, mouth);
    graph_.add_weight(mouth, -weight);
    if (graph_.alive(mouth)) heirs.push_back(mouth);
    trail_.defer(heirs, mouth, vertex);
    trail_.add_offset(weight);
    return true;
  }

  /// If only all its neighbours together outweigh the vertex, and they are independent, they become one vertex.
  bool fold_star(Vertex vertex, double total) {
    const double weight = graph_.weight(vertex);
    std::size_t arcs = 0;
    for (unsigned index = 0; index < around_.size(); ++index) {
      const Vertex other = around_[index];
      if (std::popcount(gaps_[index]) + 1 != std::ssize(around_) || total - graph_.weight(other) > weight) return false;
      arcs += graph_.degree(other);
    }
    if (arcs > tuning.most_inherited) return false;
    graph_.remove(vertex);
    const Vertex heir = around_[0];
    for (Vertex other : std::span(around_).subspan(1)) {
      inherit(heir, other);
      graph_.remove(other);
      trail_.defer({&heir, 1}, other, no_vertex);
    }
    graph_.add_weight(heir, total - weight - graph_.weight(heir));
    trail_.defer({&heir, 1}, no_vertex, vertex);
    trail_.add_offset(weight);
    return true;
  }

  void inherit(Vertex heir, Vertex from) {
    for (Vertex other : graph_.neighbors(from)) graph_.connect(heir, other);
  }

  /// Supposes that every optimum holds the vertex, and grows the set that they must all hold too. If a neighbour of
  /// the set can be swapped in at no loss, the supposition is false. Domination is the first step of this.
  bool is_unconfined(Vertex vertex) {
    ++stamp_;
    border_.clear();
    confine(vertex);
    for (int held = 1, before = 0; held != before;) {
      before = held;
      for (std::size_t next = 0; next < border_.size();) {
        const Vertex rival = border_[next++];
        double slack = graph_.weight(rival) - pressures_[rival];
        if (slack < 0) continue;
        int outside = 0;
        Vertex last = no_vertex;
        for (Vertex other : graph_.listed(rival)) {
          graph_.count(1);
          if (marks_[other] == stamp_ || !graph_.alive(other)) continue;
          last = other;
          slack -= graph_.weight(other);
          if (++outside > 1 && slack < 0) break;
        }
        if (slack >= 0) return true;
        if (outside > 1 || held == most_held_) continue;
        confine(last);
        ++held;
      }
    }
    return false;
  }

  void confine(Vertex vertex) {
    marks_[vertex] = stamp_;
    for (Vertex other : graph_.neighbors(vertex)) {
      if (std::exchange(marks_[other], stamp_) != stamp_) {
        pressures_[other] = 0;
        border_.push_back(other);
      }
      pressures_[other] += graph_.weight(vertex);
    }
  }

  /// Vertices with the same neighbours are chosen together.
  void merge_twin(Vertex vertex) {
    const Vertex via = *std::min_element(around_.begin(), around_.end(), [&](Vertex one, Vertex other) {
      return graph_.degree(one) < graph_.degree(other);
    });
    if (graph_.degree(via) > tuning.most_twin_candidates) return;
    for (Vertex twin : graph_.neighbors(via)) {
      if (twin == vertex || graph_.degree(twin) != around_.size()) continue;
      if (!std::equal(around_.begin(), around_.end(), graph_.neighbors(twin).begin())) continue;
      trail_.defer({&vertex, 1}, twin, no_vertex);
      graph_.add_weight(vertex, graph_.weight(twin));
      return graph_.remove(twin);
    }
  }

  EditableGraph graph_;
  Trail& trail_;
  bool uniform_;
  std::size_t size_;
  int most_held_ = 1;           // in a confined set; the first pass only looks for domination, which is far cheaper
  std::vector<Vertex> around_;  // the neighbours of the vertex being examined
  std::array<Mask, widest> gaps_{};
  std::vector<Mask> bits_;  // each neighbour's bit in the gaps, and 0 for other vertices
  std::vector<std::uint64_t> marks_;
  std::uint64_t stamp_ = 0;
  std::vector<Vertex> border_;     // the neighbours of the confined set
  std::vector<double> pressures_;  // for each of them, the weight of its neighbours in the set
};

}  // namespace

Graph presolve(const Graph& graph, Trail& trail, const Stop& stop) { return GraphReducer(graph, trail).run(stop); }

}  // namespace fairset::searching
