#include "reductions/src/ranking/rows/candidates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>
#include <unordered_map>

#include "core/src/support/limits.hpp"
#include "fairset/error.hpp"
#include "formats/src/table/dictionary.hpp"
#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/ranking/rows/join.hpp"

namespace fairset::ranking {

std::string column_or_trec(const Table& table, const std::string& named, const char* trec_name) {
  return named.empty() && table.storage().is_trec_run ? trec_name : named;
}

bool check_rank_column(const Table& table, const std::vector<std::uint32_t>& rows, std::vector<std::string>& warnings) {
  const std::optional<std::size_t> column = table.find_column("rank");
  if (!column) return false;
  const auto rank = [&](std::size_t row) {
    return std::strtol(std::string(table.cell(row, *column)).c_str(), nullptr, 10);
  };
  const auto before = std::ranges::adjacent_find(rows, std::greater(), rank);
  if (before == rows.end()) return false;
  warnings.push_back(fmt::format("{}:{}: column 'rank' goes down here, but the rows are taken in {}", table.name(),
                                 table.line(before[1]),
                                 table.storage().is_trec_run ? "the order of their scores" : "the file's order"));
  return true;
}

Candidates::Candidates(const Table& table, const RankRequest& request, const std::string& query, std::uint64_t seed,
                       Unknown unknown, std::vector<std::string>& warnings)
    : table_(joined(table, column_or_trec(table, request.id, "id"), request.join, warnings)),
      ids_(table_, column_or_trec(table, request.id, "id")),
      sign_(request.lower_is_better ? -1 : 1),
      ties_(table_, request, ids_, seed, warnings) {
  if (table.row_count() == 0) throw InputError(table.name(), 0, "there are no rows to rank below the header");
  read_lists(request.rules, unknown, warnings);
  std::vector<std::uint32_t> rows(table.row_count());
  std::iota(rows.begin(), rows.end(), 0);
  if (!excluded_.rows.empty()) {
    std::erase_if(rows, [&](std::uint32_t row) { return std::ranges::binary_search(excluded_.rows, row); });
  }
  if (rows.empty()) throw InputError(table.name(), 0, "--exclude leaves no row to rank");
  read_scores(request, rows, warnings);
  split_rows(std::move(rows), query, warnings);
  for (const std::vector<std::uint32_t>& own : rows_) check_distinct_ids(own);
}

void Candidates::read_lists(const RankRules& rules, Unknown unknown, std::vector<std::string>& warnings) {
  included_ = ids_.listed(rules.include);
  excluded_ = ids_.listed(rules.exclude);
  for (std::uint32_t row : included_.rows) {
    if (!std::ranges::binary_search(excluded_.rows, row)) continue;
    throw InputError(fmt::format("{} is in both --include and --exclude; take it out of one", in_quotes(ids_.id(row))));
  }
  if (!ids_.column() && included_.rows.size() + excluded_.rows.size() > 0) {
    warnings.emplace_back("without --id, --include and --exclude take row numbers, from 1 below the header");
  }
  if (unknown == Unknown::absent) return;
  for (const auto* ids : {&included_.unknown, &included_.unknown_in_files, &excluded_.unknown}) {
    if (ids->empty()) continue;
    const char* flag = ids == &excluded_.unknown ? "--exclude" : "--include";
    throw InputError(fmt::format("{}: {}", flag, ids_.describe_unknown(ids->front())));
  }
  // A file of those who may not be ranked can well name some who did not apply.
  if (const std::size_t count = excluded_.unknown_in_files.size(); count > 0) {
    warnings.push_back(fmt::format("--exclude: {}{}", ids_.describe_unknown(excluded_.unknown_in_files.front()),
                                   count > 1 ? fmt::format(" (nor {} more from the file)", count - 1) : ""));
  }
}

void Candidates::read_scores(const RankRequest& request, std::vector<std::uint32_t>& rows,
                             std::vector<std::string>& warnings) {
  const std::string name = column_or_trec(table_, request.score, "score");
  if (name.empty()) return;
  scores_ = table_.numbers(table_.column(name));
  std::optional<std::size_t> first_missing;
  const std::size_t skipped = std::erase_if(rows, [&](std::uint32_t row) {
    if (std::abs(scores_[row]) <= limits::weight) return false;
    if (!std::isnan(scores_[row])) {
      throw InputError(table_.name(), table_.line(row), "this score is beyond ±1e100; scale the scores down");
    }
    if (std::ranges::binary_search(included_.rows, row)) {
      throw InputError(table_.name(), table_.line(row),
                       "--include names this row, but its score is missing; fill it in");
    }
    if (!request.skip_missing) {
      throw InputError(table_.name(), table_.line(row),
                       fmt::format("the score in column {} is missing; fill it in, or leave such rows out with "
                                   "--skip-missing",
                                   in_quotes(name)));
    }
    if (!first_missing) first_missing = table_.line(row);
    return true;
  });
  if (rows.empty()) throw InputError(table_.name(), 0, "no row has a score in column " + in_quotes(name));
  if (first_missing) {
    warnings.push_back(fmt::format("{}: skipped {} row{} with no score, the first on line {}", table_.name(), skipped,
                                   skipped == 1 ? "" : "s", *first_missing));
  }
}

void Candidates::split_rows(std::vector<std::uint32_t> rows, const std::string& query,
                            std::vector<std::string>& warnings) {
  if (query.empty()) {
    queries_.emplace_back();
    rows_.push_back(std::move(rows));
    return;
  }
  const Categories values(table_, table_.column(query), warnings);
  std::vector<std::vector<std::uint32_t>> by_value(values.size());
  for (std::uint32_t row : rows) by_value[values.code(row)].push_back(row);
  for (std::uint32_t value = 0; value < values.size(); ++value) {
    if (by_value[value].empty()) {
      warnings.push_back(fmt::format("query {} has no row with a score{}", in_quotes(values.label(value)),
                                     excluded_.rows.empty() ? "" : " that is not excluded"));
      continue;
    }
    queries_.push_back(values.label(value));
    rows_.push_back(std::move(by_value[value]));
  }
}

/// An id must name one row of a query where it is drawn by lot or included, or written to a TREC run.
void Candidates::check_distinct_ids(const std::vector<std::uint32_t>& rows) const {
  const bool checks_all = ties_.is_lottery() || table_.storage().is_trec_run;
  const std::optional<std::size_t> column = ids_.column();
  if (!column || (!checks_all && included_.rows.empty())) return;
  std::vector<std::pair<std::string_view, std::uint32_t>> named;
  for (std::uint32_t row : rows) {
    if (checks_all || std::ranges::binary_search(included_.rows, row))
      named.emplace_back(table_.cell(row, *column), row);
  }
  std::sort(named.begin(), named.end());
  const auto twin = std::ranges::adjacent_find(named, {}, [](const auto& entry) { return entry.first; });
  if (twin == named.end()) return;
  throw InputError(table_.name(), table_.line(twin[1].second),
                   fmt::format("the id {} is also on line {}; {} needs a different id for each row",
                               in_quotes(twin->first), table_.line(twin->second),
                               ties_.is_lottery() ? "the lottery"
                               : checks_all       ? "a query of a TREC run"
                                                  : "--include"));
}

std::size_t Candidates::most_rows() const {
  return std::ranges::max_element(rows_, {}, [](const auto& rows) { return rows.size(); })->size();
}

std::optional<double> Candidates::score(std::size_t row) const {
  return scores_.empty() ? std::nullopt : std::optional(scores_[row]);
}

Problem Candidates::problem(std::size_t query) const {
  Problem problem;
  if (queries_.size() > 1) problem.source = "the query";
  problem.rows = rows_[query];
  problem.scores.resize(problem.size());
  for (std::size_t item = 0; item < problem.size(); ++item) {
    const double by_order = ties_.is_lottery() ? 1 : static_cast<double>(problem.size() - item);
    problem.scores[item] = sign_ * (scores_.empty() ? by_order : scores_[problem.rows[item]]);
  }
  if (ties_.places().empty()) return problem;
  problem.tie_order.reserve(problem.size());
  for (std::uint32_t row : problem.rows) problem.tie_order.push_back(ties_.places()[row]);
  return problem;
}

}  // namespace fairset::ranking
