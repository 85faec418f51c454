#pragma once

#include <functional>

#include "core/src/model/incumbent.hpp"
#include "core/src/search/problem.hpp"

namespace fairset::searching {

/// Where the results for a kernel go. It is called only on the caller's thread.
struct Outlet {
  const Incumbent& incumbent;  ///< gives the options, and says when to end
  std::function<void(const Selection&)> offer;
  std::function<void(double)> offer_bound;
};

/// Runs local searches on every thread, and the proofs among them on the first, until the kernel is solved or the
/// incumbent is done.
void run_portfolio(const Graph& kernel, const Outlet& outlet);
void run_portfolio(const Hypergraph& kernel, const Outlet& outlet);

}  // namespace fairset::searching
