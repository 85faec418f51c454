// An infeasible matching, told in totals where they tell it.
#pragma once

#include <span>
#include <string>

#include "reductions/src/matching/model/model.hpp"

namespace fairset::matching {

/// "14 pairs are needed …, and the items can give only 12.", of the whole problem or else of the
/// conflict; empty if no count shows it.
std::string describe_shortage(const Model& model, std::span<const EdgeId> conflict);

}  // namespace fairset::matching
