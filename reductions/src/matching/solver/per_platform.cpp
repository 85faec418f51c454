// Each platform in turn takes the set of items that adds the most weight (the paper's Theorem 1). An item that has no
// room left may give up a lighter pair, and then adds only the difference. With equal weights that never happens, and
// this is the paper's algorithm; with unequal ones the paper's can be arbitrarily bad. Where each item's classes are
// laminar, what an item can keep is a matroid, the total is submodular in the platforms' choices, and choosing each in
// turn reaches ½ of the optimum (Fisher, Nemhauser and Wolsey).
#include <algorithm>
#include <stdexcept>

#include "core/src/model/check.hpp"
#include "core/src/model/laminar.hpp"
#include "core/src/model/loads.hpp"
#include "core/src/model/part.hpp"
#include "core/src/model/weight_grid.hpp"
#include "core/src/support/stop.hpp"
#include "core/src/weights/magnitudes.hpp"
#include "core/src/weights/recount.hpp"
#include "reductions/src/matching/solver/algorithms.hpp"

namespace fairset::matching {
namespace {

/// The weights that can be chosen; beside a penalty, the others would have no common unit.
std::vector<double> positive_weights(const Hypergraph& graph) {
  std::vector<double> weights;
  for (VertexId vertex : graph.vertices()) {
    if (graph.weight(vertex) > 0) weights.push_back(graph.weight(vertex));
  }
  return weights;
}

class Turns {
 public:
  Turns(const Model& model, const Options& options)
      : model_(model),
        graph_(model.graph()),
        grid_(positive_weights(graph_)),
        options_(options),
        stop_(options),
        loads_(graph_),
        chosen_(graph_.vertex_count()),
        local_(graph_.vertex_count(), no_vertex()) {}

  Result run() {
    const Groups<VertexId> vertices_of = model_.vertices_by_member(platform_side);
    bool all_exact = true;
    for (const std::uint32_t platform : model_.lottery().members[platform_side]) {
      all_exact = take_turn(vertices_of[platform]) && all_exact;
    }
    return result(all_exact && items_are_matroids() && (grid_.exact() || !is_uneven(positive_weights(graph_))));
  }

 private:
  struct Offer {
    VertexId vertex;
    std::optional<VertexId> given_up;
  };

  VertexId no_vertex() const { return VertexId(graph_.vertex_count()); }
  bool is_of_item(EdgeId edge) const { return model_.class_of(edge).side == item_side; }
  double units(VertexId vertex) const { return grid_.to_units(graph_.weight(vertex)); }

  /// Nothing if the item cannot take this pair even by giving one up.
  std::optional<Offer> make_offer(VertexId vertex) const {
    if (graph_.weight(vertex) < 0) return std::nullopt;
    std::vector<EdgeId> full;
    for (EdgeId edge : graph_.edges_of(vertex)) {
      if (is_of_item(edge) && loads_.room(edge) == 0) full.push_back(edge);
    }
    if (full.empty()) return Offer{vertex, std::nullopt};
    std::optional<VertexId> lightest;
    for (VertexId held : graph_.members(full.front())) {
      if (!chosen_[held] || !std::ranges::includes(graph_.edges_of(held), full)) continue;
      if (!lightest || units(held) < units(*lightest)) lightest = held;
    }
    if (!lightest || units(*lightest) >= units(vertex)) return std::nullopt;
    return Offer{vertex, lightest};
  }

  /// Says whether the platform's choice is proven best.
  bool take_turn(std::span<const VertexId> vertices) {
    HypergraphBuilder builder;
    std::vector<Offer> offers;
    std::vector<EdgeId> edges;
    for (VertexId vertex : vertices) {
      const auto offer = make_offer(vertex);
      if (!offer) continue;
      local_[vertex] = builder.add_vertex(units(vertex) - (offer->given_up ? units(*offer->given_up) : 0));
      offers.push_back(*offer);
      std::ranges::remove_copy_if(graph_.edges_of(vertex), std::back_inserter(edges),
                                  [this](EdgeId edge) { return is_of_item(edge); });
    }
    std::ranges::sort(edges);
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
    for (EdgeId edge : edges) {
      std::vector<VertexId> members;
      for (VertexId vertex : graph_.members(edge)) {
        if (local_[vertex] != no_vertex()) members.push_back(local_[vertex]);
      }
      builder.add_edge(members, graph_.capacity(edge));
    }

    const Hypergraph own = builder.build();
    Options options = stop_.for_subproblem(options_);
    options.algorithm = find_laminarity(own).sides ? "flow" : "exact";
    options.gap = 0;
    const Result best = solve(own, options);
    for (VertexId index : best.solution) {
      if (const auto given_up = offers[index].given_up) flip(*given_up);
      flip(offers[index].vertex);
    }
    return best.status == Status::optimal;
  }

  void flip(VertexId vertex) {
    chosen_[vertex] ? loads_.remove(graph_.edges_of(vertex)) : loads_.add(graph_.edges_of(vertex));
    chosen_[vertex].flip();
  }

  bool items_are_matroids() const {
    if (std::ranges::all_of(model_.problem().parties[item_side].capacities, [](int most) { return most <= 1; }))
      return true;
    std::vector<EdgeId> edges = all_edges(graph_);
    std::erase_if(edges, [this](EdgeId edge) { return !is_of_item(edge); });
    return find_laminarity(extract(graph_, {all_vertices(graph_), std::move(edges)}).graph).delta == 1;
  }

  Result result(bool reaches_half) const {
    Result result;
    result.algorithm = "per-platform";
    for (VertexId vertex : graph_.vertices()) {
      if (chosen_[vertex]) result.solution.push_back(vertex);
    }
    if (!is_feasible(graph_, result.solution)) throw std::logic_error("internal error: an answer breaks a quota");
    const Recounted counted = recount(graph_, result.solution, {});
    result.objective = counted.objective;
    result.bound = counted.optimal ? counted.objective : counted.bound;
    if (reaches_half) {
      result.guarantee = 0.5;
      result.bound = std::min(result.bound, 2 * result.objective);
    }
    result.status = counted.optimal || (reaches_half && result.objective == 0) ? Status::optimal : Status::feasible;
    return result;
  }

  const Model& model_;
  const Hypergraph& graph_;
  WeightGrid grid_;
  const Options& options_;
  Stop stop_;
  Loads loads_;
  std::vector<bool> chosen_;
  std::vector<VertexId> local_;  // each vertex's id in its platform's own hypergraph
};

}  // namespace

Result solve_per_platform(const Model& model, const Options& options) {
  if (model.graph().has_floors()) {
    throw InputError("the per-platform algorithm cannot honour lower quotas; use auto, or remove them");
  }
  if (std::ranges::any_of(model.problem().quotas, &Quota::is_shared)) {
    throw InputError("the per-platform algorithm cannot honour shared quotas; use auto, or remove them");
  }
  return Turns(model, options).run();
}

}  // namespace fairset::matching
