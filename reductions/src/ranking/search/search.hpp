// The fast method: ever better prices and ever wider beams in turn, until a pass is a proof.
#pragma once

#include <functional>

#include "core/src/support/stop.hpp"
#include "reductions/src/ranking/search/pricing.hpp"

namespace fairset::ranking {

/// In the model's units.
struct Found {
  Sequence sequence;  ///< empty if none was found
  double value = -infinity;
  double bound = infinity;
  bool proven = false;  ///< to be the best; or, with no sequence, that there is none
  BandTable prices;     ///< the best that were found, if any were needed
  double slack = 0;     ///< tolerance and rounding may hide a ranking this much better than `bound`, or one proven best
};

struct Goal {
  Sequence start;  ///< a ranking to improve on, if one is known
  std::uint64_t seed = 0;
  /// The search gives up after about this many steps, whatever the clock says.
  double effort = infinity;
  /// Whether it also gives up once two wide passes in a row hardly move the gap.
  bool ends_when_stalled = false;
  /// Told of every improvement; returns whether that is enough.
  std::function<bool(const Found&)> is_enough;
  double least = -infinity;  ///< only rankings worth more than this are wanted
};

/// The goal of reporting progress and stopping at the gap limit. Both arguments must outlive it.
Goal goal_for(const Model& model, const Options& options);

/// Whether the hard bands are impossible on their face.
bool is_plainly_infeasible(const Model& model);

/// It also gives up when a wider beam would not fit in memory.
Found search(const Problem& problem, const Model& model, const Goal& goal, const Stop& stop);

/// A bound in the problem's units, raised by what rounding can take off it on the way there.
double safe_bound(const Model& model, double bound);

}  // namespace fairset::ranking
