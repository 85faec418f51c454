#include "core/src/methods/methods.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "core/src/floors/floors.hpp"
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

bool is_hitting_set(const Hypergraph& graph) {
  for (EdgeId edge : graph.edges()) {
    if (graph.capacity(edge) < std::ssize(graph.members(edge)) - 1) return false;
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
  if (graph.has_floors()) return floors::solve_with_floors(incumbent, graph.vertex_count() <= few_vertices);
  if (graph.is_nested()) {
    solve_exactly(incumbent);
    return "exact";
  }
  // Prices do well where the linear relaxation is nearly tight. With capacities of 1 it hardly ever is.
  const double capacity = typical_capacity(graph);
  const bool is_tangled = capacity <= 2 && graph.incidence_count() > quotas_per_pair * graph.vertex_count();
  const bool is_long_shot =
      is_strong(graph) || is_hitting_set(graph) || (is_tangled && graph.incidence_count() > many_incidences);
  if (!is_long_shot && graph.vertex_count() > few_vertices) {
    solve_by_prices(incumbent, capacity < 5 ? Pricing::while_closing : Pricing::unless_loose);
    if (incumbent.done()) return "prices";
  }
  if (graph.vertex_count() > few_vertices) floors::fill_choices(incumbent);
  search(incumbent);
  return "search";
}

/// Adapts a method that starts from greedy's answer, and returns the name of what it ran.
template <auto improve>
Method after_greedy(Incumbent& incumbent, const Laminarity& laminarity) {
  const std::optional<double> guarantee = start_greedily(incumbent, laminarity);
  Method method{improve(incumbent, laminarity), guarantee};
  if (incumbent.proven()) method.guarantee = 1;
  return method;
}

Method run_greedy(Incumbent& incumbent, const Laminarity& laminarity) {
  return {"greedy", start_greedily(incumbent, laminarity)};
}

std::string run_flow(Incumbent& incumbent, const Laminarity& laminarity) {
  if (laminarity.sides) return run_best_suited(incumbent, laminarity);
  throw InputError("the flow algorithm needs quotas that form two laminar families, and these overlap more; use auto");
}

std::string run_prices(Incumbent& incumbent, const Laminarity& /*laminarity*/) {
  solve_by_prices(incumbent, Pricing::to_the_end);
  return "prices";
}

std::string run_search(Incumbent& incumbent, const Laminarity& /*laminarity*/) {
  incumbent.graph().has_floors() ? floors::search_with_floors(incumbent) : search(incumbent);
  return "search";
}

std::string run_exact(Incumbent& incumbent, const Laminarity& /*laminarity*/) {
  solve_exactly(incumbent);
  return "exact";
}

struct Algorithm {
  std::string_view name;
  bool honours_floors;
  bool needs_flat_graph;
  Method (*run)(Incumbent&, const Laminarity&);
};

constexpr std::array algorithm_table{
    Algorithm{"auto", true, false, after_greedy<run_best_suited>},
    Algorithm{"greedy", false, false, run_greedy},
    Algorithm{"degree", false, false, run_degree},
    Algorithm{"flow", true, true, after_greedy<run_flow>},
    Algorithm{"prices", true, true, after_greedy<run_prices>},
    Algorithm{"search", true, true, after_greedy<run_search>},
    Algorithm{"exact", true, false, after_greedy<run_exact>},
};

const Algorithm& algorithm_named(const std::string& name) {
  for (const Algorithm& algorithm : algorithm_table) {
    if (algorithm.name == name) return algorithm;
  }
  const std::vector<std::string> names = engine_algorithms();
  throw InputError(fmt::format("there is no algorithm '{}'; use {} or {}", name,
                               fmt::join(names.begin(), names.end() - 1, ", "), names.back()));
}

}  // namespace

std::vector<std::string> engine_algorithms() {
  std::vector<std::string> names;
  names.reserve(algorithm_table.size());
  for (const Algorithm& algorithm : algorithm_table) names.emplace_back(algorithm.name);
  return names;
}

void check_algorithm(const std::string& name) { algorithm_named(name); }

void check_limits(const Options& options) {
  if (!(options.time_limit >= 0)) throw InputError("the time limit must be 0 or more seconds");
  if (!(options.gap >= 0 && options.gap <= 1)) throw InputError("the gap limit must be from 0 to 1");
}

bool needs_flat_graph(const std::string& name) { return algorithm_named(name).needs_flat_graph; }

Method run_algorithm(Incumbent& incumbent) {
  const Algorithm& algorithm = algorithm_named(incumbent.options().algorithm);
  if (!algorithm.honours_floors) refuse_floors(incumbent);
  const bool hurried = algorithm.name != "flow" && incumbent.stop().reached();
  return algorithm.run(incumbent, find_laminarity(incumbent.graph(), hurried));
}

}  // namespace fairset
