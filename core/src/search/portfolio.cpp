#include "core/src/search/portfolio.hpp"

#include "core/src/search/exact/bipartite.hpp"
#include "core/src/search/exact/branch.hpp"
#include "core/src/search/exact/cover.hpp"
#include "core/src/search/exact/relaxation.hpp"
#include "core/src/search/schedule.hpp"
#include "core/src/support/parallel.hpp"
#include "core/src/support/random.hpp"

namespace fairset::searching {
namespace {

/// The first thread: it owns the bounds, and passes results on. Its exact searches are recursive, so the other methods
/// take their turns from within them.
template <class Problem>
class Leader {
 public:
  Leader(Elite<Problem>& elite, Schedule schedule, const Outlet& outlet, bool repeatable)
      : elite_(elite),
        outlet_(outlet),
        stop_(outlet.incumbent.stop()),
        repeatable_(repeatable),
        size_(elite.problem().vertex_count() + elite.problem().incidence_count()),
        schedule_(std::move(schedule)) {}

  void run() {
    for (auto& vertices : components(elite_.problem())) {
      if (stop_.reached()) return;
      auto& component = components_.emplace_back(elite_, std::move(vertices));
      component.offer_bound(greedy_bound(component.problem()));
      if constexpr (std::is_same_v<Problem, Graph>) {
        if (const auto cliques = partition_into_cliques(component.problem())) {
          component.offer_bound(cliques->size() * component.problem().weight(0));
        }
      }
    }
    schedule_.add(0.5, make_relaxation(std::span(components_), outlet_.incumbent.options().seed, stop_));
    publish();
    yield(std::min<Work>(1000 * size_, 100'000'000));
    for (auto& component : components_) prove(component);
    while (!is_done()) yield(1'000'000);
    publish();
  }

 private:
  double bound() const {
    double total = 0;
    for (const auto& component : components_) total += component.bound();
    return total;
  }

  /// Once the clock has had a say, only the clock may end a repeatable search.
  bool is_done() const {
    if (repeatable_ && schedule_.is_final()) return stop_.reached();
    return outlet_.incumbent.done() || elite_.weight() >= bound();
  }

  void publish() {
    if (const double weight = elite_.weight(); weight > published_) {
      published_ = weight;
      outlet_.offer(elite_.selection());
      const Hypergraph& whole = outlet_.incumbent.graph();
      quiet_ = 100 * (whole.vertex_count() + whole.incidence_count());
    }
    outlet_.offer_bound(bound());
  }

  /// Lets the scheduled methods do this much work.
  void yield(Work work) {
    for (owed_ += work; (owed_ > 0 || schedule_.is_final()) && !is_done();) {
      const Work done = schedule_.take_turn();
      owed_ -= done;
      if ((quiet_ -= done) <= 0) publish();
    }
  }

  void prove(Component<Problem>& component) {
    if constexpr (std::is_same_v<Problem, Graph>) {
      if (const auto side = find_side(component.problem())) return prove_by_flow(component, *side);
    }
    if (!can_branch(component.problem())) return;
    while (!component.is_proven() && !is_done()) prove_by_branching(component);
  }

  void prove_by_flow(Component<Graph>& component, const Selection& side) {
    Budget budget(10'000'000, [&](Work done) {
      if (!is_huge(elite_.problem())) yield(done / 4);
      return !is_done();
    });
    const auto best = solve_bipartite(component.problem(), side, budget);
    if (!best) return;
    component.offer(*best);
    component.offer_bound(component.weight());
  }

  /// Gives up when a better solution turns up, since a fresh search prunes more.
  void prove_by_branching(Component<Problem>& component) {
    const double floor = component.weight();
    Work spent = 0;
    Tree* running = nullptr;
    Budget budget(500'000, [&](Work done) {
      spent += done;
      // The longer the proof looks against the search so far, the more of the time goes to the other methods.
      const double length =
          spent / std::max(running->explored, 1e-12) / std::max<Work>(schedule_.total(), 2'000'000'000);
      yield(spent < 10'000'000 ? done : done * std::clamp(length, 1.0, 30.0));
      return !is_done() && component.weight() == floor && floor < component.bound();
    });
    Tree tree{budget, stop_};
    running = &tree;
    if (const auto better = branch(component.problem(), floor, tree)) component.offer(*better);
    if (budget.open()) component.offer_bound(component.weight());
  }

  Elite<Problem>& elite_;
  const Outlet& outlet_;
  const Stop& stop_;
  bool repeatable_;
  Work size_;
  std::vector<Component<Problem>> components_;
  Schedule schedule_;
  double published_ = 0;
  Work owed_ = 0;
  Work quiet_ = 0;  // work until the next publication, which costs a pass over the whole instance
};

struct SetOnExit {
  std::atomic<bool>& flag;
  ~SetOnExit() { flag = true; }
};

/// In a repeatable search the other threads have an elite of their own, which counts only if the clock ends the search.
template <class Problem>
void run(const Problem& kernel, const Outlet& outlet) {
  const Options& options = outlet.incumbent.options();
  const Stop& stop = outlet.incumbent.stop();
  const unsigned useful = kernel.vertex_count() < 64 ? 1 : is_huge(kernel) ? 4 : 64;
  const unsigned threads = std::min(thread_count(options), useful);
  const bool repeatable = options.repeatable || threads == 1;
  Elite<Problem> elite(kernel);
  Elite<Problem> spare(kernel);
  std::atomic<bool> over = false;
  run_in_parallel(threads, [&](unsigned thread) {
    const SetOnExit ending{over};
    const std::uint64_t seed = mix(mix(options.seed) + thread);
    if (thread == 0) return Leader(elite, plan(elite, seed, stop), outlet, repeatable).run();
    Schedule schedule = plan(repeatable ? spare : elite, seed, stop);
    while (!over && !stop.reached()) schedule.take_turn();
  });
  if (repeatable && stop.reached()) elite.offer(spare.selection());
  if (threads > 1) outlet.offer(elite.selection());
}

}  // namespace

void run_portfolio(const Graph& kernel, const Outlet& outlet) { run(kernel, outlet); }
void run_portfolio(const Hypergraph& kernel, const Outlet& outlet) { run(kernel, outlet); }

}  // namespace fairset::searching
