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

/// Takes the optimum of each small component that a short search solves.
template <class Problem>
Problem solve_small_components(Problem problem, Trail& trail, const Stop& stop) {
  Selection open(problem.vertex_count(), 1);
  Work patience = 100'000'000;
  for (const auto& vertices : components(problem)) {
    if (vertices.size() > 100 || patience < 0 || stop.reached()) break;
    const Problem part = induced(problem, vertices);
    constexpr Work effort = 1'000'000;
    Budget budget(effort, stop);
    Tree tree{budget, stop};
    const auto best = branch(part, 0, tree);
    if (!best || !budget.open()) {
      patience -= effort;
      continue;
    }
    for (VertexId vertex : listed(*best)) trail.take(vertices[vertex], part.weight(vertex));
    for (Vertex vertex : vertices) open[vertex] = 0;
  }
  const std::vector<VertexId> kept = listed(open);
  if (kept.size() == open.size()) return problem;
  return keep_only(problem, {kept.begin(), kept.end()}, trail);
}

/// About a sixth of the time limit. It moves in wide steps, so that it is the same when a reduction has used up a
/// little of the limit.
Work effort_for_structions(double time_limit) {
  return std::ldexp(125e6, std::ilogb(std::clamp(1.5 * time_limit, 0.01, 1000.0)));
}

class Search {
 public:
  /// A weight of 1 in the problems searched stands for `unit` of the incumbent's.
  Search(Incumbent& incumbent, double unit)
      : incumbent_(incumbent), stop_(incumbent.stop()), trail_(incumbent.graph().vertex_count()), unit_(unit) {}

  void run(const Hypergraph& whole) {
    if (auto graph = conflict_graph(whole, stop_)) return run(std::move(*graph));
    if (stop_.reached()) return;
    Hypergraph kernel = presolve(whole, trail_, stop_);
    if (auto graph = conflict_graph(kernel, stop_)) return run(std::move(*graph));
    finish(std::move(kernel));
  }

 private:
  void run(Graph graph) {
    if (graph.vertex_count() > 10'000) offer_quick_answer(graph, 1);
    graph = presolve(graph, trail_, stop_);
    Budget budget(100'000'000, stop_);
    while (graph.incidence_count() < 1'000'000 && remove_crown(graph, trail_, budget)) {
      graph = presolve(graph, trail_, stop_);
    }
    finish(shrink_further(std::move(graph)));
  }

  /// Structions make weights unequal and the graph denser, which only a good share of its vertices makes up for.
  Graph shrink_further(Graph graph) {
    const Work effort = effort_for_structions(incumbent_.options().time_limit);
    if (graph.vertex_count() > 1000 && !is_huge(graph)) {
      offer_quick_answer(graph, 12);
      incumbent_.offer_bound((trail_.offset() + greedy_bound(graph)) * unit_);
    }
    if (incumbent_.done() || effort < 4000 * static_cast<Work>(graph.vertex_count())) return graph;
    Trail trail = trail_;
    Budget budget(effort, stop_);
    Graph smaller = presolve(apply_structions(graph, trail, budget), trail, stop_);
    if (smaller.vertex_count() > 0.9 * graph.vertex_count()) return graph;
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
    const Outlet outlet{incumbent_, [&](const Selection& best) { incumbent_.offer(listed(trail_.lift(best))); },
                        [&](double bound) { incumbent_.offer_bound((trail_.offset() + bound) * unit_); }};
    if (kernel.vertex_count() > 0) return run_portfolio(kernel, outlet);
    outlet.offer({});
    outlet.offer_bound(0);
  }

  Incumbent& incumbent_;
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
  if (graph.incidence_count() <= 1'000'000) incumbent.offer_prices(searching::greedy_prices(graph));
  if (incumbent.done()) return;
  if (incumbent.integral()) return searching::Search(incumbent, 1).run(graph);

  // Weights are rounded up to whole units, so bounds hold, and exceed the truth by far less than the tolerance.
  const double total = searching::weight_of(graph, searching::Selection(graph.vertex_count(), 1));
  const double unit = std::ldexp(1.0, std::ilogb(total) - 50);
  const auto in_units = [&](double weight) { return std::max(1.0, std::ceil(weight / unit)); };
  searching::Search(incumbent, unit).run(extract(graph, {all_vertices(graph), all_edges(graph), {}, in_units}).graph);
}

}  // namespace fairset
