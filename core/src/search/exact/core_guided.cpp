#include <deque>

#include "core/src/search/exact/clauses.hpp"
#include "core/src/search/exact/cores.hpp"
#include "core/src/search/exact/proofs.hpp"

namespace fairset::searching {
namespace {

struct CoreGuidedTuning {
  std::size_t most_incidences = 300'000;  ///< of a component
  std::int64_t most_clauses = 1'000'000;
  Work opening_work = 100'000;        ///< to begin a search
  Work work_per_incidence = 300;      ///< adds to that
  Work work_per_vertex = 5;           ///< to exchange results after a turn
  Work first_turn = 50'000'000;       ///< before a component is judged, and gives way to the next
  Work window = 4;                    ///< progress is measured since the work was so many times less
  double full_promise_windows = 0.7;  ///< a gap that so many windows would close deserves the full share
  double least_promise = 0.005;
};

template <class Problem>
class CoreGuided final : public Heuristic {
 public:
  CoreGuided(std::span<Component<Problem>> components, std::uint64_t seed, const Stop& stop)
      : seed_(seed), stop_(stop) {
    for (auto& component : components) {
      if (component.problem().incidence_count() <= tuning.most_incidences) queue_.push_back({&component});
    }
  }

  Work run(Work work) override {
    while (!queue_.empty() && queue_.front().component->is_proven()) queue_.pop_front();
    if (queue_.empty()) return work;
    Entry& entry = queue_.front();
    const Work done = entry.search ? advance(entry, work) : begin(entry);
    if (!entry.search) {
      queue_.pop_front();
    } else if ((entry.turn_left -= done) <= 0) {
      entry.turn_left = entry.spent;
      queue_.push_back(std::move(entry));
      queue_.pop_front();
    }
    return done;
  }

  bool is_ready() const override { return !queue_.empty(); }
  double promise() const override { return queue_.empty() ? 1 : queue_.front().promise; }

 private:
  static constexpr CoreGuidedTuning tuning{};

  struct Entry {
    Component<Problem>* component;
    std::unique_ptr<CoreSearch> search = nullptr;
    Work turn_left = tuning.first_turn;
    Work spent = 0;
    double promise = 1;
    std::deque<std::pair<Work, double>> history = {};  // the bound after so much work
  };

  Work begin(Entry& entry) {
    const Work work = tuning.opening_work + tuning.work_per_incidence * entry.component->problem().incidence_count();
    Budget budget(work, stop_);
    auto graph = formulate(entry.component->problem(), budget);
    if (graph && clause_count(*graph) <= tuning.most_clauses) {
      entry.search = std::make_unique<CoreSearch>(std::move(*graph), seed_, stop_);
    }
    return work;
  }

  Work advance(Entry& entry, Work work) {
    Component<Problem>& component = *entry.component;
    CoreSearch& search = *entry.search;
    const Work done =
        search.run(work, component.weight()) + tuning.work_per_vertex * component.problem().vertex_count();
    if (const auto solution = search.take_solution()) component.offer(*solution);
    component.offer_bound(search.bound());
    entry.spent += done;
    judge(entry);
    return done;
  }

  /// Each core is harder than the last, so the gap tends to close by the same amount each time the work doubles.
  void judge(Entry& entry) {
    const double bound = entry.search->bound();
    auto& history = entry.history;
    history.emplace_back(entry.spent, bound);
    while (history.size() > 1 && history[1].first <= entry.spent / tuning.window) history.pop_front();
    const Problem& problem = entry.component->problem();
    const double vertex = weight_of_all(problem) / problem.vertex_count();
    const double gap = bound - entry.component->weight();
    const double progress = history.front().second - bound + vertex;
    const double nearness = tuning.full_promise_windows * progress / std::max(gap, 1.0);
    entry.promise = entry.spent < tuning.first_turn ? 1 : std::clamp(nearness * nearness, tuning.least_promise, 1.0);
  }

  std::uint64_t seed_;
  const Stop& stop_;
  std::deque<Entry> queue_;
};

}  // namespace

std::unique_ptr<Heuristic> make_core_guided(std::span<Component<Graph>> components, std::uint64_t seed,
                                            const Stop& stop) {
  return std::make_unique<CoreGuided<Graph>>(components, seed, stop);
}

std::unique_ptr<Heuristic> make_core_guided(std::span<Component<Hypergraph>> components, std::uint64_t seed,
                                            const Stop& stop) {
  return std::make_unique<CoreGuided<Hypergraph>>(components, seed, stop);
}

}  // namespace fairset::searching
