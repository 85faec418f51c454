#pragma once

#include <functional>

#include "core/src/model/incumbent.hpp"
#include "core/src/search/problem.hpp"

namespace fairset::searching {

/// Where the results for a kernel go. It is called only on the caller's thread.
struct Outlet {
  Incumbent& incumbent;     ///< gives the options, and says when to end
  const Hypergraph& whole;  ///< its hypergraph, with weights in multiples of `unit`
  double unit;
  std::function<void(const Selection&)> offer;
  std::function<void(double)> offer_bound;
};

/// The time limit as a power of two, for planning work. It moves in wide steps, so that it is the same when a reduction
/// has used up a little of the limit.
double rough_seconds(const Options& options);

/// Runs local searches on every thread, and the proofs among them on the first, until the kernel is solved or the
/// incumbent is done.
void run_portfolio(const Graph& kernel, const Outlet& outlet);
void run_portfolio(const Hypergraph& kernel, const Outlet& outlet);

}  // namespace fairset::searching
