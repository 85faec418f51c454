#include "core/src/model/check.hpp"

#include <cmath>
#include <limits>

namespace fairset {
namespace {

void add_children_to_parents(const Hypergraph& graph, std::vector<int>& counts) {
  if (!graph.is_nested()) return;
  for (EdgeId edge : graph.edges()) {
    if (const auto parent = graph.parent(edge)) counts[*parent] += counts[edge];
  }
}

template <class Weight>
double bound_of(const Hypergraph& graph, std::span<const double> prices, Weight weight) {
  constexpr long double epsilon = std::numeric_limits<long double>::epsilon();
  // Every sum adds its own size to `rounding`: the error of an operation is at most half an ulp of its result.
  long double bound = 0;
  long double rounding = 0;
  std::vector<long double> inherited(graph.is_nested() && !prices.empty() ? graph.edge_count() : 0);
  for (std::size_t index = prices.size(); index-- > 0;) {
    const EdgeId edge(index);
    const long double price = prices[edge];
    const long double term = price * (price > 0 ? graph.capacity(edge) : graph.floor(edge));
    bound += term;
    rounding += std::abs(term) + std::abs(bound);
    if (inherited.empty()) continue;
    const auto parent = graph.parent(edge);
    inherited[edge] = price + (parent ? inherited[*parent] : 0);
    rounding += std::abs(inherited[edge]) * graph.vertex_count();
  }
  for (VertexId vertex : graph.vertices()) {
    long double profit = weight(vertex);
    if (profit == -std::numeric_limits<long double>::infinity()) continue;
    long double own_rounding = 0;
    for (EdgeId edge : prices.empty() ? std::span<const EdgeId>() : graph.edges_of(vertex)) {
      profit -= inherited.empty() ? prices[edge] : inherited[edge];
      own_rounding += std::abs(profit);
    }
    profit += own_rounding * epsilon;  // so the error in a penalty that stays a loss costs nothing
    if (profit <= 0) continue;
    bound += profit;
    rounding += std::abs(bound);
  }
  bound += rounding * epsilon;
  if (std::isnan(bound)) return std::numeric_limits<double>::infinity();
  const auto rounded = static_cast<double>(bound);
  return rounded >= bound ? rounded : std::nextafter(rounded, std::numeric_limits<double>::infinity());
}

}  // namespace

std::vector<int> count_loads(const Hypergraph& graph, std::span<const VertexId> solution) {
  std::vector<int> loads(graph.edge_count());
  for (VertexId vertex : solution) {
    for (EdgeId edge : graph.edges_of(vertex)) ++loads[edge];
  }
  add_children_to_parents(graph, loads);
  return loads;
}

std::vector<int> edge_sizes(const Hypergraph& graph) {
  std::vector<int> sizes(graph.edge_count());
  for (EdgeId edge : graph.edges()) sizes[edge] = static_cast<int>(graph.members(edge).size());
  add_children_to_parents(graph, sizes);
  return sizes;
}

std::optional<EdgeId> broken_edge(const Hypergraph& graph, std::span<const VertexId> solution) {
  const std::vector<int> loads = count_loads(graph, solution);
  for (EdgeId edge : graph.edges()) {
    if (loads[edge] > graph.capacity(edge) || loads[edge] < graph.floor(edge)) return edge;
  }
  return std::nullopt;
}

bool is_feasible(const Hypergraph& graph, std::span<const VertexId> solution) {
  std::vector<bool> seen(graph.vertex_count());
  for (VertexId vertex : solution) {
    if (vertex >= graph.vertex_count() || seen[vertex]) return false;
    seen[vertex] = true;
  }
  return !broken_edge(graph, solution);
}

double total_weight(const Hypergraph& graph, std::span<const VertexId> solution) {
  long double total = 0;
  for (VertexId vertex : solution) total += graph.weight(vertex);
  return static_cast<double>(total);
}

double price_bound(const Hypergraph& graph, std::span<const double> prices) {
  return bound_of(graph, prices, [&](VertexId vertex) { return graph.weight(vertex); });
}

double price_bound(const Hypergraph& graph, std::span<const double> prices, std::span<const double> weights) {
  return bound_of(graph, prices, [&](VertexId vertex) { return weights[vertex]; });
}

bool proves_infeasible(const Hypergraph& graph, std::span<const double> prices) {
  return bound_of(graph, prices, [](VertexId) { return 0.0; }) < 0;
}

}  // namespace fairset
