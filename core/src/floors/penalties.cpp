#include "core/src/floors/penalties.hpp"

#include <algorithm>

namespace fairset::floors {
namespace {

/// A hyperedge with more vertices is wide.
constexpr std::size_t most_to_spread_over = 96;
constexpr Work work_per_edge = 8;

}  // namespace

[[gnu::always_inline]] inline Work Penalties::spread(EdgeId edge, int take, int drop) {
  const auto members = graph_.members(edge);
  if (members.size() > most_to_spread_over) return work_per_edge;
  if (take != 0) {
    for (VertexId vertex : members) to_take_[vertex] += take;
  }
  if (drop != 0) {
    for (VertexId vertex : members) to_drop_[vertex] += drop;
  }
  return work_per_edge + std::ssize(members);
}

Penalties::Penalties(const Hypergraph& graph, std::span<const EdgeId> exempt)
    : graph_(graph),
      edges_(graph.edge_count()),
      to_take_(graph.vertex_count()),
      to_drop_(graph.vertex_count()),
      broken_(graph.edge_count()),
      total_weight_(static_cast<std::int64_t>(graph.edge_count())) {
  std::vector<bool> is_wide(graph.edge_count());
  for (EdgeId edge : graph.edges()) {
    edges_[edge].capacity = graph.capacity(edge);
    if (graph.floor(edge) > 0) edges_[edge].floor = graph.floor(edge);
    is_wide[edge] = graph.members(edge).size() > most_to_spread_over;
  }
  for (EdgeId edge : exempt) {
    edges_[edge] = {};
    is_wide[edge] = false;
  }
  for (EdgeId edge : graph.edges()) {
    spread(edge, edges_[edge].cost_to_take(), edges_[edge].cost_to_drop());
    broken_.set(edge, edges_[edge].is_broken());
  }
  if (std::find(is_wide.begin(), is_wide.end(), true) == is_wide.end()) return;
  wide_starts_.reserve(graph.vertex_count() + 1);
  wide_starts_.push_back(0);
  for (VertexId vertex : graph.vertices()) {
    for (EdgeId edge : graph.edges_of(vertex)) {
      if (is_wide[edge]) wide_.push_back(edge);
    }
    wide_starts_.push_back(wide_.size());
  }
}

int Penalties::shared_cost(VertexId dropped, VertexId taken) const {
  const auto others = graph_.edges_of(taken);
  auto other = others.begin();
  int cost = 0;
  for (EdgeId edge : graph_.edges_of(dropped)) {
    while (other != others.end() && *other < edge) ++other;
    if (other == others.end()) break;
    if (*other == edge) cost += edges_[edge].cost_to_take() + edges_[edge].cost_to_drop();
  }
  return cost;
}

void Penalties::shift(VertexId vertex, int step) {
  Work work = 0;
  for (EdgeId edge : graph_.edges_of(vertex)) {
    Edge& state = edges_[edge];
    const int low = step > 0 ? state.load++ : --state.load;
    const int weight = step * state.weight;
    const int take = weight * (int{low + 1 == state.capacity} + int{low + 1 == state.floor});
    const int drop = -weight * (int{low == state.capacity} + int{low == state.floor});
    work += spread(edge, take, drop);
    if (low == state.capacity || low + 1 == state.floor) broken_.set(edge, state.is_broken());
  }
  work_ += work;
}

void Penalties::add_weight(EdgeId edge, int amount) {
  Edge change = edges_[edge];
  change.weight = amount;
  edges_[edge].weight += amount;
  total_weight_ += amount;
  top_weight_ = std::max(top_weight_, edges_[edge].weight);
  work_ += spread(edge, change.cost_to_take(), change.cost_to_drop());
}

void Penalties::fade(double share) {
  top_weight_ = 1;
  work_ += std::ssize(edges_);
  for (EdgeId edge : graph_.edges()) {
    const int excess = edges_[edge].weight - 1;
    if (excess > 0) add_weight(edge, static_cast<int>(share * excess) - excess);
  }
}

bool Penalties::is_consistent() const {
  for (VertexId vertex : graph_.vertices()) {
    int take = 0;
    int drop = 0;
    for (EdgeId edge : graph_.edges_of(vertex)) {
      take += edges_[edge].cost_to_take();
      drop += edges_[edge].cost_to_drop();
    }
    if (take != cost_to_take(vertex) || drop != cost_to_drop(vertex)) return false;
  }
  return std::ranges::count_if(edges_, &Edge::is_broken) == std::ssize(broken());
}

}  // namespace fairset::floors
