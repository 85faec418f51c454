#pragma once

#include <atomic>
#include <cmath>
#include <functional>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "core/src/support/stop.hpp"
#include "fairset/solve.hpp"

namespace fairset {

/// The best solution and the best bound that any method has found for one hypergraph. Threads may share it.
class Incumbent {
 public:
  /// Takes the gap limit and the progress callback from `options`. The bound starts as the sum of positive weights.
  Incumbent(const Hypergraph& graph, const Options& options, const Stop& stop);

  const Hypergraph& graph() const { return graph_; }
  const Options& options() const { return options_; }
  const Stop& stop() const { return stop_; }
  /// Whether the weights are integers whose magnitudes add up to less than 2^52. Then every proof must be exact, and
  /// bounds are rounded down. Otherwise a bound may ignore what lies below the target.
  bool integral() const { return integral_; }

  /// Keeps the solution if it is better and feasible, and says whether it was. Costs a pass over the hypergraph.
  bool offer(std::span<const VertexId> solution);
  /// Takes a proven bound; −∞ proves infeasibility.
  void offer_bound(double bound);
  /// Takes the bound that these prices prove, keeps them if they are the best, and returns that bound unrounded.
  double offer_prices(std::span<const double> prices);

  /// Before the search starts: asks only for solutions worth this much. The bound then holds only for those. If this
  /// is a part of a larger search, `resolution` is that of the whole.
  void want_at_least(double objective, double resolution = 0) {
    wanted_ = objective;
    outer_resolution_ = resolution;
  }
  /// Before the search starts: shows each better solution to `watcher`, never two at once.
  void watch(std::function<void(std::span<const VertexId>)> watcher) { watcher_ = std::move(watcher); }

  double objective() const { return objective_; }  ///< −∞ until there is a solution
  double bound() const { return bound_; }
  double priced_bound() const { return priced_bound_; }  ///< what the best prices prove, unrounded
  bool has_solution() const { return std::isfinite(objective()); }
  /// The least objective that counts as an improvement. Whatever is bounded below this can be pruned.
  double target() const;
  /// The least difference between objectives that a proof must tell apart.
  double resolution() const;
  /// Whether the solution is proven optimal, or the instance infeasible.
  bool proven() const;
  /// Whether nothing is left to do: proven, within the gap limit, or stopped.
  bool done() const;

  std::vector<VertexId> solution() const;
  std::vector<double> prices() const;

 private:
  void report() const;

  const Hypergraph& graph_;
  Options options_;
  Stop stop_;
  bool integral_ = true;
  double wanted_ = -std::numeric_limits<double>::infinity();
  double outer_resolution_ = 0;
  std::function<void(std::span<const VertexId>)> watcher_;
  std::atomic<double> objective_;
  std::atomic<double> bound_;
  std::atomic<double> priced_bound_;

  mutable std::mutex mutex_;
  std::vector<VertexId> solution_;
  std::vector<double> prices_;
};

}  // namespace fairset
