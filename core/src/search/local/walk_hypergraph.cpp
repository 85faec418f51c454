#include "core/src/search/local/walk.hpp"

namespace fairset::searching {
namespace {

class HypergraphWalk final : public Walk {
 public:
  explicit HypergraphWalk(const Hypergraph& graph) : Walk(graph.vertex_count()), graph_(graph) {
    std::uint32_t start = 0;
    for (EdgeId edge : graph.edges()) {
      rows_.push_back({start, graph.capacity(edge), 0, graph.capacity(edge)});
      start += graph.capacity(edge);
    }
    seats_.resize(start);
  }

  Work sweep(double temperature, Random& random) override {
    Thresholds thresholds(temperature, random);
    work_ = look_work * graph_.vertex_count();
    for (VertexId vertex : graph_.vertices()) {
      if (!chosen_[vertex]) try_insert(vertex, graph_.weight(vertex) - thresholds.next(), random);
    }
    return work_;
  }

  bool agrees_with_recount() const override {
    const auto is_chosen = [&](VertexId vertex) { return chosen_[vertex] != 0; };
    for (EdgeId edge : graph_.edges()) {
      const Row& row = rows_[edge];
      if (row.load != std::ranges::count_if(graph_.members(edge), is_chosen) || row.room != row.capacity - row.load ||
          !std::ranges::all_of(std::span(seats_).subspan(row.start, row.load), is_chosen)) {
        return false;
      }
    }
    return weight_ == weight_of(graph_, chosen_);
  }

 private:
  static constexpr Work look_work = 4;  // at a vertex or a hyperedge
  static constexpr Work move_work = 15;
  static constexpr Work unseating_work = 8;
  static constexpr int seats_per_work = 4;

  /// A hyperedge's chosen vertices are in the first `load` of its seats. `room` also counts planned evictions.
  struct Row {
    std::uint32_t start;
    int capacity;
    int load;
    int room;
  };

  void try_insert(VertexId vertex, double allowance, Random& random) {
    evicted_.clear();
    const auto edges = graph_.edges_of(vertex);
    const std::size_t first = random.below(edges.size());
    for (std::size_t step = 0; step < edges.size() && allowance > 0; ++step) {
      const Row& row = rows_[edges[first + step - (first + step < edges.size() ? 0 : edges.size())]];
      work_ += look_work;
      if (row.room > 0) continue;
      const VertexId victim = seats_[row.start + random.below(row.capacity)];
      allowance -= graph_.weight(victim);
      if (allowance <= 0) break;
      evicted_.push_back(victim);
      add_room(victim, 1);
    }
    for (VertexId victim : evicted_) allowance > 0 ? unseat(victim) : add_room(victim, -1);
    if (allowance > 0) seat(vertex);
  }

  void add_room(VertexId vertex, int change) {
    for (EdgeId edge : graph_.edges_of(vertex)) rows_[edge].room += change;
    work_ += move_work + graph_.edges_of(vertex).size();
  }

  void seat(VertexId vertex) {
    add_room(vertex, -1);
    for (EdgeId edge : graph_.edges_of(vertex)) seats_[rows_[edge].start + rows_[edge].load++] = vertex;
    chosen_[vertex] = 1;
    weight_ += graph_.weight(vertex);
  }

  void unseat(VertexId vertex) {
    for (EdgeId edge : graph_.edges_of(vertex)) {
      VertexId* const first = &seats_[rows_[edge].start];
      VertexId* const last = first + --rows_[edge].load;
      *std::find(first, last, vertex) = *last;
      work_ += unseating_work + rows_[edge].load / seats_per_work;
    }
    chosen_[vertex] = 0;
    weight_ -= graph_.weight(vertex);
  }

  const Hypergraph& graph_;
  std::vector<Row> rows_;
  std::vector<VertexId> seats_;
  std::vector<VertexId> evicted_;
  Work work_ = 0;
};

}  // namespace

std::unique_ptr<Walk> make_walk(const Hypergraph& graph) { return std::make_unique<HypergraphWalk>(graph); }

}  // namespace fairset::searching
