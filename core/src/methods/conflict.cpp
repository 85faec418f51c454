#include "core/src/methods/conflict.hpp"

#include <algorithm>
#include <numeric>

#include "core/src/floors/choices.hpp"
#include "core/src/floors/clauses.hpp"
#include "core/src/model/check.hpp"
#include "core/src/model/part.hpp"

namespace fairset {
namespace {

constexpr floors::Work work_for_core = 500 * floors::millisecond;
/// The filter gives up after so many trials that drop nothing, which a conflict that is large by nature soon reaches.
constexpr int most_refusals = 80;
constexpr std::size_t most_to_flatten = 10'000'000;

/// Takes the SAT solver's cores where it finds them. Otherwise it is a deletion filter that tries to drop halves, then
/// quarters, and so on down to single hyperedges.
class ConflictFilter {
 public:
  ConflictFilter(const Hypergraph& flat, const Stop& stop, const std::function<bool(const Hypergraph&)>& is_infeasible)
      : graph_(flat), stop_(stop), is_infeasible_(is_infeasible), kept_(restrict_to(all_edges(flat)).edges) {}

  /// Floors go first: each one dropped takes its vertices, and the capacities on them, out of every later trial.
  std::vector<EdgeId> run() {
    shrink(true);
    shrink(false);
    return kept_;
  }

 private:
  /// Only a vertex under some floor can matter to feasibility, and no weight does.
  Part restrict_to(std::vector<EdgeId> edges) const {
    std::vector<bool> wanted(graph_.vertex_count());
    for (EdgeId edge : edges) {
      if (graph_.floor(edge) == 0) continue;
      for (VertexId vertex : graph_.members(edge)) wanted[vertex] = true;
    }
    Cut cut{{}, std::move(edges), {}, [](double) { return 0.0; }};
    for (VertexId vertex : graph_.vertices()) {
      if (wanted[vertex]) cut.vertices.push_back(vertex);
    }
    return extract(graph_, std::move(cut));
  }

  void shrink(bool floors) {
    const auto candidates = [&] {
      std::vector<EdgeId> edges = kept_;
      std::erase_if(edges, [&](EdgeId edge) { return (graph_.floor(edge) > 0) != floors; });
      return edges;
    };
    if (keep_core(floors)) return;
    int refusals_left = most_refusals;
    for (std::size_t chunk = candidates().size(); chunk > 0; chunk = chunk == 1 ? 0 : (chunk + 1) / 2) {
      const std::vector<EdgeId> edges = candidates();
      for (std::size_t start = 0; start < edges.size(); start += chunk) {
        if (refusals_left == 0 || stop_.reached()) return;
        if (!try_to_drop(std::span(edges).subspan(start, std::min(chunk, edges.size() - start)))) --refusals_left;
      }
    }
  }

  /// Says whether that leaves none to spare. Larger quotas conflict by counting, at which clause learning is poor.
  bool keep_core(bool of_floors) {
    if (!floors::is_mostly_exclusive(graph_) || stop_.reached()) return false;
    const Part part = restrict_to(kept_);
    const auto is_given = [&](EdgeId edge) { return (part.graph.floor(edge) > 0) != of_floors; };
    std::vector<EdgeId> candidates = all_edges(part.graph);
    std::erase_if(candidates, is_given);
    const auto core = floors::find_core(part.graph, std::move(candidates), work_for_core, stop_);
    if (!core) return false;
    kept_.clear();
    for (EdgeId edge : part.graph.edges()) {
      if (is_given(edge) || std::binary_search(core->edges.begin(), core->edges.end(), edge)) {
        kept_.push_back(part.edges[edge]);
      }
    }
    kept_ = restrict_to(kept_).edges;
    return core->is_minimal;
  }

  bool try_to_drop(std::span<const EdgeId> dropped) {
    std::vector<EdgeId> rest;
    std::set_difference(kept_.begin(), kept_.end(), dropped.begin(), dropped.end(), std::back_inserter(rest));
    Part part = restrict_to(std::move(rest));
    if (!part.graph.has_floors() || !is_infeasible_(part.graph)) return false;
    kept_ = std::move(part.edges);
    return true;
  }

  const Hypergraph& graph_;
  const Stop& stop_;
  const std::function<bool(const Hypergraph&)>& is_infeasible_;
  std::vector<EdgeId> kept_;
};

}  // namespace

std::optional<EdgeId> impossible_edge(const Hypergraph& graph) {
  if (!graph.has_floors()) return std::nullopt;
  const std::vector<int> sizes = edge_sizes(graph);
  for (EdgeId edge : graph.edges()) {
    if (graph.floor(edge) > std::min(graph.capacity(edge), sizes[edge])) return edge;
  }
  return std::nullopt;
}

std::vector<EdgeId> find_conflict(const Hypergraph& graph, const Stop& stop,
                                  const std::function<bool(const Hypergraph&)>& is_infeasible) {
  if (const auto edge = impossible_edge(graph)) return {*edge};
  if (!graph.is_nested()) return ConflictFilter(graph, stop, is_infeasible).run();
  const std::vector<int> sizes = edge_sizes(graph);
  if (std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}) > most_to_flatten) return all_edges(graph);
  const Hypergraph flat = flatten(graph);
  return ConflictFilter(flat, stop, is_infeasible).run();
}

}  // namespace fairset
