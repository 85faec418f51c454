#include "core/src/search/exact/relaxation.hpp"

#include <deque>

#include "core/src/prices/ascent.hpp"
#include "core/src/prices/finish.hpp"
#include "core/src/prices/rounding.hpp"
#include "core/src/search/exact/cover.hpp"

namespace fairset::searching {
namespace {

std::optional<Hypergraph> formulate(const Graph& graph, Budget& budget) { return cover_edges(graph, budget); }
std::optional<Hypergraph> formulate(const Hypergraph& graph, Budget&) { return graph; }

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
    const float doubt = 0.1 * std::exp(-std::abs(profit) / program.graph.weight(vertex) / 0.15);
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
      queue_.push_back({&component, 300'000 + 100 * static_cast<Work>(component.problem().incidence_count())});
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

  double promise() const override { return queue_.empty() ? 0.01 : queue_.front().promise; }

 private:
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
    const double count = incumbent.solution().size();
    const double gap = (incumbent.bound() - incumbent.objective()) / incumbent.objective() * count;
    const bool is_close = gap < std::min(2 + 0.15 * count, 21.0);
    if (is_close) {
      const Work pivot = 10'000 + 2 * program.graph.incidence_count() + 10 * program.graph.edge_count();
      finish_exactly(incumbent, entry.effort / pivot);
      work += entry.effort;
    }
    const bool is_tight = gap < 0.04 * count;
    if (is_tight) component.offer_guide(make_guide(program));
    if (program.sweeps > 200) entry.promise = is_close ? 1 : is_tight ? 0.3 : 0.05;
    component.offer(selected(program.graph.vertex_count(), incumbent.solution()));
    component.offer_bound(incumbent.bound());
    return work;
  }

  Work price_and_round(Program& program, Work effort, Component<Problem>& component) {
    const Hypergraph& graph = program.graph;
    const Work sweep = 100 + 10 * graph.vertex_count() + 3 * graph.incidence_count() + 3 * graph.edge_count();
    const Work useful = 200 + 4 * graph.vertex_count();
    const int sweeps = std::clamp<Work>(effort / sweep / 2, 1, std::min<Work>(useful, 20'000));
    program.sweeps = std::min(program.sweeps + sweeps, 1 << 30);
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
