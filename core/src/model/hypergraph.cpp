#include "fairset/hypergraph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/src/support/limits.hpp"
#include "fairset/error.hpp"

namespace fairset {
namespace {

void check_size(std::size_t size, std::size_t limit, const char* what) {
  if (size > limit) throw InputError(fmt::format("more than {} {}; split the instance", limit, what));
}

void check_trees_are_disjoint(const Hypergraph& graph) {
  std::vector<EdgeId> root(graph.edge_count());
  for (std::size_t index = graph.edge_count(); index-- > 0;) {
    const auto parent = graph.parent(EdgeId(index));
    root[index] = parent ? root[*parent] : EdgeId(index);
  }
  std::vector<VertexId> last_seen(graph.edge_count(), VertexId(graph.vertex_count()));
  for (VertexId vertex : graph.vertices()) {
    for (EdgeId edge : graph.edges_of(vertex)) {
      if (std::exchange(last_seen[root[edge]], vertex) == vertex) {
        throw InputError(fmt::format(
            "vertex {} is listed twice within hyperedge {}; nested hyperedges must be disjoint", +vertex, +root[edge]));
      }
    }
  }
}

}  // namespace

VertexId HypergraphBuilder::add_vertex(double weight) {
  if (!(std::abs(weight) <= limits::weight)) {
    throw InputError(fmt::format("the weight {} is not a finite number within ±{}", weight, limits::weight));
  }
  check_size(graph_.vertex_count() + 1, limits::vertices, "vertices");
  graph_.weights_.push_back(weight);
  return VertexId(graph_.vertex_count() - 1);
}

EdgeId HypergraphBuilder::add_edge(std::span<const VertexId> members, int capacity, int floor) {
  if (capacity < 0 || floor < 0) throw InputError("a capacity or floor is negative; give 0 or more");
  check_size(graph_.edge_count() + 1, limits::edges, "hyperedges");
  check_size(graph_.incidence_count() + members.size(), limits::incidences, "incidences");
  for (VertexId vertex : members) {
    if (vertex >= graph_.vertex_count()) {
      throw InputError(fmt::format("a hyperedge lists vertex {}, which has not been added", +vertex));
    }
  }
  auto& listed = graph_.members_;
  const auto first = listed.insert(listed.end(), members.begin(), members.end());
  if (std::adjacent_find(first, listed.end(), std::greater_equal<>()) != listed.end()) {
    std::sort(first, listed.end());
    listed.erase(std::unique(first, listed.end()), listed.end());
  }
  graph_.member_starts_.push_back(listed.size());
  graph_.capacities_.push_back(capacity);
  if (floor > 0) {
    graph_.floors_.resize(graph_.edge_count());
    graph_.floors_.back() = floor;
  }
  return EdgeId(graph_.edge_count() - 1);
}

void HypergraphBuilder::nest(EdgeId child, EdgeId parent) {
  if (child >= parent || parent >= graph_.edge_count()) {
    throw InputError(
        fmt::format("hyperedge {} cannot be nested in {}; add the child, then the parent", +child, +parent));
  }
  auto& parents = graph_.parents_;
  while (parents.size() <= child) parents.emplace_back(parents.size());
  if (parents[child] != child) throw InputError(fmt::format("hyperedge {} already has a parent", +child));
  parents[child] = parent;
}

Hypergraph HypergraphBuilder::build() {
  Hypergraph graph = std::exchange(graph_, {});
  if (graph.has_floors()) graph.floors_.resize(graph.edge_count());
  while (graph.is_nested() && graph.parents_.size() < graph.edge_count()) {
    graph.parents_.emplace_back(graph.parents_.size());
  }

  // Each vertex's slot is filled from its end, which leaves the starts behind.
  auto& starts = graph.incident_starts_;
  starts.assign(graph.vertex_count() + 1, 0);
  for (VertexId vertex : graph.members_) ++starts[vertex];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  graph.incident_.resize(graph.incidence_count());
  constexpr std::size_t ahead = 24;  // a large hyperedge's members lie far apart, so they are fetched early
  const std::vector<VertexId>& members = graph.members_;
  std::size_t place = members.size();
  for (std::size_t edge = graph.edge_count(); edge-- > 0;) {
    while (place > graph.member_starts_[edge]) {
      if (--place >= 2 * ahead) {
        __builtin_prefetch(&starts[members[place - 2 * ahead]]);
        __builtin_prefetch(&graph.incident_[starts[members[place - ahead]] - 1]);
      }
      graph.incident_[--starts[members[place]]] = EdgeId(edge);
    }
  }

  if (graph.is_nested()) check_trees_are_disjoint(graph);
  return graph;
}

}  // namespace fairset
