#include "core/src/model/types.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "core/src/model/check.hpp"
#include "core/src/support/random.hpp"

namespace fairset {

std::vector<VertexId> VertexTypes::take(std::span<const double> counts) const {
  std::vector<VertexId> taken;
  for (std::size_t type = 0; type < size(); ++type) {
    const auto alike = (*this)[type];
    const auto count = std::clamp<std::int64_t>(std::llround(counts[type]), 0, std::ssize(alike));
    taken.insert(taken.end(), alike.begin(), alike.begin() + count);
  }
  return taken;
}

VertexTypes find_vertex_types(const Hypergraph& graph) {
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
  VertexTypes types;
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

mip::Program program_over_types(const Hypergraph& graph, const VertexTypes& types) {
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

}  // namespace fairset
