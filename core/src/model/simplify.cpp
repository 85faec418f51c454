#include "core/src/model/simplify.hpp"

#include <algorithm>
#include <numeric>

#include "core/src/model/check.hpp"
#include "core/src/model/loads.hpp"

namespace fairset {
namespace {

bool is_cheap_to_flatten(const Hypergraph& graph) {
  const std::vector<int> sizes = edge_sizes(graph);
  return std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}) <= 4 * graph.incidence_count() + 10'000;
}

/// Those that no capacity of 0 forbids, and that bring weight or may help to meet a floor.
std::vector<VertexId> useful_vertices(const Hypergraph& graph) {
  enum Mark : std::uint8_t { forbidden = 1, floored = 2 };
  std::vector<std::uint8_t> edge_marks(graph.edge_count());
  std::vector<std::uint8_t> marks(graph.vertex_count());
  for (std::size_t index = graph.edge_count(); index-- > 0;) {
    const EdgeId edge(index);
    const auto parent = graph.parent(edge);
    edge_marks[edge] = (graph.capacity(edge) == 0 ? forbidden : 0) | (graph.floor(edge) > 0 ? floored : 0) |
                       (parent ? edge_marks[*parent] : 0);
    if (edge_marks[edge] == 0) continue;
    for (VertexId vertex : graph.members(edge)) marks[vertex] |= edge_marks[edge];
  }
  std::vector<VertexId> useful;
  useful.reserve(graph.vertex_count());
  for (VertexId vertex : graph.vertices()) {
    if (marks[vertex] == floored || (marks[vertex] == 0 && graph.weight(vertex) > 0)) useful.push_back(vertex);
  }
  return useful;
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
    if (edge % 65'536 == 65'535 && stop.reached()) return all_edges(graph);
    if (graph.floor(edge) > 0 || !implied.is_implied(edge)) binding.push_back(edge);
  }
  return binding;
}

}  // namespace

Simplified::Simplified(const Hypergraph& original, bool must_be_flat, const Stop& stop)
    : original_(original), grid_(original) {
  std::optional<Hypergraph> flat;
  if (original.is_nested() && (must_be_flat || is_cheap_to_flatten(original))) flat = flatten(original);
  const Hypergraph& source = flat ? *flat : original;

  Cut cut{useful_vertices(source), binding_edges(source, stop)};
  const bool keeps_all = cut.vertices.size() == source.vertex_count() && cut.edges.size() == source.edge_count();
  if (keeps_all && !flat && grid_.is_identity()) return;
  if (!grid_.is_identity()) cut.reweigh = [this](double weight) { return grid_.to_units(weight); };
  part_ = extract(source, std::move(cut));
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

  // A capacity of 0 can be priced for free, so it takes on whatever profit its vertices have left.
  const auto is_closed = [this](EdgeId edge) { return original_.capacity(edge) == 0; };
  if (std::ranges::none_of(all_edges(original_), is_closed)) return lifted;
  for (VertexId vertex : original_.vertices()) {
    double profit = original_.weight(vertex);
    std::optional<EdgeId> closed;
    for_each_edge(original_, vertex, [&](EdgeId edge) {
      profit -= lifted[edge];
      if (is_closed(edge)) closed = edge;
    });
    if (closed && profit > 0) lifted[*closed] += profit;
  }
  return lifted;
}

}  // namespace fairset
