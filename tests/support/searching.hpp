// Seeded instances for the search's tests, and oracles for them.
#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "core/src/model/check.hpp"
#include "core/src/search/exact/branch.hpp"
#include "core/src/search/exact/cover.hpp"
#include "core/src/search/presolve/trail.hpp"
#include "core/src/support/random.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/catch.hpp"

namespace fairset::searching::samples {

inline const Stop& never() {
  static const Stop stop(Options{.time_limit = 1e9, .progress = nullptr});
  return stop;
}

/// Hyperedges of 2 to `widest` vertices, and weights from 1 to `heaviest`.
inline Hypergraph make_instance(std::uint64_t seed, int vertices, int edges, int heaviest, int widest = 2,
                                int capacity = 1) {
  Random random(seed);
  HypergraphBuilder builder;
  std::vector<VertexId> all(vertices);
  for (VertexId& vertex : all) vertex = builder.add_vertex(random.between(1, heaviest));
  for (int edge = 0; edge < edges; ++edge) {
    const int size = random.between(2, std::min(widest, vertices));
    for (int place = 0; place < size; ++place) std::swap(all[place], all[random.between(place, vertices - 1)]);
    builder.add_edge(std::span(all).first(size), random.between(1, std::min(capacity, size - 1)));
  }
  return builder.build();
}

/// The same hyperedges, each of which must leave out one vertex.
inline Hypergraph as_hitting_set(const Hypergraph& instance) {
  HypergraphBuilder builder;
  for (VertexId vertex : instance.vertices()) builder.add_vertex(instance.weight(vertex));
  for (EdgeId edge : instance.edges()) builder.add_edge(instance.members(edge), std::ssize(instance.members(edge)) - 1);
  return builder.build();
}

inline int heaviest_for(std::uint64_t seed) { return std::array{1, 1, 2, 4, 50}[seed % 5]; }

inline Hypergraph small_graph(std::uint64_t seed, int most_vertices) {
  Random random(~seed);
  const int size = random.between(3, most_vertices);
  const int edges = size * random.between(2, seed % 4 == 0 ? 16 : 6) / 2;
  return make_instance(seed, size, edges, heaviest_for(seed), seed % 7 == 0 ? 4 : 2);
}

inline Hypergraph small_hypergraph(std::uint64_t seed) {
  Random random(~seed);
  return make_instance(seed, random.between(3, 13), random.between(1, 14), heaviest_for(seed), 7, 6);
}

/// Plain enumeration, for at most 64 vertices.
inline double optimum(const Graph& graph, std::uint64_t left) {
  if (left == 0) return 0;
  const Vertex vertex = std::countr_zero(left);
  left &= left - 1;
  std::uint64_t allowed = left;
  for (Vertex other : graph.neighbors(vertex)) allowed &= ~(std::uint64_t{1} << other);
  const double taken = graph.weight(vertex) + optimum(graph, allowed);
  return allowed == left ? taken : std::max(taken, optimum(graph, left));
}
inline double optimum(const Graph& graph) { return optimum(graph, (std::uint64_t{1} << graph.vertex_count()) - 1); }
inline double optimum(const Hypergraph& graph) { return testing::brute_force(graph).value_or(-1); }

/// The weight of the lightest cover of some hyperedges of up to 64 vertices, which are given as bits, if that is below
/// `limit`. It tries each allowed vertex of the first one.
inline double lightest_cover(const Hypergraph& graph, const std::vector<std::uint64_t>& edges, std::uint64_t allowed,
                             double limit) {
  if (edges.empty()) return 0;
  for (std::uint64_t rest = edges[0] & allowed; rest != 0; rest &= rest - 1) {
    const VertexId vertex(std::countr_zero(rest));
    const double weight = graph.weight(vertex);
    allowed &= ~(std::uint64_t{1} << vertex);
    if (weight >= limit) continue;
    std::vector<std::uint64_t> missed;
    for (const std::uint64_t edge : edges) {
      if ((edge >> vertex & 1) == 0) missed.push_back(edge);
    }
    limit = weight + lightest_cover(graph, missed, allowed, limit - weight);
  }
  return limit;
}

inline double hitting_optimum(const Hypergraph& graph) {
  std::vector<std::uint64_t> edges(graph.edge_count());
  for (EdgeId edge : graph.edges()) {
    for (Vertex vertex : graph.members(edge)) edges[edge] |= std::uint64_t{1} << vertex;
  }
  std::ranges::sort(edges, {}, [](std::uint64_t edge) { return std::popcount(edge); });
  return weight_of_all(graph) - lightest_cover(graph, edges, ~std::uint64_t{0}, weight_of_all(graph));
}

inline Graph as_graph(const Hypergraph& instance) { return conflict_graph(instance, never()).value_or(Graph()); }

/// −1 if it is not feasible.
inline double value(const Hypergraph& instance, const Selection& selection) {
  return is_feasible(instance, listed(selection)) ? weight_of(instance, selection) : -1;
}

template <class Problem>
std::optional<Selection> best_above(const Problem& problem, double floor) {
  Budget budget(Work{1} << 60, never());
  Tree tree{budget, never()};
  return problem.vertex_count() == 0 ? std::nullopt : branch(problem, floor, tree);
}

template <class Problem>
void check_kernel(const Hypergraph& instance, double best, const Problem& kernel, const Trail& trail) {
  REQUIRE(optimum(kernel) + trail.offset() == best);
  REQUIRE(greedy_bound(kernel) + trail.offset() >= best);
  const Selection nothing(kernel.vertex_count());
  REQUIRE(value(instance, trail.lift(nothing)) >= trail.offset());
  REQUIRE(value(instance, trail.lift(best_above(kernel, 0).value_or(nothing))) == best);
}

template <class Problem>
void check_branching(const Hypergraph& instance, const Problem& problem, double best) {
  REQUIRE_FALSE(best_above(problem, best));
  for (const double floor : {0.0, best - 1}) {
    REQUIRE(value(instance, best_above(problem, floor).value_or(Selection(problem.vertex_count()))) == best);
  }
}

inline Options searching_with(unsigned threads, bool repeatable = true) {
  Options options;
  options.algorithm = "search";
  options.time_limit = 600;
  options.threads = threads;
  options.repeatable = repeatable;
  return options;
}

}  // namespace fairset::searching::samples
