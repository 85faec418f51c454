// The tables and the summary that `match` writes.
#pragma once

#include <string>

#include "formats/src/table/table_writer.hpp"
#include "reductions/src/matching/model/explain.hpp"

namespace fairset::evidence {

/// The chosen rows of a list of choices, or item, platform and weight from a matrix.
void write_pairs(const MatchRequest& request, const matching::Model& model, const Result& result, RowWriter& out);
void write_usage(const matching::Model& model, const Result& result, RowWriter& out);
void write_unmatched(const matching::Model& model, const Result& result, RowWriter& out);

/// Who is matched, and which quotas cost the most.
std::string summarise_matching(const matching::Model& model, const Result& result);

}  // namespace fairset::evidence
