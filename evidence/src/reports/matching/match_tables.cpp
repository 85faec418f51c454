#include "evidence/src/reports/matching/match_tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "evidence/src/reports/matching/match_text.hpp"
#include "evidence/src/reports/presenter.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/matching/figures.hpp"
#include "reductions/src/matching/model/explain.hpp"

namespace fairset::evidence {
namespace {

using namespace matching;

const char* value_title(const Problem& problem) { return problem.is_ranked ? "rank" : "weight"; }

double value_of(const Problem& problem, std::uint32_t pair) {
  if (!problem.is_ranked) return problem.weight(pair);
  return problem.ranks[pair] > 0 ? static_cast<double>(problem.ranks[pair]) : NAN;
}

/// The columns that describe an item: those of the form, and if asked for those of the items' table.
class ItemColumns {
 public:
  ItemColumns(const MatchView& view, bool with_listing) : request_(view.request), layout_(view.problem().layout) {
    const std::vector<std::string>& form = request_.choices.header();
    for (const std::size_t column : layout_.other_columns) titles_.push_back(form[column]);
    if (!with_listing || !request_.items) return;
    const std::vector<std::string>& listed = request_.items->header();
    for (std::size_t column = 0; column < listed.size(); ++column) {
      if (column == find_id_column(*request_.items, request_.item_column) ||
          std::ranges::count(titles_, listed[column]) > 0)
        continue;
      listed_columns_.push_back(column);
      titles_.push_back(listed[column]);
    }
  }

  void end_header(RowWriter& out) const { write_row(out, titles_); }

  void end_row(std::uint32_t item, RowWriter& out) const {
    for (const std::size_t column : layout_.other_columns) {
      out.cell(layout_.item_rows[item] == no_row ? "" : request_.choices.cell(layout_.item_rows[item], column));
    }
    for (std::size_t index = 0; request_.items && index < listed_columns_.size(); ++index) {
      out.cell(request_.items->cell(item, listed_columns_[index]));
    }
    out.end_row();
  }

 private:
  const MatchRequest& request_;
  const Layout& layout_;
  std::vector<std::size_t> listed_columns_;
  std::vector<std::string> titles_;
};

void write_chosen_rows(const MatchView& view, RowWriter& out) {
  const Problem& problem = view.problem();
  const Table& choices = view.request.choices;
  const Layout& layout = problem.layout;
  write_row(out, choices.header());
  for (const std::uint32_t pair : view.pairs()) {
    for (std::size_t column = 0; column < choices.header().size(); ++column) {
      const Side side = column == layout.id_columns[item_side] ? item_side : platform_side;
      if (problem.row(pair) != no_row) {
        out.cell(choices.cell(problem.row(pair), column));
      } else if (column == layout.id_columns[side]) {
        out.cell(problem.id(side, problem.member(side, pair)));
      } else {
        out.number(column == layout.weight_column ? value_of(problem, pair) : NAN);
      }
    }
    out.end_row();
  }
}

}  // namespace

void write_pairs(const MatchView& view, RowWriter& out) {
  const Problem& problem = view.problem();
  if (problem.layout.kind == Layout::Kind::list) return write_chosen_rows(view, out);
  const bool is_plain_matrix =
      !problem.is_ranked && view.request.item_column.empty() && view.request.platform_column.empty();
  for (Side side : {item_side, platform_side}) out.cell(is_plain_matrix ? noun(side) : view.title(side));
  out.cell(value_title(problem));
  const ItemColumns others(view, false);
  others.end_header(out);
  for (const std::uint32_t pair : view.pairs()) {
    for (Side side : {item_side, platform_side}) out.cell(problem.id(side, problem.member(side, pair)));
    out.number(value_of(problem, pair));
    others.end_row(problem.member(item_side, pair), out);
  }
}

void write_platform_lists(const MatchView& view, RowWriter& out) {
  const Problem& problem = view.problem();
  const ItemColumns others(view, true);
  for (const std::string& title : {view.title(platform_side), std::string("no."), view.title(item_side)})
    out.cell(title);
  out.cell(value_title(problem));
  others.end_header(out);
  std::vector<std::uint32_t> pairs = view.pairs();
  std::ranges::sort(pairs, {}, [&](std::uint32_t pair) {
    const std::string_view id = problem.id(item_side, problem.member(item_side, pair));
    return std::tuple(problem.member(platform_side, pair), is_digits(id) ? id.size() : SIZE_MAX, id);
  });
  double number = 0;
  for (std::size_t index = 0; index < pairs.size(); ++index) {
    const std::uint32_t platform = problem.member(platform_side, pairs[index]);
    const std::uint32_t item = problem.member(item_side, pairs[index]);
    number = index > 0 && problem.member(platform_side, pairs[index - 1]) == platform ? number + 1 : 1;
    out.cell(problem.id(platform_side, platform));
    out.number(number);
    out.cell(problem.id(item_side, item));
    out.number(value_of(problem, pairs[index]));
    others.end_row(item, out);
  }
}

void write_unplaced(const MatchView& view, RowWriter& out) {
  constexpr std::size_t most_choices = 20;
  const Problem& problem = view.problem();
  const ItemColumns others(view, true);
  out.cell(view.title(item_side));
  out.cell("chose");
  others.end_header(out);
  const std::vector<int> partners = view.partners(item_side);
  const auto pairs_of = positions_by_key(problem.parties[item_side].of_pair, partners.size());
  for (std::uint32_t item = 0; item < partners.size(); ++item) {
    if (partners[item] > 0) continue;
    std::vector<std::uint32_t> pairs(pairs_of[item].begin(), pairs_of[item].end());
    std::erase_if(pairs, [&](std::uint32_t pair) { return problem.row(pair) == no_row; });
    std::ranges::stable_sort(pairs, std::greater<>(), [&](std::uint32_t pair) { return problem.weight(pair); });
    std::vector<std::string> names;
    names.reserve(pairs.size());
    for (const std::uint32_t pair : pairs)
      names.emplace_back(problem.id(platform_side, problem.member(platform_side, pair)));
    out.cell(problem.id(item_side, item));
    out.cell(first_few(names, most_choices));
    others.end_row(item, out);
  }
}

void write_figures(const MatchView& view, RowWriter& out) {
  const Matching& matching = view.matching;
  const auto add = [&](std::string_view name, double value, std::string_view remark = "") {
    out.cell(name);
    out.number(value);
    out.cell(remark);
    out.end_row();
  };
  write_row(out, {"figure", "value", "remark"});
  const std::vector<int> partners = view.partners(item_side);
  const auto unplaced = static_cast<double>(std::ranges::count(partners, 0));
  add("Total weight", matching.objective, matching.status == Status::optimal ? "proven best" : "not proven best");
  if (matching.status != Status::optimal) add("Bound on the weight", matching.bound);
  add("Placed", static_cast<double>(partners.size()) - unplaced, fmt::format("of {}", partners.size()));
  add("Unplaced", unplaced);
  add("Pairs", static_cast<double>(matching.solution.size()));
  for (std::size_t rank = 1; rank <= matching.profile.size(); ++rank) {
    const auto count = static_cast<double>(matching.profile[rank - 1]);
    if (count > 0 || rank <= most_ranks_told) add(ordinal(rank) + " choice", count);
  }
  for (const MatchGoal& goal : view.problem().wants_only_weight() ? std::vector<MatchGoal>() : matching.goals) {
    const std::string all = goal.levels.size() > 1 ? fmt::format(" ({})", describe_levels(goal)) : "";
    add("Goal: " + goal.name, goal.levels.front(), (goal.proven ? "proven" : "not proven") + all);
  }
  const Problem& problem = view.problem();
  const std::vector<int> loads = view.partners(platform_side);
  for (std::uint32_t platform = 0; platform < loads.size(); ++platform) {
    const int capacity = problem.parties[platform_side].capacities[platform];
    const bool is_cancelled = loads[platform] == 0 && !problem.min_sizes.empty();
    add(fmt::format("{} {}", view.title(platform_side), problem.id(platform_side, platform)), loads[platform],
        is_cancelled           ? "cancelled"
        : capacity < unlimited ? fmt::format("of {}", capacity)
                               : "");
  }
  for (const std::string& warning : matching.warnings) add("Warning", NAN, warning);
}

void write_usage(const MatchView& view, RowWriter& out) {
  write_row(out, {"side", "owner", "attribute", "value", "min", "max", "load", "price"});
  for (const QuotaUsage& usage : view.matching.usage()) {
    for (const std::string* text : {&usage.side, &usage.owner, &usage.attribute, &usage.value}) out.cell(*text);
    out.number(usage.min > 0 ? static_cast<double>(usage.min) : NAN);
    out.number(usage.max < unlimited ? static_cast<double>(usage.max) : NAN);
    out.number(usage.load);
    out.cell(usage.price ? fmt::format("{:.6g}", *usage.price) : "");
    out.end_row();
  }
}

void write_unmatched(const MatchView& view, RowWriter& out) {
  const Problem& problem = view.problem();
  const std::vector<int> partners = view.partners(item_side);
  const Blockers blockers(view.model(), view.answer());
  write_row(out, {"item", "matched", "capacity", "platform", "blocked_by"});
  for (std::uint32_t item = 0; item < partners.size(); ++item) {
    const int capacity = problem.parties[item_side].capacities[item];
    if (partners[item] == capacity) continue;
    const auto add_row = [&](std::string_view platform, std::string_view reason) {
      out.cell(problem.id(item_side, item));
      out.number(partners[item]);
      out.number(capacity);
      out.cell(platform);
      out.cell(reason);
      out.end_row();
    };
    const auto refusals = blockers.refusals(item);
    for (const auto& [platform, reason] : refusals) add_row(problem.id(platform_side, platform), reason);
    if (refusals.empty()) add_row("", partners[item] == 0 ? "it made no choice" : "it made no other choice");
  }
}

}  // namespace fairset::evidence
