#include "core/src/search/portfolio.hpp"

#include "core/src/search/exact/bipartite.hpp"
#include "core/src/search/exact/branch.hpp"
#include "core/src/search/exact/cover.hpp"
#include "core/src/search/exact/proofs.hpp"
#include "core/src/search/exact/relaxation.hpp"
#include "core/src/search/schedule.hpp"
#include "core/src/support/parallel.hpp"
#include "core/src/support/random.hpp"

namespace fairset::searching {
namespace {

struct PortfolioTuning {
  /// Shares of the first thread, beside those of the local searches, while a method is at its most promising.
  double relaxation_share = 0.5;
  double core_guided_share = 10;
  double tight_question_share = 20;
  double helped_boost = 4;  ///< of these shares, if other threads look for solutions

  Work opening_work = 1000;  ///< for each vertex and incidence, before the first branching
  Work most_opening_work = 100'000'000;
  Work quiet_work = 100;  ///< for each vertex and incidence, between two publications
  Work flow_slice = 10'000'000;
  double flow_yield = 0.25;  ///< the work of the other methods for each step of a flow

  Work branch_slice = 500'000;
  /// The horizon is the length of a proof that gets half of the time. It starts here and grows with the work done, up
  /// to some time limits.
  double first_horizon = 2e10;
  double horizon_growth = 4;
  double limits_in_horizon = 2;
  double trial_share = 0.005;  ///< of the horizon, before the estimate of a proof's length is believed
  double least_yield = 0.1;    ///< the work of the other methods for each step of a short proof
  double most_yield = 30;      ///< and of a hopeless one

  std::size_t least_shared = 64;  ///< a kernel of fewer vertices gets one thread
  unsigned most_threads = 64;
  unsigned most_huge_threads = 4;  ///< which then wait for memory
};
constexpr PortfolioTuning portfolio_tuning;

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
        boost_(repeatable ? 1 : tuning.helped_boost),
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
    const std::uint64_t seed = outlet_.incumbent.options().seed;
    schedule_.add(tuning.relaxation_share, make_relaxation(std::span(components_), seed, stop_));
    schedule_.add(boost_ * tuning.core_guided_share, make_core_guided(std::span(components_), seed, stop_));
    schedule_.add(boost_ * tuning.tight_question_share,
                  make_tight_question(outlet_.incumbent, outlet_.whole, outlet_.unit));
    publish();
    yield(std::min(tuning.opening_work * size_, tuning.most_opening_work));
    for (auto& component : components_) prove(component);
    while (!is_done()) yield(usual_slice);
    publish();
  }

 private:
  static constexpr PortfolioTuning tuning{};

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
      quiet_ = tuning.quiet_work * (whole.vertex_count() + whole.incidence_count());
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
    if (!can_branch(component.problem(), component.weight())) return;
    while (!component.is_proven() && !is_done()) prove_by_branching(component);
  }

  void prove_by_flow(Component<Graph>& component, const Selection& side) {
    Budget budget(tuning.flow_slice, [&](Work done) {
      if (!is_huge(elite_.problem())) yield(done * tuning.flow_yield);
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
    Budget budget(tuning.branch_slice, [&](Work done) {
      spent += done;
      branched_ += done;
      yield(done * yield_for(spent, running->explored));
      return !is_done() && component.weight() == floor && floor < component.bound();
    });
    Tree tree{budget, stop_};
    running = &tree;
    if (const auto better = branch(component.problem(), floor, tree)) component.offer(*better);
    if (budget.open()) component.offer_bound(component.weight());
  }

  /// The longer a proof looks, the more of the time goes to the other methods.
  double yield_for(Work spent, double explored) const {
    const double horizon =
        std::min(tuning.first_horizon + tuning.horizon_growth * (schedule_.total() + branched_),
                 tuning.limits_in_horizon * rough_seconds(outlet_.incumbent.options()) * work_per_second);
    const double most = branched_ < tuning.trial_share * horizon ? 1 : tuning.most_yield;
    const double length = explored > 0 ? spent / explored / horizon : most;
    return std::clamp(length * length / boost_, tuning.least_yield, most);
  }

  Elite<Problem>& elite_;
  const Outlet& outlet_;
  const Stop& stop_;
  bool repeatable_;
  double boost_;
  Work size_;
  std::vector<Component<Problem>> components_;
  Schedule schedule_;
  double published_ = 0;
  Work branched_ = 0;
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
  const unsigned useful = is_huge(kernel) ? portfolio_tuning.most_huge_threads : portfolio_tuning.most_threads;
  const unsigned threads =
      kernel.vertex_count() < portfolio_tuning.least_shared ? 1 : std::min(thread_count(options), useful);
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

double rough_seconds(const Options& options) {
  constexpr double fewest = 0.01;
  constexpr double most = 1000;
  constexpr double stretch = 1.5;  // so that a round limit is not at a step
  return std::ldexp(1.0, std::ilogb(std::clamp(stretch * options.time_limit, fewest, most)));
}

void run_portfolio(const Graph& kernel, const Outlet& outlet) { run(kernel, outlet); }
void run_portfolio(const Hypergraph& kernel, const Outlet& outlet) { run(kernel, outlet); }

}  // namespace fairset::searching
