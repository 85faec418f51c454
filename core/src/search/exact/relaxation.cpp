#include "core/src/search/exact/relaxation.hpp"

#include <deque>

#include "core/src/prices/ascent.hpp"
#include "core/src/prices/finish.hpp"
#include "core/src/prices/rounding.hpp"
#include "core/src/search/exact/cover.hpp"

namespace fairset::searching {
namespace {

struct RelaxationTuning {
  Work first_effort = 300'000;  ///< of the first visit to a component; each next one has twice as much
  Work effort_per_incidence = 100;
  Work least_sweeps = 200;     ///< before prices are taken to have settled
  Work sweeps_per_vertex = 4;  ///< that may be of use beyond those, in one visit
  Work most_sweeps = 20'000;
  double close_gap = 2;       ///< in vertices of the solution; below it, branch and cut is tried
  double close_share = 0.15;  ///< of the solution, or of what it leaves out if that is less, which adds to that
  double widest_close_gap = 21;
  double tight_share = 0.04;  ///< of the same; below that gap, the relaxation guides recombination
  double tight_promise = 0.3;
  double loose_promise = 0.05;
  double finished_promise = 0.01;
  double most_doubt = 0.1;    ///< by which a guide is drawn from 0 and 1
  double doubt_decay = 0.15;  ///< the profit for weight that divides the doubt by e
  Work sweep_work = 100;
  Work pivot_work = 10'000;
  Work row_work = 10;   ///< for each vertex in a sweep, or hyperedge in a pivot
  Work entry_work = 3;  ///< for each incidence and hyperedge in a sweep
};
constexpr RelaxationTuning relaxation_tuning;

struct Program {
  Program(Hypergraph hypergraph, const Options& options, const Stop& stop)
      : graph(std::move(hypergraph)), incumbent(graph, options, stop), ascent(incumbent) {}

  Hypergraph graph;
  Incumbent incumbent;
  Ascent ascent;
  int sweeps = 0;
};

/// The relaxation's values, drawn a little away from 0 and 1 where the prices only just hold them there.
std::vector<float> make_guide(const Program& program) {
  const Lagrangian& lagrangian = program.ascent.lagrangian();
  std::vector<float> values = lagrangian.values();
  for (VertexId vertex : program.graph.vertices()) {
    double profit = program.graph.weight(vertex);
    for (EdgeId edge : program.graph.edges_of(vertex)) profit -= lagrangian.prices()[edge];
    const float doubt = relaxation_tuning.most_doubt *
                        std::exp(-std::abs(profit) / program.graph.weight(vertex) / relaxation_tuning.doubt_decay);
    values[vertex] = std::clamp(values[vertex], doubt, 1 - doubt);
  }
  return values;
}

/// Visits the components in turn, each time with more effort. A visit cannot be paused, so work is saved up for it.
template <class Problem>
class Relaxation final : public Heuristic {
 public:
  Relaxation(std::span<Component<Problem>> components, std::uint64_t seed, const Stop& stop) : stop_(stop) {
    options_.seed = seed;
    for (auto& component : components) {
      const Work size = component.problem().incidence_count();
      queue_.push_back({&component, tuning.first_effort + tuning.effort_per_incidence * size});
    }
  }

  Work run(Work work) override {
    savings_ += work;
    while (!queue_.empty() && savings_ >= queue_.front().effort && !stop_.reached()) {
      Entry entry = std::move(queue_.front());
      queue_.pop_front();
      if (!entry.component->is_proven()) savings_ -= visit(entry);
      if (entry.component->is_proven()) continue;
      entry.effort *= 2;
      queue_.push_back(std::move(entry));
    }
    return work;
  }

  double promise() const override { return queue_.empty() ? tuning.finished_promise : queue_.front().promise; }

 private:
  static constexpr RelaxationTuning tuning{};

  struct Entry {
    Component<Problem>* component;
    Work effort;
    double promise = 1;
    std::unique_ptr<Program> program = nullptr;
  };

  Work visit(Entry& entry) {
    Component<Problem>& component = *entry.component;
    if (!entry.program) {
      Budget budget(entry.effort, stop_);
      auto graph = formulate(component.problem(), budget);
      if (!graph) return entry.effort;
      entry.program = std::make_unique<Program>(std::move(*graph), options_, stop_);
    }
    Program& program = *entry.program;
    Incumbent& incumbent = program.incumbent;
    incumbent.offer(listed(component.selection()));
    Work work = price_and_round(program, entry.effort, component);

    // The gap, counted in vertices of the solution, tells how deep a search must go.
    const double chosen = incumbent.solution().size();
    const double gap = (incumbent.bound() - incumbent.objective()) / incumbent.objective() * chosen;
    const double count = std::min(chosen, program.graph.vertex_count() - chosen);
    const bool is_close = gap < std::min(tuning.close_gap + tuning.close_share * count, tuning.widest_close_gap);
    if (is_close) {
      const Work pivot =
          tuning.pivot_work + 2 * program.graph.incidence_count() + tuning.row_work * program.graph.edge_count();
      finish_exactly(incumbent, entry.effort / pivot);
      work += entry.effort;
    }
    const bool is_tight = gap < tuning.tight_share * count;
    if (is_tight) component.offer_guide(make_guide(program));
    if (program.sweeps > tuning.least_sweeps)
      entry.promise = is_close ? 1 : is_tight ? tuning.tight_promise : tuning.loose_promise;
    component.offer(selected(program.graph.vertex_count(), incumbent.solution()));
    component.offer_bound(incumbent.bound());
    return work;
  }

  Work price_and_round(Program& program, Work effort, Component<Problem>& component) {
    const Hypergraph& graph = program.graph;
    const Work sweep = tuning.sweep_work + tuning.row_work * graph.vertex_count() +
                       tuning.entry_work * (graph.incidence_count() + graph.edge_count());
    const Work useful = tuning.least_sweeps + tuning.sweeps_per_vertex * graph.vertex_count();
    const int sweeps = std::clamp<Work>(effort / sweep / 2, 1, std::min<Work>(useful, tuning.most_sweeps));
    program.sweeps = std::min(program.sweeps + sweeps, std::numeric_limits<int>::max() / 2);
    program.ascent.run_to(program.sweeps);
    if (program.incumbent.done()) return sweeps * sweep;
    const auto rounded = round_gradually(graph, program.ascent.lagrangian(), sweeps, ++options_.seed, stop_);
    component.offer(selected(graph.vertex_count(), rounded));
    program.incumbent.offer(listed(component.selection()));
    return 2 * sweeps * sweep;
  }

  const Stop& stop_;
  Options options_;
  std::deque<Entry> queue_;
  Work savings_ = 0;
};

}  // namespace

std::unique_ptr<Heuristic> make_relaxation(std::span<Component<Graph>> components, std::uint64_t seed,
                                           const Stop& stop) {
  return std::make_unique<Relaxation<Graph>>(components, seed, stop);
}

std::unique_ptr<Heuristic> make_relaxation(std::span<Component<Hypergraph>> components, std::uint64_t seed,
                                           const Stop& stop) {
  return std::make_unique<Relaxation<Hypergraph>>(components, seed, stop);
}

}  // namespace fairset::searching
