#include "core/src/search/exact/cover.hpp"

#include <numeric>
#include <tuple>

#include "core/src/search/bits.hpp"

namespace fairset::searching {
namespace {

struct CliqueTuning {
  int most_per_vertex = 8;              ///< cliques of a greedy cover that start at one vertex, so that hubs stay cheap
  std::size_t most_partitioned = 4500;  ///< vertices
  int most_looks = 3000;                ///< ahead, for one clique of a partition, or large ones would take cubic time
  std::size_t samples = 8;              ///< cliques whose largest gives the usual size
  std::size_t usual_eighths = 7;        ///< of that size, below which a clique waits
  int most_waiting = 200;
  std::size_t longest_scan = 8;  ///< times the candidates; a longer list is searched by halving
  Work halving_work = 30;
  Work scan_work = 3;
  Work clique_work = 100;
  Work pair_work = 20;
};
constexpr CliqueTuning clique_tuning;

/// Keeps those of the ascending candidates that are neighbours of the vertex.
Work keep_neighbors(const Graph& graph, Vertex vertex, std::vector<Vertex>& candidates) {
  const auto neighbors = graph.neighbors(vertex);
  const bool few = candidates.size() * clique_tuning.longest_scan < neighbors.size();
  const Work work = few ? clique_tuning.halving_work * candidates.size()
                        : clique_tuning.scan_work * (candidates.size() + neighbors.size());
  auto next = neighbors.begin();
  auto kept = candidates.begin();
  for (const Vertex candidate : candidates) {
    if (few) next = std::lower_bound(next, neighbors.end(), candidate);
    while (next != neighbors.end() && *next < candidate) ++next;
    if (next != neighbors.end() && *next == candidate) *kept++ = candidate;
  }
  candidates.erase(kept, candidates.end());
  return work;
}

/// Marks the arcs from a vertex to the others of an ascending clique.
void mark_arcs(const Graph& graph, Vertex vertex, std::span<const VertexId> clique, Selection& covered) {
  auto next = graph.heads.begin() + graph.starts[vertex];
  for (Vertex other : clique) {
    if (other == vertex) continue;
    if (*next != other) next = std::lower_bound(next, graph.heads.begin() + graph.starts[vertex + 1], other);
    covered[next++ - graph.heads.begin()] = 1;
  }
}

/// Each step takes the candidate that keeps the most others.
std::vector<Vertex> grow_clique(const BitMatrix& adjacency, Vertex vertex, std::vector<Word> candidates) {
  const std::size_t words = adjacency.words();
  std::vector<Vertex> clique;
  int looks = clique_tuning.most_looks;
  while (vertex != no_vertex) {
    clique.push_back(vertex);
    for (std::size_t word = 0; word < words; ++word) candidates[word] &= adjacency[vertex][word];
    vertex = no_vertex;
    int most = -1;
    const auto consider = [&](Vertex other) {
      if (most >= 0 && --looks < 0) return;
      int kept = 0;
      for (std::size_t word = 0; word < words; ++word) kept += std::popcount(candidates[word] & adjacency[other][word]);
      if (kept > most) vertex = other;
      most = std::max(most, kept);
    };
    for_each_bit(
        words, [&](std::size_t word) { return candidates[word]; }, consider);
  }
  return clique;
}

}  // namespace

double greedy_bound(const Graph& graph) {
  std::vector<std::uint64_t> order;
  for (Vertex vertex : graph.vertices()) order.push_back(std::uint64_t{graph.degree(vertex)} << 32 | vertex);
  std::sort(order.begin(), order.end());
  std::vector<double> residuals = graph.weights;
  std::vector<Vertex> candidates;
  std::vector<Vertex> clique;
  double bound = 0;
  for (const Vertex vertex : order) {
    for (int count = 0; count < clique_tuning.most_per_vertex && residuals[vertex] > 0; ++count) {
      candidates.clear();
      for (Vertex other : graph.neighbors(vertex)) {
        if (residuals[other] > 0) candidates.push_back(other);
      }
      clique.assign(1, vertex);
      double share = residuals[vertex];
      while (!candidates.empty()) {
        clique.push_back(*std::ranges::min_element(candidates, {}, [&](Vertex other) { return graph.degree(other); }));
        share = std::min(share, residuals[clique.back()]);
        keep_neighbors(graph, clique.back(), candidates);
      }
      for (Vertex member : clique) residuals[member] -= share;
      bound += share;
    }
  }
  return std::accumulate(residuals.begin(), residuals.end(), bound);
}

std::vector<EdgeId> packing_order(const Hypergraph& graph, Packing packing) {
  std::vector<std::tuple<float, float, EdgeId>> keys;
  for (EdgeId edge : graph.edges()) {
    const auto members = graph.members(edge);
    const float excess = std::ssize(members) - graph.capacity(edge);
    if (excess <= 0) continue;
    float crowding = 0;
    for (VertexId vertex : members) crowding += graph.edges_of(vertex).size();
    keys.emplace_back(packing == Packing::thriftiest ? members.size() / excess : 0, crowding / excess, edge);
  }
  std::sort(keys.begin(), keys.end());
  std::vector<EdgeId> order;
  order.reserve(keys.size());
  for (const auto& key : keys) order.push_back(std::get<EdgeId>(key));
  return order;
}

/// A price pays while more members have weight left than the capacity, and costs nothing while as many have.
std::vector<double> greedy_prices(const Hypergraph& graph, Packing packing) {
  std::vector<double> residuals;
  for (VertexId vertex : graph.vertices()) residuals.push_back(std::max(0.0, graph.weight(vertex)));
  std::vector<double> left;
  std::vector<double> prices(graph.edge_count());
  for (EdgeId edge : packing_order(graph, packing)) {
    left.clear();
    for (VertexId vertex : graph.members(edge)) left.push_back(residuals[vertex]);
    const auto marginal = left.begin() + graph.capacity(edge);
    std::nth_element(left.begin(), marginal, left.end(), std::greater<>());
    prices[edge] = *marginal;
    for (VertexId vertex : graph.members(edge)) residuals[vertex] = std::max(0.0, residuals[vertex] - *marginal);
  }
  return prices;
}

double greedy_bound(const Hypergraph& graph) { return exact_bound(graph, greedy_prices(graph)); }

double exact_bound(const Hypergraph& graph, std::span<const double> prices) {
  double bound = 0;
  for (EdgeId edge : graph.edges()) bound += prices[edge] * graph.capacity(edge);
  for (VertexId vertex : graph.vertices()) {
    double profit = graph.weight(vertex);
    for (EdgeId edge : graph.edges_of(vertex)) profit -= prices[edge];
    bound += std::max(0.0, profit);
  }
  return bound;
}

/// A small clique is likely to rob larger ones of a vertex each, so it waits for a later pass.
std::optional<Cliques> partition_into_cliques(const Graph& graph) {
  if (graph.vertex_count() > clique_tuning.most_partitioned || !is_dense(graph) || !is_uniform(graph))
    return std::nullopt;
  const BitMatrix adjacency(graph);
  std::vector<Word> left(adjacency.words());
  for (Vertex vertex : graph.vertices()) set_bit(left.data(), vertex);
  std::size_t usual = 0;
  for (Vertex vertex = 0; vertex < graph.vertex_count(); vertex += 1 + graph.vertex_count() / clique_tuning.samples) {
    usual = std::max(usual, grow_clique(adjacency, vertex, left).size());
  }
  Cliques cliques;
  int patience = clique_tuning.most_waiting;
  for (const std::size_t least : {usual * clique_tuning.usual_eighths / 8, std::size_t{0}}) {
    for (Vertex vertex : graph.vertices()) {
      if (!has_bit(left.data(), vertex)) continue;
      std::vector<Vertex> clique = grow_clique(adjacency, vertex, left);
      if (clique.size() < least && --patience > 0) continue;
      for (Vertex member : clique) clear_bit(left.data(), member);
      cliques.push_back(std::move(clique));
    }
  }
  return cliques;
}

std::optional<Hypergraph> cover_edges(const Graph& graph, Budget& budget) {
  HypergraphBuilder builder;
  for (double weight : graph.weights) builder.add_vertex(weight);
  Selection covered(graph.incidence_count());
  Selection wanted(graph.vertex_count());  // the neighbours whose edge to the current vertex is not covered
  std::vector<Vertex> candidates;
  std::vector<VertexId> clique;
  for (VertexId vertex : graph.vertices()) {
    const auto neighbors = graph.neighbors(vertex);
    for (std::size_t arc = 0; arc < neighbors.size(); ++arc) {
      wanted[neighbors[arc]] = !covered[graph.starts[vertex] + arc];
    }
    for (Vertex first : neighbors) {
      if (!wanted[first]) continue;
      clique.assign(1, vertex);
      candidates.assign(neighbors.begin(), neighbors.end());
      Work work = clique_tuning.clique_work;
      while (!candidates.empty()) {
        const auto next = std::ranges::find_if(candidates, [&](Vertex other) { return wanted[other]; });
        clique.emplace_back(next == candidates.end() ? candidates.front() : *next);
        wanted[clique.back()] = 0;
        work += keep_neighbors(graph, clique.back(), candidates);
      }
      std::sort(clique.begin(), clique.end());
      for (Vertex member : clique) mark_arcs(graph, member, clique, covered);
      builder.add_edge(clique, 1);
      if (!budget.spend(work + clique_tuning.pair_work * clique.size() * clique.size())) return std::nullopt;
    }
  }
  return builder.build();
}

}  // namespace fairset::searching
