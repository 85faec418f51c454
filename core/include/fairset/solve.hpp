// The engine. Every answer comes with a proven bound, and is checked against the hypergraph before it is returned.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fairset/hypergraph.hpp"

#pragma GCC visibility push(default)
namespace fairset {

enum class Status {
  optimal,     ///< proven best
  feasible,    ///< meets every quota, and the optimum is at most the bound
  infeasible,  ///< proven to have no answer
  unknown,     ///< no answer was found, and infeasibility is not proven
  relaxed,     ///< the rules cannot all be met; this answer breaks them least (only on request)
};

/// The status as it is spelled in JSON output.
std::string_view to_string(Status status);

struct Progress {
  std::optional<double> objective;  ///< of the best answer so far
  double bound = std::numeric_limits<double>::infinity();
};

struct Options {
  /// For hypergraphs: auto, greedy, degree, flow, prices, search or exact. Reductions may accept others.
  std::string algorithm = "auto";
  double time_limit = 10;  ///< seconds of wall time
  double gap = 0;          ///< stop once the gap is proven this small: 0.001 is 0.1%
  unsigned threads = 0;    ///< 0 takes every core
  std::uint64_t seed = 0;
  /// Whether a search that ends before the time limit must always give the same answer. Without this promise,
  /// threads may race each other on hard instances.
  bool repeatable = true;
  /// Set it to true, from any thread or a signal handler, to end the search with the best answer so far.
  const std::atomic<bool>* interrupt = nullptr;
  /// Called when the answer or the bound improves: from any of the solver's threads, but never twice at once.
  std::function<void(const Progress&)> progress;
};

/// How good an answer is. Every kind of result starts with this.
struct Outcome {
  Status status = Status::unknown;
  double objective = 0;
  double bound = std::numeric_limits<double>::infinity();  ///< no answer is worth more
  std::string algorithm;                                   ///< the method that was used
  std::optional<double> guarantee;  ///< the worst-case ratio that theory promises for it on this instance

  bool has_answer() const { return status != Status::infeasible && status != Status::unknown; }
  /// (bound − objective) / |bound|
  double gap() const;
};

struct Result : Outcome {
  std::vector<VertexId> solution;  ///< ascending
  /// Empty, or a price y for each hyperedge: positive on its capacity, negative on its floor. Any prices prove
  /// Σ y(e) · (capacity or floor) + Σ max(0, w(v) − Σ_{e∋v} y(e)) a bound; these are the best that were found.
  std::vector<double> prices;
  std::vector<EdgeId> conflict;  ///< if infeasible: hyperedges whose limits cannot hold together
};

/// Solves an instance. Calls share no state, so several can run at once. Throws InputError if the options are not
/// valid, or the algorithm named cannot handle the instance.
Result solve(const Hypergraph& graph, const Options& options = {});

}  // namespace fairset
#pragma GCC visibility pop
