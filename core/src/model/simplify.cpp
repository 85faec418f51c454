#include "core/src/model/simplify.hpp"

#include <algorithm>
#include <numeric>

#include "core/src/model/check.hpp"
#include "core/src/model/loads.hpp"

namespace fairset {
namespace {

/// Nesting is kept only where listing every vertex takes this many times the incidences, and so many more.
constexpr std::size_t most_growth_when_flat = 4;
constexpr std::size_t few_incidences_to_flatten = 10'000;
constexpr std::uint32_t edges_per_look = 65'536;

bool is_cheap_to_flatten(const Hypergraph& graph) {
  const std::vector<int> sizes = edge_sizes(graph);
  return std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}) <=
         most_growth_when_flat * graph.incidence_count() + few_incidences_to_flatten;
}

enum Role : std::uint8_t { forbidden = 1, floored = 2 };

/// For each vertex, whether a capacity of 0 forbids it, and whether it counts towards a floor.
std::vector<std::uint8_t> vertex_roles(const Hypergraph& graph) {
  std::vector<std::uint8_t> edge_roles(graph.edge_count());
  std::vector<std::uint8_t> roles(graph.vertex_count());
  for (std::size_t index = graph.edge_count(); index-- > 0;) {
    const EdgeId edge(index);
    const auto parent = graph.parent(edge);
    edge_roles[edge] = (graph.capacity(edge) == 0 ? forbidden : 0) | (graph.floor(edge) > 0 ? floored : 0) |
                       (parent ? edge_roles[*parent] : 0);
    if (edge_roles[edge] == 0) continue;
    for (VertexId vertex : graph.members(edge)) roles[vertex] |= edge_roles[edge];
  }
  return roles;
}

/// Finds capacities that tighter ones imply: two courses in all, say, where each of two categories allows one.
/// Each vertex is charged to its tightest hyperedge; the order is strict, so no two hyperedges imply each other.
class ImpliedCapacities {
 public:
  explicit ImpliedCapacities(const Hypergraph& graph) : graph_(graph) {}

  bool is_implied(EdgeId edge) {
    const auto members = graph_.members(edge);
    const int capacity = graph_.capacity(edge);
    if (capacity >= std::ssize(members)) return true;
    if (capacity <= 1) return false;
    if (charges_.empty()) find_tightest();
    int most_load = 0;
    for (VertexId vertex : members) {
      const EdgeId tightest = tightest_[vertex];
      Charge& charge = charges_[tightest];
      if (charge.on_behalf_of != edge) charge = {edge, 0};
      if (tightest == edge || charge.count++ < graph_.capacity(tightest)) ++most_load;
      if (most_load > capacity) return false;
    }
    return true;
  }

 private:
  struct Charge {
    EdgeId on_behalf_of;
    int count = 0;
  };

  void find_tightest() {
    const auto rank = [this](EdgeId edge) {
      return static_cast<std::uint64_t>(graph_.capacity(edge)) << 32 | graph_.members(edge).size();
    };
    charges_.resize(graph_.edge_count());
    tightest_.resize(graph_.vertex_count());
    for (VertexId vertex : graph_.vertices()) {
      const auto edges = graph_.edges_of(vertex);
      if (!edges.empty()) tightest_[vertex] = std::ranges::min(edges, {}, rank);
    }
  }

  const Hypergraph& graph_;
  std::vector<EdgeId> tightest_;
  std::vector<Charge> charges_;
};

std::vector<EdgeId> binding_edges(const Hypergraph& graph, const Stop& stop) {
  if (graph.is_nested()) return all_edges(graph);
  ImpliedCapacities implied(graph);
  std::vector<EdgeId> binding;
  for (EdgeId edge : graph.edges()) {
    if ((edge + 1) % edges_per_look == 0 && stop.reached()) return all_edges(graph);
    if (graph.floor(edge) > 0 || !implied.is_implied(edge)) binding.push_back(edge);
  }
  return binding;
}

}  // namespace

std::vector<VertexId> useful_vertices(const Hypergraph& graph, std::span<const double> weights) {
  const std::vector<std::uint8_t> roles = vertex_roles(graph);
  std::vector<VertexId> useful;
  useful.reserve(graph.vertex_count());
  for (VertexId vertex : graph.vertices()) {
    const double weight = weights.empty() ? graph.weight(vertex) : weights[vertex];
    if (roles[vertex] == floored ? weight != left_out : roles[vertex] == 0 && weight > 0) useful.push_back(vertex);
  }
  return useful;
}

Useful find_useful(const Hypergraph& graph, std::span<const double> weights) {
  Useful useful;
  useful.vertices = useful_vertices(graph, weights);
  useful.weights.reserve(useful.vertices.size());
  for (VertexId vertex : useful.vertices)
    useful.weights.push_back(weights.empty() ? graph.weight(vertex) : weights[vertex]);
  useful.grid = WeightGrid(useful.weights);
  useful.has_own_weights = weights.empty();
  return useful;
}

Simplified::Simplified(const Hypergraph& original, const Useful& useful, bool must_be_flat, const Stop& stop)
    : original_(original), grid_(useful.grid) {
  std::optional<Hypergraph> flat;
  if (original.is_nested() && (must_be_flat || is_cheap_to_flatten(original))) flat = flatten(original);
  const Hypergraph& source = flat ? *flat : original;

  std::vector<EdgeId> edges = binding_edges(source, stop);
  const bool keeps_all = useful.vertices.size() == source.vertex_count() && edges.size() == source.edge_count();
  if (keeps_all && !flat && grid_.is_identity() && useful.has_own_weights) return;
  Cut cut{useful.vertices, std::move(edges)};
  cut.weights = useful.weights;
  if (!grid_.is_identity()) cut.reweigh = [this](double weight) { return grid_.to_units(weight); };
  part_ = extract(source, std::move(cut));
}

std::vector<VertexId> Simplified::lower_solution(std::span<const VertexId> solution) const {
  if (!part_) return {solution.begin(), solution.end()};
  std::vector<bool> chosen(original_.vertex_count());
  for (VertexId vertex : solution) chosen[vertex] = true;
  std::vector<VertexId> lowered;
  for (VertexId vertex : graph().vertices()) {
    if (chosen[part_->vertices[vertex]]) lowered.push_back(vertex);
  }
  return lowered;
}

std::vector<VertexId> Simplified::lift_solution(std::vector<VertexId> solution) const {
  if (!part_) return solution;
  for (VertexId& vertex : solution) vertex = part_->vertices[vertex];
  return solution;
}

std::vector<double> Simplified::lift_prices(std::vector<double> prices) const {
  if (!part_ || (prices.empty() && graph().edge_count() > 0)) return prices;
  std::vector<double> lifted(original_.edge_count());
  for (EdgeId edge : graph().edges()) lifted[part_->edges[edge]] = grid_.to_weight(prices[edge]);
  return lifted;
}

void price_closed_edges(const Hypergraph& graph, std::vector<double>& prices) {
  const auto is_closed = [&](EdgeId edge) { return graph.capacity(edge) == 0; };
  if (prices.empty() || std::ranges::none_of(all_edges(graph), is_closed)) return;
  for (VertexId vertex : graph.vertices()) {
    double profit = graph.weight(vertex);
    std::optional<EdgeId> closed;
    for_each_edge(graph, vertex, [&](EdgeId edge) {
      profit -= prices[edge];
      if (is_closed(edge)) closed = edge;
    });
    if (closed && profit > 0) prices[*closed] += profit;
  }
}

}  // namespace fairset
