// The recount of one ranking, which the certificates of `rank` and of `run ranking` share.
#pragma once

#include <functional>

#include "evidence/src/certificates/recount.hpp"
#include "reductions/src/ranking/ranker.hpp"

namespace fairset::evidence {

/// The item that an entry of the solution names at a position, or `nobody` for an empty one. Throws Violation.
using ItemReader = std::function<ranking::Item(const Field& place, const ranking::Problem& problem, int position)>;

/// Throws Violation if the claim is false.
Recount recount_ranking(const Field& claim, const ranking::Ranker& ranker, std::size_t query,
                        const ItemReader& item_of);

}  // namespace fairset::evidence
