#include "tests/support/brute_force.hpp"

#include <algorithm>
#include <bit>
#include <vector>

#include "core/src/support/random.hpp"

namespace fairset::testing {
namespace {

double random_weight(Random& random, Weights kind) {
  switch (kind) {
    case Weights::integer:
      return random.between(1, 9);
    case Weights::decimal:
      return random.between(1, 400) / 100.0;
    case Weights::real:
      return random.fraction() * 10;
    case Weights::mixed_sign:
      return random.between(-6, 12) / 2.0;
    case Weights::unit:
      break;
  }
  return 1;
}

std::optional<double> best_subset(const Hypergraph& graph, const std::vector<Limit>& limits) {
  std::optional<double> best;
  for (std::uint32_t subset = 0; subset < 1U << graph.vertex_count(); ++subset) {
    if (!meets_all(limits, subset)) continue;
    double weight = 0;
    for (std::uint32_t rest = subset; rest != 0; rest &= rest - 1)
      weight += graph.weight(VertexId(__builtin_ctz(rest)));
    if (!best || weight > *best) best = weight;
  }
  return best;
}

}  // namespace

std::vector<Limit> limits_of(const Hypergraph& graph) {
  std::vector<Limit> limits(graph.edge_count());
  for (EdgeId edge : graph.edges()) {
    for (VertexId vertex : graph.members(edge)) limits[edge].members |= 1U << vertex;
    limits[edge].floor = graph.floor(edge);
    limits[edge].capacity = graph.capacity(edge);
    if (const auto parent = graph.parent(edge)) limits[*parent].members |= limits[edge].members;
  }
  return limits;
}

bool meets_all(const std::vector<Limit>& limits, std::uint32_t subset) {
  const Limit* const end = limits.data() + limits.size();
  for (const Limit* limit = limits.data(); limit != end; ++limit) {
    const int load = __builtin_popcount(subset & limit->members);
    if (load < limit->floor || load > limit->capacity) return false;
  }
  return true;
}

Hypergraph with_weights(const Hypergraph& graph, std::span<const double> weights) {
  HypergraphBuilder builder;
  for (const double weight : weights) builder.add_vertex(weight);
  for (EdgeId edge : graph.edges()) builder.add_edge(graph.members(edge), graph.capacity(edge), graph.floor(edge));
  for (EdgeId edge : graph.edges()) {
    if (const auto parent = graph.parent(edge)) builder.nest(edge, *parent);
  }
  return builder.build();
}

Hypergraph random_hypergraph(std::uint64_t seed, const Shape& shape) {
  Random random(seed);
  HypergraphBuilder builder;
  const int vertex_count = random.between(1, shape.vertices);
  for (int index = 0; index < vertex_count; ++index) builder.add_vertex(random_weight(random, shape.weights));

  std::uint32_t previous = 0;
  const double density = 0.15 + 0.4 * random.fraction();
  for (int index = 0, count = random.between(0, shape.edges); index < count; ++index) {
    const bool extends = shape.nested && index > 0 && random.below(2) == 0;
    std::uint32_t contained = extends ? previous : 0;
    std::vector<VertexId> members;
    for (int vertex = 0; vertex < vertex_count; ++vertex) {
      if ((contained >> vertex & 1) != 0 || random.fraction() >= density) continue;
      members.emplace_back(vertex);
      contained |= 1U << vertex;
    }
    const int size = std::popcount(contained);
    const int capacity = shape.strong ? 1 : random.between(random.below(8) == 0 ? 0 : 1, std::max(1, size - 1));
    const int floor = shape.floors && random.below(2) == 0 ? random.between(0, std::min(size, capacity)) : 0;
    const EdgeId edge = builder.add_edge(members, capacity, floor);
    if (extends) builder.nest(EdgeId(index - 1), edge);
    previous = contained;
  }
  return builder.build();
}

std::optional<double> brute_force(const Hypergraph& graph) { return best_subset(graph, limits_of(graph)); }

bool can_meet(const Hypergraph& graph, std::span<const EdgeId> edges) {
  const std::vector<Limit> all = limits_of(graph);
  std::vector<Limit> chosen;
  for (EdgeId edge : edges) chosen.push_back(all[edge]);
  return best_subset(graph, chosen).has_value();
}

}  // namespace fairset::testing
