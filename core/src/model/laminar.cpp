#include "core/src/model/laminar.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>

namespace fairset {
namespace {

/// The search for containers looks at each pair of hyperedges that meet at a vertex. It is always made if there are so
/// few, and otherwise only if there are at most so many for each incidence.
constexpr std::size_t few_meetings = 1'000'000;
constexpr std::size_t most_meetings_per_incidence = 16;

/// A strict order in which a container comes first; of two equal hyperedges, the later contains the earlier.
bool is_outer(const Hypergraph& graph, EdgeId first, EdgeId second) {
  const std::size_t first_size = graph.members(first).size();
  const std::size_t second_size = graph.members(second).size();
  return first_size != second_size ? first_size > second_size : first > second;
}

/// For each hyperedge, those that contain it.
class Containers {
 public:
  Containers() = default;

  /// Candidates come from the first and last member. One pass over the vertices, in the order of memory, weeds them.
  explicit Containers(const Hypergraph& graph) : runs_(graph.edge_count()) {
    for (EdgeId edge : graph.edges()) {
      const auto members = graph.members(edge);
      if (members.empty()) continue;
      const std::size_t start = containers_.size();
      for (EdgeId other : graph.edges_of(members.back())) {
        if (other != edge && lists(graph.edges_of(members.front()), other) && is_outer(graph, other, edge))
          containers_.push_back(other);
      }
      runs_[edge] = {static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(containers_.size())};
    }
    for (VertexId vertex : graph.vertices()) {
      const auto edges = graph.edges_of(vertex);
      for (EdgeId edge : edges) {
        Run& run = runs_[edge];
        for (std::uint32_t index = run.end; index-- > run.start;) {
          if (!lists(edges, containers_[index])) containers_[index] = containers_[--run.end];
        }
      }
    }
  }

  std::span<const EdgeId> of(EdgeId edge) const {
    if (runs_.empty()) return {};
    return {containers_.data() + runs_[edge].start, containers_.data() + runs_[edge].end};
  }
  bool contains(EdgeId outer, EdgeId inner) const { return lists(of(inner), outer); }

 private:
  struct Run {
    std::uint32_t start = 0;
    std::uint32_t end = 0;
  };

  static bool lists(std::span<const EdgeId> edges, EdgeId edge) {
    bool found = false;
    for (EdgeId listed : edges) found |= listed == edge;  // with no branch to mispredict
    return found;
  }

  std::vector<Run> runs_;
  std::vector<EdgeId> containers_;
};

/// Two-colours the graph of crossings: element 2e stands for "e is on side 0", and 2e + 1 for side 1.
std::optional<std::vector<bool>> split_in_two(const Hypergraph& graph, const Containers& containers) {
  const auto cross = [&](EdgeId a, EdgeId b) { return !containers.contains(a, b) && !containers.contains(b, a); };
  boost::disjoint_sets_with_storage<> together(2 * graph.edge_count());
  for (VertexId vertex : graph.vertices()) {
    const auto edges = graph.edges_of(vertex);
    for (std::size_t first = 0; first < edges.size(); ++first) {
      for (std::size_t second = 0; second < first; ++second) {
        if (!cross(edges[first], edges[second])) continue;
        const std::size_t a = 2 * std::size_t{edges[first]};
        const std::size_t b = 2 * std::size_t{edges[second]};
        if (together.find_set(a) == together.find_set(b)) return std::nullopt;
        together.union_set(a, b + 1);
        together.union_set(a + 1, b);
      }
    }
  }
  std::vector<bool> sides(graph.edge_count());
  for (std::size_t edge = 0; edge < sides.size(); ++edge) {
    sides[edge] = together.find_set(2 * edge) < together.find_set(2 * edge + 1);
  }
  return sides;
}

int most_chains(const Hypergraph& graph, const Containers& containers) {
  std::size_t most = 1;
  std::vector<EdgeId> edges;
  std::vector<EdgeId> chain_ends;
  for (VertexId vertex : graph.vertices()) {
    const auto listed = graph.edges_of(vertex);
    // Any one containment saves a chain, which settles most vertices without sorting.
    const auto is_inner = [&](EdgeId edge) { return !containers.of(edge).empty(); };
    if (listed.size() <= most || (listed.size() == most + 1 && std::ranges::any_of(listed, is_inner))) continue;
    edges.assign(listed.begin(), listed.end());
    sort_outermost_first(graph, edges);
    chain_ends.clear();
    for (EdgeId edge : edges) {
      const auto end = std::ranges::find_if(chain_ends, [&](EdgeId last) { return containers.contains(last, edge); });
      if (end != chain_ends.end()) chain_ends.erase(end);
      chain_ends.insert(chain_ends.begin(), edge);
    }
    most = std::max(most, chain_ends.size());
  }
  return static_cast<int>(most);
}

bool is_uniform(const Hypergraph& graph) {
  for (EdgeId edge : graph.edges()) {
    if (graph.members(edge).size() != graph.members(EdgeId(0)).size()) return false;
  }
  return true;
}

}  // namespace

Laminarity find_laminarity(const Hypergraph& graph, bool in_a_hurry) {
  std::size_t most_edges = 1;
  std::size_t pairs = 0;
  for (VertexId vertex : graph.vertices()) {
    const std::size_t degree = graph.edges_of(vertex).size();
    most_edges = std::max(most_edges, degree);
    pairs += degree * degree;
  }
  // In a large uniform hypergraph, such as a graph, a search could find only repeated hyperedges.
  const bool search_pays =
      pairs < few_meetings ||
      (!in_a_hurry && pairs < most_meetings_per_incidence * graph.incidence_count() && !is_uniform(graph));
  if (graph.is_nested() || (!search_pays && most_edges > 2)) return {static_cast<int>(most_edges), std::nullopt};

  const Containers containers = search_pays ? Containers(graph) : Containers();
  Laminarity found{most_chains(graph, containers), split_in_two(graph, containers)};
  if (found.sides) found.delta = std::min(found.delta, 2);
  return found;
}

void sort_outermost_first(const Hypergraph& graph, std::vector<EdgeId>& edges) {
  std::ranges::sort(edges, [&](EdgeId first, EdgeId second) { return is_outer(graph, first, second); });
}

}  // namespace fairset
