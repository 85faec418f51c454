// Where the rules limit only the whole ranking, the order is free, and the question is how many to take of each type:
// an integer program with one row for each band. If the positions weigh alike, that also settles the objective.
#pragma once

#include "core/src/support/stop.hpp"
#include "reductions/src/ranking/search/completion.hpp"
#include "reductions/src/ranking/search/relaxation.hpp"

namespace fairset::ranking {

/// The search over positions starts faster, so on a model that suits it, it gets this many steps first.
inline constexpr double effort_before_counting = 3e5;
bool suits_the_search(const Model& model);

/// Whether the rules and the objective depend on counts alone.
bool is_selection(const Model& model);

/// `complete` for a model that is by counts.
Completion complete_by_counts(const Model& model, const Errand& errand, const Stop& stop);

/// A good ranking near the relaxation's last counts, for a model that is by counts and has no soft bands; empty if none
/// is found. Each item is valued by what it would add to the sorted list of the relaxation's items.
Sequence round_counts(const Problem& problem, const Model& model, const Relaxation& guide, const Pricing& pricing,
                      const Stop& stop);

struct Counted : Outcome {
  Sequence sequence;
  BandTable prices;  ///< in the model's units, if there are any
};

/// The best selection. With soft bands, it breaks them no more than `least_broken` does.
Counted select_by_counts(const Problem& problem, const Model& model, const Sequence& least_broken,
                         const Options& options, const Stop& stop);

}  // namespace fairset::ranking
