#include "core/src/methods/exact.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/src/mip/mip.hpp"
#include "core/src/model/check.hpp"
#include "core/src/support/random.hpp"

namespace fairset {
namespace {

/// Vertices that are alike, grouped. Within a type, the earlier vertex is taken first.
struct Types {
  std::vector<VertexId> vertices;
  std::vector<std::size_t> starts;

  std::size_t size() const { return starts.size() - 1; }
  std::span<const VertexId> operator[](std::size_t type) const {
    return std::span(vertices).subspan(starts[type], starts[type + 1] - starts[type]);
  }
};

Types find_types(const Hypergraph& graph) {
  std::vector<std::pair<std::uint64_t, VertexId>> keyed(graph.vertex_count());
  for (VertexId vertex : graph.vertices()) {
    std::uint64_t hash = mix(std::bit_cast<std::uint64_t>(graph.weight(vertex)));
    for (EdgeId edge : graph.edges_of(vertex)) hash = mix(hash + edge + 1);
    keyed[vertex] = {hash, vertex};
  }
  std::sort(keyed.begin(), keyed.end());
  const auto alike = [&](VertexId a, VertexId b) {
    return graph.weight(a) == graph.weight(b) && std::ranges::equal(graph.edges_of(a), graph.edges_of(b));
  };
  Types types;
  for (std::size_t index = 0; index < keyed.size(); ++index) {
    const VertexId vertex = keyed[index].second;
    if (index == 0 || keyed[index].first != keyed[index - 1].first || !alike(vertex, keyed[index - 1].second)) {
      types.starts.push_back(index);
    }
    types.vertices.push_back(vertex);
  }
  types.starts.push_back(keyed.size());
  return types;
}

/// Column t is type t, and row e is hyperedge e; the loads of nested hyperedges add columns and rows after them.
mip::Program make_program(const Hypergraph& graph, const Types& types) {
  mip::Program program;
  program.rows.resize(graph.edge_count());
  for (std::size_t type = 0; type < types.size(); ++type) {
    const VertexId first = types[type].front();
    program.columns.push_back({graph.weight(first), 0, static_cast<double>(types[type].size())});
    for (EdgeId edge : graph.edges_of(first)) program.rows[edge].terms.push_back({static_cast<int>(type), 1});
  }
  const std::vector<int> sizes = edge_sizes(graph);
  for (EdgeId edge : graph.edges()) {
    if (graph.floor(edge) > 0) program.rows[edge].lower = graph.floor(edge);
    if (graph.capacity(edge) < sizes[edge]) program.rows[edge].upper = graph.capacity(edge);
    const auto parent = graph.parent(edge);
    if (!parent) continue;
    const int load = static_cast<int>(program.columns.size());
    program.columns.push_back({0, 0, static_cast<double>(sizes[edge])});
    mip::Program::Row definition{std::exchange(program.rows[edge].terms, {{load, 1}}), 0, 0};
    definition.terms.push_back({load, -1});
    program.rows.push_back(std::move(definition));
    program.rows[*parent].terms.push_back({load, 1});
  }
  return program;
}

}  // namespace

void solve_exactly(Incumbent& incumbent, const WorkLimits& limits) {
  if (incumbent.done()) return;
  const Hypergraph& graph = incumbent.graph();
  if (graph.vertex_count() == 0) {
    incumbent.offer({});
    return incumbent.offer_bound(incumbent.objective());
  }
  const Types types = find_types(graph);
  if (incumbent.done()) return;

  bool all_solutions_hold = true;
  mip::Search search;
  search.should_stop = [&] { return incumbent.done(); };
  search.target = incumbent.target();
  search.step = incumbent.integral() ? 1 : 0;
  search.node_limit = limits.nodes;
  search.pivot_limit = limits.pivots;
  search.on_solution = [&](std::span<const double> values) {
    std::vector<VertexId> solution;
    for (std::size_t type = 0; type < types.size(); ++type) {
      const auto count = std::clamp<std::int64_t>(std::llround(values[type]), 0, std::ssize(types[type]));
      solution.insert(solution.end(), types[type].begin(), types[type].begin() + count);
    }
    if (!incumbent.offer(solution)) all_solutions_hold = all_solutions_hold && is_feasible(graph, solution);
  };
  search.on_bound = [&](double bound) {
    if (all_solutions_hold) incumbent.offer_bound(bound);
  };
  search.on_prices = [&](std::span<const double> prices) { incumbent.offer_prices(prices.first(graph.edge_count())); };
  if (mip::branch_and_cut(make_program(graph, types), search) && all_solutions_hold) {
    incumbent.offer_bound(incumbent.objective());
  }
}

}  // namespace fairset
