// The ranking with the greatest sum. Answers here are optimal or feasible for the model, and not yet checked.
#pragma once

#include "core/src/support/stop.hpp"
#include "reductions/src/ranking/answer.hpp"
#include "reductions/src/ranking/solver/model.hpp"

namespace fairset::ranking {

/// An answer whose proof or bound may be off by `slack`.
struct Rough : Answer {
  double slack = 0;
};

/// In each of these, `known` is empty or a ranking that keeps the hard bands. Soft bands need it, and are broken no
/// more than there. Their penalty is set in the model.

/// By the search over types, and the engine where that stalls.
Rough search_by_scores(const Problem& problem, Model& model, const Sequence& known, const Options& options,
                       const Stop& stop);
/// The same with a sound status and bound at any range of scores. `is_least` says that no violation is below that of
/// `known`.
Answer best_by_scores(const Problem& problem, Model& model, const Sequence& known, bool is_least,
                      const Options& options, const Stop& stop);
Answer best_by_values(const Problem& problem, const Model& model, const Sequence& known, const Options& options,
                      const Stop& stop);
/// By the engine alone, over all pairs.
Answer best_by_pairs(const Problem& problem, const Model& model, const Sequence& known, const Options& options,
                     const Stop& stop);

}  // namespace fairset::ranking
