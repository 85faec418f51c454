// One run of an algorithm, on weights that are taken as they are. If their grid is exact, so is the result. Otherwise
// `optimal` holds to the pruning tolerance, and sums are those of doubles; weights/uneven.hpp makes up for that.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "core/src/model/simplify.hpp"
#include "fairset/solve.hpp"

namespace fairset {

/// Solutions are those of the hypergraph that is given, not of its simplified form.
struct Start {
  std::optional<std::span<const VertexId>> solution;       ///< ignored unless it is feasible
  std::function<void(std::span<const VertexId>)> watcher;  ///< optional: sees each better solution
};

/// The solution holds only useful vertices, in no order; the prices bound only those; no conflict is named.
Result solve_evenly(const Hypergraph& graph, const Useful& useful, const Options& options, const Stop& stop,
                    const Start& start);

/// Whether the algorithm goes on until it has a proof, unlike the paper's one-pass methods.
bool seeks_optimum(const std::string& algorithm);

inline Progress progress_of(const Outcome& outcome) {
  return {outcome.has_answer() ? std::optional(outcome.objective) : std::nullopt, outcome.bound};
}

/// The most that rounding can move the sum of some of these weights, beyond a share of that sum itself.
double cancellation_error(std::span<const double> weights);
/// A bound that holds without any tolerance, from what a run on an inexact grid has found.
double safe_bound(const Progress& found, double cancellation);

}  // namespace fairset
