// The tables that `match` writes.
#pragma once

#include "formats/src/table/table_writer.hpp"
#include "reductions/src/matching/solved.hpp"

namespace fairset::evidence {

/// A matching with what was asked. Both must outlive it.
struct MatchView {
  const MatchRequest& request;
  const Matching& matching;

  const matching::Problem& problem() const { return matching.details->problem; }
  const matching::Model& model() const { return matching.details->model; }
  const matching::Answer& answer() const { return matching.details->answer; }
  const std::string& title(matching::Side side) const { return problem().parties[side].title; }
  std::vector<std::uint32_t> pairs() const { return model().pairs(answer().solution); }
  std::vector<int> partners(matching::Side side) const { return model().count_partners(answer().solution, side); }
};

/// The chosen rows of a list. From a form or a matrix: item, platform, rank or weight, and the form's other columns.
void write_pairs(const MatchView& view, RowWriter& out);
/// Each platform's items, by name, with what the items' table or the form says of them.
void write_platform_lists(const MatchView& view, RowWriter& out);
/// The items without a platform, with what they chose.
void write_unplaced(const MatchView& view, RowWriter& out);
/// A figure in each row.
void write_figures(const MatchView& view, RowWriter& out);
void write_usage(const MatchView& view, RowWriter& out);
void write_unmatched(const MatchView& view, RowWriter& out);

}  // namespace fairset::evidence
