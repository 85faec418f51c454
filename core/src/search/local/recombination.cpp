// A few good solutions agree on most vertices. Those on which they differ form a core that holds every mixture of
// them, and that is so much thinner than the whole that presolve removes most of it. A short search of what is left
// then does what a long one of the whole cannot.
#include "core/src/model/check.hpp"
#include "core/src/model/part.hpp"
#include "core/src/search/presolve/presolve.hpp"
#include "core/src/search/schedule.hpp"
#include "core/src/support/random.hpp"

namespace fairset::searching {
namespace {

struct RecombinationTuning {
  Work vertex_work = 10;           ///< of cutting a core, for each vertex of the problem
  Work presolve_work = 100;        ///< for each incidence of the core
  Work search_work = 10'000;       ///< granted for each vertex that presolve leaves
  double unguided_promise = 0.15;  ///< where the relaxation is loose, parents have too little in common
  double following_share = 0.6;    ///< of the children that follow the relaxation, if there is one
  std::size_t recent_parents = 3;  ///< with which a child is blended; a follower takes fewer
  double hardest_core = 0.1;       ///< the share of all vertices that presolve may leave
  double least_tolerance = 0.01;   ///< of the distance to the relaxation at which a vertex joins the core
  double tolerance_range = 30;     ///< the most, over the least
};
constexpr RecombinationTuning recombination_tuning;

struct Offspring {
  Selection selection;
  std::size_t kernel_size = 0;  ///< what presolve left of the core
  Work work = 0;
};

/// What is left to choose in the core once `taken` is taken. Vertices that cannot be chosen leave the core.
Graph cut_core(const Graph& graph, const Selection& taken, Selection& core) {
  for (Vertex vertex : listed(taken)) {
    for (Vertex other : graph.neighbors(vertex)) core[other] = 0;
  }
  const std::vector<VertexId> open = listed(core);
  return induced(graph, std::vector<Vertex>(open.begin(), open.end()));
}

Hypergraph cut_core(const Hypergraph& graph, const Selection& taken, Selection& core) {
  const std::vector<int> loads = count_loads(graph, listed(taken));
  return extract(graph, {listed(core), all_edges(graph), loads}).graph;
}

/// A good solution among those that differ from a feasible `base` only in the vertices of the core.
template <class Problem>
Offspring breed(const Problem& problem, Selection base, Selection core, std::uint64_t seed, const Stop& stop) {
  for (Vertex vertex : listed(core)) base[vertex] = 0;
  const Problem part = cut_core(problem, base, core);
  Trail trail(part.vertex_count());
  const Problem kernel = presolve(part, trail, stop);
  Work work = recombination_tuning.vertex_work * problem.vertex_count() + 2 * problem.incidence_count() +
              recombination_tuning.presolve_work * part.incidence_count();

  Elite<Problem> elite(kernel);
  if (kernel.vertex_count() > 0) {
    Schedule schedule = plan_briefly(elite, seed, stop);
    const Work effort = work + recombination_tuning.search_work * kernel.vertex_count();
    while (work < effort && !stop.reached()) work += schedule.take_turn();
  }
  const std::vector<VertexId> open = listed(core);
  for (VertexId vertex : listed(trail.lift(elite.selection()))) base[open[vertex]] = 1;
  return {std::move(base), kernel.vertex_count(), work};
}

template <class Problem>
class Recombination final : public Heuristic {
 public:
  Recombination(Elite<Problem>& elite, std::uint64_t seed, const Stop& stop)
      : elite_(elite), random_(seed), stop_(stop) {}

  bool is_ready() const override { return is_guided_ || elite_.parents_seen() > seen_; }

  double promise() const override { return is_guided_ ? 1 : tuning.unguided_promise; }

  Work run(Work) override {
    const std::vector<float> guide = elite_.guide();
    is_guided_ = !guide.empty();
    const bool follows = is_guided_ && (elite_.parents_seen() == seen_ || random_.fraction() < tuning.following_share);
    const Offspring child = follows ? follow(guide) : mix_parents();
    elite_.offer_parent(child.selection);
    seen_ = elite_.parents_seen();
    // The child is often worse as a whole, and better in places that only a search tells apart.
    const Selection best = elite_.selection();
    const Offspring blend = search(best, elite_.disputed(best, tuning.recent_parents));
    elite_.offer(blend.selection);
    return child.work + blend.work;
  }

 private:
  static constexpr RecombinationTuning tuning{};

  Offspring search(const Selection& base, Selection core) {
    return breed(elite_.problem(), base, std::move(core), random_.bits(), stop_);
  }

  /// More parents offer more, until the core is too hard for a short search.
  Offspring mix_parents() {
    const Problem& problem = elite_.problem();
    const Selection best = elite_.selection();
    Offspring child = search(best, elite_.disputed(best, parents_));
    const bool too_hard = weight_of(problem, child.selection) < weight_of(problem, best) ||
                          child.kernel_size > tuning.hardest_core * problem.vertex_count();
    parents_ = std::clamp<std::size_t>(too_hard ? parents_ - 1 : parents_ + 1, 1, most_parents);
    return child;
  }

  /// Searches where the relaxation disagrees with the best solution. This finds rigid arrangements, which annealing
  /// passes over for looser ones that are nearly as good.
  Offspring follow(const std::vector<float>& guide) {
    const Selection best = elite_.selection();
    Selection core = elite_.disputed(best, random_.below(tuning.recent_parents));
    const double tolerance = tuning.least_tolerance * std::pow(tuning.tolerance_range, random_.fraction());
    for (Vertex vertex = 0; vertex < core.size(); ++vertex) {
      core[vertex] |= std::abs(guide[vertex] - best[vertex]) > tolerance * 2 * random_.fraction();
    }
    return search(best, std::move(core));
  }

  Elite<Problem>& elite_;
  Random random_;
  const Stop& stop_;
  bool is_guided_ = false;
  std::size_t seen_ = 0;
  std::size_t parents_ = 2;  // beside the best solution
};

}  // namespace

std::unique_ptr<Heuristic> make_recombination(Elite<Graph>& elite, std::uint64_t seed, const Stop& stop) {
  return std::make_unique<Recombination<Graph>>(elite, seed, stop);
}

std::unique_ptr<Heuristic> make_recombination(Elite<Hypergraph>& elite, std::uint64_t seed, const Stop& stop) {
  return std::make_unique<Recombination<Hypergraph>>(elite, seed, stop);
}

}  // namespace fairset::searching
