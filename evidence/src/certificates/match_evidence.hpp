// A matching's prices in the user's terms, so that they do not depend on how the hypergraph is laid out: a list of
// {"side", "line", "value", "owners", "prices"}, where `line` is the quota's in its file, or 0 for the capacities.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <span>
#include <vector>

#include "fairset/field.hpp"
#include "reductions/src/matching/model/model.hpp"

namespace fairset::evidence {

nlohmann::json write_match_prices(const matching::Model& model, std::span<const double> prices);

/// A price for each hyperedge. Any prices prove a bound, so those of a class with no hyperedge are just dropped.
std::vector<double> read_match_prices(const matching::Model& model, const Field& groups);

}  // namespace fairset::evidence
