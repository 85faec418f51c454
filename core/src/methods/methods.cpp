#include "core/src/methods/methods.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/src/methods/exact.hpp"
#include "core/src/methods/flow.hpp"
#include "core/src/methods/greedy.hpp"
#include "core/src/model/laminar.hpp"
#include "core/src/prices/prices.hpp"
#include "core/src/search/search.hpp"
#include "fairset/error.hpp"

namespace fairset {
namespace {

/// Up to this size, an exact search is quicker than waiting for prices to settle.
constexpr std::size_t few_vertices = 300;
/// Past this size, a flow is found sooner if prices first settle most of its arcs.
constexpr std::size_t few_arcs = 50'000;
/// Past this size, even a brief trial of prices takes seconds.
constexpr std::size_t many_incidences = 1'000'000;
/// An allocation has at most about so many hyperedges at a vertex, and suits prices however small its quotas are.
constexpr std::size_t quotas_per_pair = 6;

bool is_strong(const Hypergraph& graph) {
  for (EdgeId edge : graph.edges()) {
    if (graph.capacity(edge) != 1) return false;
  }
  return true;
}

/// How many vertices the typical hyperedge takes, or leaves out if that is fewer. Where this is small, rounding loses
/// a little at each one, so even a relaxation that is nearly tight leaves much to a local search.
double typical_capacity(const Hypergraph& graph) {
  double total = 0;
  for (EdgeId edge : graph.edges()) {
    const auto size = static_cast<double>(graph.members(edge).size());
    total += size * std::min<double>(graph.capacity(edge), size - graph.capacity(edge));
  }
  return total / static_cast<double>(std::max<std::size_t>(graph.incidence_count(), 1));
}

void refuse_floors(const Incumbent& incumbent) {
  if (!incumbent.graph().has_floors()) return;
  throw InputError(fmt::format("the {} algorithm cannot honour lower quotas; use auto, or remove them",
                               incumbent.options().algorithm));
}

/// Every method starts from greedy's answer, and so inherits its guarantee where there are no floors.
std::optional<double> start_greedily(Incumbent& incumbent, const Laminarity& laminarity) {
  incumbent.offer(heaviest_first(incumbent.graph()));
  if (incumbent.graph().has_floors()) return std::nullopt;
  incumbent.offer_bound(incumbent.objective() * laminarity.delta);
  return 1.0 / laminarity.delta;
}

Method run_degree(Incumbent& incumbent, const Laminarity& laminarity) {
  const Hypergraph& graph = incumbent.graph();
  const std::vector<VertexId> solution = lowest_degree_first(graph);
  incumbent.offer(solution);
  for (VertexId vertex : graph.vertices()) {
    if (graph.weight(vertex) != graph.weight(VertexId(0))) return {"degree", std::nullopt};
  }
  // The answer is maximal, so 1/Δ holds as well as r/(4Δ); and r is at least the share of vertices taken.
  const auto incidences =
      static_cast<double>(std::max({graph.incidence_count(), graph.vertex_count(), std::size_t{1}}));
  incumbent.offer_bound(incumbent.objective() * laminarity.delta);
  return {"degree", std::max(1.0 / laminarity.delta, static_cast<double>(solution.size()) / (4 * incidences))};
}

std::string run_best_suited(Incumbent& incumbent, const Laminarity& laminarity) {
  const Hypergraph& graph = incumbent.graph();
  if (laminarity.sides) {
    graph.vertex_count() <= few_arcs ? solve_as_flow(incumbent, *laminarity.sides)
                                     : solve_by_prices(incumbent, Pricing::into_flow);
    return "flow";
  }
  if (graph.is_nested() || (graph.has_floors() && graph.vertex_count() <= few_vertices)) {
    solve_exactly(incumbent);
    return "exact";
  }
  // Prices do well where the linear relaxation is nearly tight. With capacities of 1 it hardly ever is.
  const double capacity = typical_capacity(graph);
  const bool is_tangled = capacity <= 2 && graph.incidence_count() > quotas_per_pair * graph.vertex_count();
  const bool is_long_shot = is_strong(graph) || (is_tangled && graph.incidence_count() > many_incidences);
  if (graph.has_floors() || (!is_long_shot && graph.vertex_count() > few_vertices)) {
    const Pricing patience = capacity < 5 ? Pricing::while_closing : Pricing::unless_loose;
    solve_by_prices(incumbent, graph.has_floors() ? Pricing::to_the_end : patience);
    if (incumbent.done() || graph.has_floors()) return "prices";
  }
  search(incumbent);
  return "search";
}

}  // namespace

void check_algorithm(const std::string& name) {
  for (const char* known : {"auto", "greedy", "degree", "flow", "prices", "search", "exact"}) {
    if (name == known) return;
  }
  throw InputError(
      fmt::format("there is no algorithm '{}'; use auto, greedy, degree, flow, prices, search or exact", name));
}

bool needs_flat_graph(const std::string& name) { return name == "flow" || name == "prices" || name == "search"; }

Method run_algorithm(Incumbent& incumbent) {
  const std::string& name = incumbent.options().algorithm;
  if (name == "greedy" || name == "degree" || name == "search") refuse_floors(incumbent);
  const Laminarity laminarity = find_laminarity(incumbent.graph(), name != "flow" && incumbent.stop().reached());
  if (name == "degree") return run_degree(incumbent, laminarity);
  if (name == "flow" && !laminarity.sides) {
    throw InputError(
        "the flow algorithm needs quotas that form two laminar families, and these overlap more; use auto");
  }

  Method method{name, start_greedily(incumbent, laminarity)};
  if (name == "greedy") return method;
  if (name == "auto" || name == "flow") method.name = run_best_suited(incumbent, laminarity);
  if (name == "exact") solve_exactly(incumbent);
  if (name == "prices") solve_by_prices(incumbent, Pricing::to_the_end);
  if (name == "search") search(incumbent);
  if (incumbent.proven()) method.guarantee = 1;
  return method;
}

}  // namespace fairset
