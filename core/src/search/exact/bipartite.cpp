#include "core/src/search/exact/bipartite.hpp"

#include <deque>

namespace fairset::searching {
namespace {

/// Push and relabel. Each vertex of the side starts with its weight as excess, each other vertex can absorb its
/// weight, and edges carry any amount away from the side.
class Preflow {
 public:
  Preflow(const Graph& graph, const Selection& side)
      : graph_(graph), side_(side), flows_(graph.incidence_count()), excess_(graph.weights) {
    std::vector<std::uint32_t> next = graph.starts;
    reverse_.reserve(graph.incidence_count());
    for (Vertex head : graph.heads) reverse_.push_back(next[head]++);
    for (Vertex vertex : graph.vertices()) excess_[vertex] *= side[vertex] ? 1 : -1;
  }

  bool run(Budget& budget) {
    const Work pass = graph_.vertex_count() + graph_.incidence_count();
    while (budget.spend(work_per_arc * pass)) {
      measure_distances();
      if (active_.empty()) return true;
      for (Work work = 0; work < pass && !active_.empty(); active_.pop_front()) work += discharge(active_.front());
    }
    return false;
  }

  bool reaches_sink(Vertex vertex) const { return distances_[vertex] != unreachable; }

 private:
  static constexpr Work work_per_arc = 4;
  static constexpr std::uint32_t unreachable = no_vertex - 1;

  void measure_distances() {
    distances_.assign(graph_.vertex_count(), unreachable);
    active_.clear();
    std::vector<Vertex> queue;
    for (Vertex vertex : graph_.vertices()) {
      if (excess_[vertex] >= 0) continue;
      distances_[vertex] = 0;
      queue.push_back(vertex);
    }
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const Vertex vertex = queue[next];
      if (excess_[vertex] > 0) active_.push_front(vertex);
      for (std::uint32_t arc = graph_.starts[vertex]; arc < graph_.starts[vertex + 1]; ++arc) {
        const Vertex other = graph_.heads[arc];
        if (reaches_sink(other) || (side_[vertex] && flows_[arc] == 0)) continue;
        distances_[other] = distances_[vertex] + 1;
        queue.push_back(other);
      }
    }
  }

  Work discharge(Vertex vertex) {
    std::uint32_t nearest = unreachable;
    for (std::uint32_t arc = graph_.starts[vertex]; arc < graph_.starts[vertex + 1] && excess_[vertex] > 0; ++arc) {
      const Vertex other = graph_.heads[arc];
      if (!side_[vertex] && flows_[arc] == 0) continue;
      if (distances_[other] >= distances_[vertex]) {
        nearest = std::min(nearest, distances_[other]);
        continue;
      }
      const double amount = side_[vertex] ? excess_[vertex] : std::min(excess_[vertex], flows_[arc]);
      flows_[reverse_[arc]] = flows_[arc] += side_[vertex] ? amount : -amount;
      excess_[vertex] -= amount;
      if (excess_[other] <= 0 && excess_[other] + amount > 0) active_.push_back(other);
      excess_[other] += amount;
    }
    if (excess_[vertex] > 0) {
      distances_[vertex] = std::min(nearest + 1, unreachable);
      if (reaches_sink(vertex)) active_.push_back(vertex);
    }
    return 1 + graph_.degree(vertex);
  }

  const Graph& graph_;
  const Selection& side_;
  std::vector<std::uint32_t> reverse_;
  std::vector<double> flows_;  // the same on both arcs of an edge
  std::vector<double> excess_;
  std::vector<std::uint32_t> distances_;
  std::deque<Vertex> active_;
};

Graph double_cover(const Graph& graph) {
  Graph cover;
  for (const std::size_t shift : {graph.vertex_count(), std::size_t{0}}) {
    for (Vertex vertex : graph.vertices()) {
      for (Vertex other : graph.neighbors(vertex)) cover.heads.push_back(other + shift);
      cover.close_vertex(graph.weight(vertex));
    }
  }
  return cover;
}

}  // namespace

std::optional<Selection> find_side(const Graph& graph) {
  constexpr std::uint8_t unseen = 2;
  Selection side(graph.vertex_count(), unseen);
  std::vector<Vertex> stack;
  for (Vertex root : graph.vertices()) {
    if (side[root] != unseen) continue;
    side[root] = 1;
    stack.push_back(root);
    while (!stack.empty()) {
      const Vertex vertex = stack.back();
      stack.pop_back();
      for (Vertex other : graph.neighbors(vertex)) {
        if (side[other] == side[vertex]) return std::nullopt;
        if (std::exchange(side[other], !side[vertex]) == unseen) stack.push_back(other);
      }
    }
  }
  return side;
}

std::optional<Selection> solve_bipartite(const Graph& graph, const Selection& side, Budget& budget) {
  Preflow preflow(graph, side);
  if (!preflow.run(budget)) return std::nullopt;
  Selection chosen(graph.vertex_count());
  for (Vertex vertex : graph.vertices()) chosen[vertex] = preflow.reaches_sink(vertex) != (side[vertex] != 0);
  return chosen;
}

bool remove_crown(Graph& graph, Trail& trail, Budget& budget) {
  const std::size_t size = graph.vertex_count();
  Selection side(size, 1);
  side.resize(2 * size);
  const auto halves = solve_bipartite(double_cover(graph), side, budget);
  if (!halves) return false;
  std::vector<Vertex> kept;
  for (Vertex vertex : graph.vertices()) {
    const int doubled = (*halves)[vertex] + (*halves)[vertex + size];
    if (doubled == 2) trail.take(vertex, graph.weight(vertex));
    if (doubled == 1) kept.push_back(vertex);
  }
  if (kept.size() == size) return false;
  graph = keep_only(graph, kept, trail);
  return true;
}

}  // namespace fairset::searching
