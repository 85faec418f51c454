// A matching's prices in the user's terms, so that they do not depend on how the hypergraph is laid out: a list of
// {"side", "line", "value", "owners", "prices"}, where `line` is the quota's in its file, or 0 for the capacities
// (with no value), the forced pairs (with the platform as the value) and the platforms too small to run ("min-size").
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <span>
#include <vector>

#include "evidence/src/certificates/recount.hpp"
#include "fairset/field.hpp"
#include "fairset/reduction.hpp"
#include "reductions/src/matching/model/model.hpp"

namespace fairset::evidence {

nlohmann::json write_match_prices(const matching::Model& model, std::span<const double> prices);

/// A price for each hyperedge. Any prices prove a bound, so those of a class with no hyperedge are just dropped.
std::vector<double> read_match_prices(const matching::Model& model, const Field& groups);

/// For `run`, after the recount: if the encoding is a matching's, checks its goals too.
void recheck_matching_run(const Encoding& encoding, std::span<const VertexId> solution, Recount& found);

}  // namespace fairset::evidence
