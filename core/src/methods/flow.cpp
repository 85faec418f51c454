#include "core/src/methods/flow.hpp"

#include <lemon/network_simplex.h>
#include <lemon/static_graph.h>

#include <algorithm>
#include <compare>
#include <numeric>

#include "core/src/model/laminar.hpp"
#include "core/src/model/part.hpp"

namespace fairset {
namespace {

struct Stopped {};

/// LEMON's simplex has no way to be stopped, but compares two amounts of flow with >= at every pivot. So this type
/// of amount looks at the clock there, and throws.
struct Amount {
  static constexpr unsigned pivots_per_look = 256;
  static inline thread_local const Stop* stop = nullptr;
  static inline thread_local unsigned comparisons = 0;

  Amount(std::int64_t value = 0) : value(value) {}
  Amount operator-() const { return -value; }
  void operator+=(Amount other) { value += other.value; }
  void operator-=(Amount other) { value -= other.value; }
  friend Amount operator+(Amount left, Amount right) { return left.value + right.value; }
  friend Amount operator-(Amount left, Amount right) { return left.value - right.value; }
  friend Amount operator*(Amount left, Amount right) { return left.value * right.value; }
  friend auto operator<=>(const Amount&, const Amount&) = default;
  friend bool operator>=(const Amount& left, const Amount& right) {
    if (++comparisons % pivots_per_look == 0 && stop->reached()) throw Stopped();
    return left.value >= right.value;
  }

  std::int64_t value;
};

}  // namespace
}  // namespace fairset

template <>
struct std::numeric_limits<fairset::Amount> : std::numeric_limits<std::int64_t> {};

namespace fairset {
namespace {

using Digraph = lemon::StaticDigraph;
using Simplex = lemon::NetworkSimplex<Digraph, Amount, std::int64_t>;

struct Arc {
  int tail = 0;
  int head = 0;
  int lower = 0;
  int upper = 1;
  std::int64_t cost = 0;
};

/// Node e is hyperedge e, and the last node is the hub. Arc e belongs to hyperedge e; the vertices' arcs follow.
std::vector<Arc> make_arcs(const Hypergraph& graph, const std::vector<bool>& sides, double scale) {
  const int hub = static_cast<int>(graph.edge_count());
  std::vector<Arc> arcs(graph.edge_count() + graph.vertex_count(), {hub, hub});
  const std::span<Arc> vertex_arcs = std::span(arcs).subspan(graph.edge_count());
  std::vector<EdgeId> edges = all_edges(graph);
  sort_outermost_first(graph, edges);
  for (EdgeId edge : edges) {
    // Each vertex's arc ends at its innermost hyperedge so far, which is therefore the parent of this one.
    const auto members = graph.members(edge);
    const auto inner_end = sides[edge] ? &Arc::head : &Arc::tail;
    const auto own_end = sides[edge] ? &Arc::tail : &Arc::head;
    Arc& arc = arcs[edge];
    arc.*inner_end = members.empty() ? hub : vertex_arcs[members.front()].*inner_end;
    arc.*own_end = static_cast<int>(edge);
    arc.lower = graph.floor(edge);
    arc.upper = graph.capacity(edge);
    for (VertexId vertex : members) vertex_arcs[vertex].*inner_end = static_cast<int>(edge);
  }
  for (VertexId vertex : graph.vertices()) vertex_arcs[vertex].cost = -std::llround(graph.weight(vertex) * scale);
  return arcs;
}

/// A factor that makes the weights as fine as 64-bit potentials allow. A potential is the cost of a path, which takes
/// no arc twice, so integral weights always fit as they are.
double cost_scale(const Incumbent& incumbent) {
  if (incumbent.integral()) return 1;
  constexpr double largest_potential = 0x1p59;
  const Hypergraph& graph = incumbent.graph();
  double largest = std::numeric_limits<double>::min() * 0x1p64;
  for (VertexId vertex : graph.vertices()) largest = std::max(largest, std::abs(graph.weight(vertex)));
  return std::ldexp(1.0, std::ilogb(largest_potential / static_cast<double>(graph.edge_count() + 2) / largest));
}

/// Presents one field of the arcs as a LEMON map.
template <class Field>
struct ArcField {
  const std::vector<Arc>& arcs;
  const std::vector<int>& order;
  Field Arc::*field;
  std::int64_t operator[](Digraph::Arc arc) const { return arcs[order[Digraph::index(arc)]].*field; }
};

}  // namespace

void solve_as_flow(Incumbent& incumbent, const std::vector<bool>& sides) {
  const Hypergraph& graph = incumbent.graph();
  const double scale = cost_scale(incumbent);
  const std::vector<Arc> arcs = make_arcs(graph, sides, scale);

  // StaticDigraph wants its arcs sorted by tail.
  std::vector<int> starts(graph.edge_count() + 2);
  for (const Arc& arc : arcs) ++starts[arc.tail + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<int> order(arcs.size());
  std::vector<std::pair<int, int>> ends(arcs.size());
  for (std::size_t index = 0; index < arcs.size(); ++index) {
    const int position = starts[arcs[index].tail]++;
    order[position] = static_cast<int>(index);
    ends[position] = {arcs[index].tail, arcs[index].head};
  }
  if (incumbent.stop().reached() && !arcs.empty()) return;
  Digraph network;
  network.build(static_cast<int>(graph.edge_count()) + 1, ends.begin(), ends.end());

  Simplex simplex(network);
  simplex.lowerMap(ArcField<int>{arcs, order, &Arc::lower})
      .upperMap(ArcField<int>{arcs, order, &Arc::upper})
      .costMap(ArcField<std::int64_t>{arcs, order, &Arc::cost});
  Amount::stop = &incumbent.stop();
  try {
    if (simplex.run() != Simplex::OPTIMAL) return incumbent.offer_bound(-std::numeric_limits<double>::infinity());
  } catch (const Stopped&) {
    return;
  }

  std::vector<VertexId> solution;
  for (std::size_t position = 0; position < order.size(); ++position) {
    const auto index = static_cast<std::size_t>(order[position]);
    if (index >= graph.edge_count() && simplex.flow(Digraph::arc(static_cast<int>(position))).value > 0) {
      solution.emplace_back(index - graph.edge_count());
    }
  }
  std::vector<double> prices(graph.edge_count());
  for (EdgeId edge : graph.edges()) {
    const auto potential = [&](int node) { return simplex.potential(Digraph::node(node)); };
    prices[edge] = static_cast<double>(potential(arcs[edge].head) - potential(arcs[edge].tail)) / scale;
  }
  incumbent.offer(solution);
  incumbent.offer_prices(prices);
  if (incumbent.integral()) incumbent.offer_bound(incumbent.objective());
}

}  // namespace fairset
