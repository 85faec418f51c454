// Penalties and bonuses: scores with gaps so wide that, in doubles, they would drown all other differences.
//
// Narrow each wide gap j by c(j). A ranking's value is then its value under the narrowed scores, plus Σ c(j) · N(j),
// where N(j) is the weight of the positions whose items lie above gap j. A ranking that is best under the narrowed
// scores, and has the greatest N(j) for each j, is best. Each of these searches sees only scores of like size.
#pragma once

#include <optional>

#include "reductions/src/ranking/solver/optimum.hpp"

namespace fairset::ranking {

/// Nothing if the scores have no tiers, or if those trade against each other. `known` is as for search_by_scores, with
/// a violation that is least; it gets the best ranking that was found.
std::optional<Rough> search_by_tiers(const Problem& problem, const Model& model, Sequence& known,
                                     const Options& options, const Stop& stop);

}  // namespace fairset::ranking
