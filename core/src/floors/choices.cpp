#include "core/src/floors/choices.hpp"

#include <algorithm>
#include <array>
#include <functional>

namespace fairset::floors {
namespace {

/// A step of the local search may weigh every exchange within a choice, so these keep it short.
constexpr std::size_t most_taken_in_a_choice = 8;
constexpr std::size_t most_vertices_in_a_choice = 2048;
constexpr double exclusive_share = 0.7;

}  // namespace

bool is_mostly_exclusive(const Hypergraph& graph) {
  std::size_t exclusive = 0;
  for (EdgeId edge : graph.edges()) exclusive += graph.capacity(edge) == 1 ? graph.members(edge).size() : 0;
  return static_cast<double>(exclusive) >= exclusive_share * static_cast<double>(graph.incidence_count());
}

Choices find_choices(const Hypergraph& graph) {
  std::array<std::vector<EdgeId>, 2 * most_taken_in_a_choice + 2> by_priority;
  for (EdgeId edge : graph.edges()) {
    const std::size_t size = graph.members(edge).size();
    const auto capacity = static_cast<std::size_t>(graph.capacity(edge));
    if (capacity == 0 || capacity > most_taken_in_a_choice || size > most_vertices_in_a_choice) continue;
    if (graph.floor(edge) > std::min<int>(graph.capacity(edge), static_cast<int>(size))) continue;
    by_priority[2 * capacity + (graph.floor(edge) > 0 ? 0 : 1)].push_back(edge);
  }
  Choices choices{{}, std::vector(graph.vertex_count(), Choices::none)};
  const auto is_free = [&](VertexId vertex) { return choices.of_vertex[vertex] == Choices::none; };
  for (const std::vector<EdgeId>& edges : by_priority) {
    for (EdgeId edge : edges) {
      if (graph.members(edge).empty() || !std::ranges::all_of(graph.members(edge), is_free)) continue;
      for (VertexId vertex : graph.members(edge)) choices.of_vertex[vertex] = choices.edges.size();
      choices.edges.push_back(edge);
    }
  }
  return choices;
}

std::vector<double> price_choices(const Hypergraph& graph, const Choices& choices) {
  std::vector<double> prices(graph.edge_count());
  std::vector<double> weights;
  for (EdgeId edge : choices.edges) {
    weights.clear();
    for (VertexId vertex : graph.members(edge)) weights.push_back(graph.weight(vertex));
    std::ranges::sort(weights, std::greater<>());
    const auto gainful = std::ranges::count_if(weights, [](double weight) { return weight > 0; });
    if (gainful > graph.capacity(edge)) prices[edge] = weights[graph.capacity(edge) - 1];
    if (gainful < graph.floor(edge)) prices[edge] = weights[graph.floor(edge) - 1];
  }
  return prices;
}

}  // namespace fairset::floors
