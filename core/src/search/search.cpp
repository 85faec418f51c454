#include "core/src/search/search.hpp"

#include "core/src/model/part.hpp"
#include "core/src/search/exact/bipartite.hpp"
#include "core/src/search/exact/branch.hpp"
#include "core/src/search/exact/cover.hpp"
#include "core/src/search/local/heuristic.hpp"
#include "core/src/search/local/walk.hpp"
#include "core/src/search/portfolio.hpp"
#include "core/src/search/presolve/presolve.hpp"

namespace fairset::searching {
namespace {

struct SearchTuning {
  std::size_t largest_small = 100;       ///< vertices in a component that is tried at once
  Work small_effort = 1'000'000;         ///< for each of them
  Work small_patience = 100'000'000;     ///< for all that this does not solve
  std::size_t most_unanswered = 10'000;  ///< a graph of more vertices gets an answer before presolve
  Work crown_effort = 100'000'000;
  std::size_t most_crown_incidences = 1'000'000;
  std::size_t most_unanswered_kernel = 1000;       ///< a kernel of more vertices gets an answer before structions
  int kernel_sweeps = 12;                          ///< for that answer
  double struction_effort = 125e6;                 ///< for each second of the time limit
  Work least_struction_effort = 4000;              ///< for each vertex, or they are not begun
  double most_left_by_structions = 0.9;            ///< of the vertices, or they are taken back
  std::size_t most_priced_incidences = 1'000'000;  ///< for greedy prices on the instance as given
  int unit_bits = 50;  ///< weights on no grid are counted in units that make their sum about this many bits
};
constexpr SearchTuning search_tuning;

/// Takes the optimum of each small component that a short search solves.
template <class Problem>
Problem solve_small_components(Problem problem, Trail& trail, const Stop& stop) {
  Selection open(problem.vertex_count(), 1);
  Work patience = search_tuning.small_patience;
  for (const auto& vertices : components(problem)) {
    if (vertices.size() > search_tuning.largest_small || patience < 0 || stop.reached()) break;
    const Problem part = induced(problem, vertices);
    Budget budget(search_tuning.small_effort, stop);
    Tree tree{budget, stop};
    const auto best = branch(part, 0, tree);
    if (!best || !budget.open()) {
      patience -= search_tuning.small_effort;
      continue;
    }
    for (VertexId vertex : listed(*best)) trail.take(vertices[vertex], part.weight(vertex));
    for (Vertex vertex : vertices) open[vertex] = 0;
  }
  const std::vector<VertexId> kept = listed(open);
  if (kept.size() == open.size()) return problem;
  return keep_only(problem, {kept.begin(), kept.end()}, trail);
}

class Search {
 public:
  /// A weight of 1 in the problems searched stands for `unit` of the incumbent's.
  Search(Incumbent& incumbent, const Hypergraph& whole, double unit)
      : incumbent_(incumbent),
        whole_(whole),
        stop_(incumbent.stop()),
        trail_(incumbent.graph().vertex_count()),
        unit_(unit) {}

  void run() {
    if (auto graph = conflict_graph(whole_, stop_)) return run(std::move(*graph));
    if (stop_.reached()) return;
    Hypergraph kernel = presolve(whole_, trail_, stop_);
    if (auto graph = conflict_graph(kernel, stop_)) return run(std::move(*graph));
    finish(std::move(kernel));
  }

 private:
  void run(Graph graph) {
    if (graph.vertex_count() > search_tuning.most_unanswered) offer_quick_answer(graph, 1);
    graph = presolve(graph, trail_, stop_);
    Budget budget(search_tuning.crown_effort, stop_);
    while (graph.incidence_count() < search_tuning.most_crown_incidences && remove_crown(graph, trail_, budget)) {
      graph = presolve(graph, trail_, stop_);
    }
    finish(shrink_further(std::move(graph)));
  }

  /// Structions make weights unequal and the graph denser, which only a good share of its vertices makes up for.
  Graph shrink_further(Graph graph) {
    const Work effort = search_tuning.struction_effort * rough_seconds(incumbent_.options());
    if (graph.vertex_count() > search_tuning.most_unanswered_kernel && !is_huge(graph)) {
      offer_quick_answer(graph, search_tuning.kernel_sweeps);
      incumbent_.offer_bound((trail_.offset() + greedy_bound(graph)) * unit_);
    }
    if (incumbent_.done() || effort < search_tuning.least_struction_effort * static_cast<Work>(graph.vertex_count()))
      return graph;
    Trail trail = trail_;
    Budget budget(effort, stop_);
    Graph smaller = presolve(apply_structions(graph, trail, budget), trail, stop_);
    if (smaller.vertex_count() > search_tuning.most_left_by_structions * graph.vertex_count()) return graph;
    trail_ = std::move(trail);
    return smaller;
  }

  /// In case the search is stopped during presolve.
  void offer_quick_answer(const Graph& graph, int sweeps) {
    Random random(incumbent_.options().seed);
    const auto walk = make_chain_walk(graph);
    do {
      walk->sweep(0, random);
    } while (--sweeps > 0 && !stop_.reached());
    incumbent_.offer(listed(trail_.lift(walk->selection())));
  }

  template <class Problem>
  void finish(Problem kernel) {
    if (stop_.reached()) return;
    kernel = solve_small_components(std::move(kernel), trail_, stop_);
    const Outlet outlet{incumbent_, whole_, unit_,
                        [&](const Selection& best) { incumbent_.offer(listed(trail_.lift(best))); },
                        [&](double bound) { incumbent_.offer_bound((trail_.offset() + bound) * unit_); }};
    if (kernel.vertex_count() > 0) return run_portfolio(kernel, outlet);
    outlet.offer({});
    outlet.offer_bound(0);
  }

  Incumbent& incumbent_;
  const Hypergraph& whole_;
  const Stop& stop_;
  Trail trail_;
  double unit_;
};

}  // namespace
}  // namespace fairset::searching

namespace fairset {

void search(Incumbent& incumbent) {
  if (incumbent.done()) return;
  const Hypergraph& graph = incumbent.graph();
  // The search's own bounds are tighter, but they come late, and a certificate cannot hold them.
  if (graph.incidence_count() <= searching::search_tuning.most_priced_incidences)
    incumbent.offer_prices(searching::greedy_prices(graph));
  if (incumbent.done()) return;
  if (incumbent.integral()) return searching::Search(incumbent, graph, 1).run();

  // Weights are rounded up to whole units, so bounds hold, and exceed the truth by far less than the tolerance.
  const double total = searching::weight_of_all(graph);
  const double unit = std::ldexp(1.0, std::ilogb(total) - searching::search_tuning.unit_bits);
  const auto in_units = [&](double weight) { return std::max(1.0, std::ceil(weight / unit)); };
  searching::Search(incumbent, extract(graph, {all_vertices(graph), all_edges(graph), {}, in_units}).graph, unit).run();
}

}  // namespace fairset
