#include "reductions/src/ranking/rules/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/src/support/limits.hpp"
#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/ranking/solver/values.hpp"

namespace fairset::ranking {
namespace {

int checked_top(const Table& table, const RankRequest& request) {
  if (request.top < 1 || request.top > longest_ranking) {
    throw InputError(fmt::format("--top {}: give a whole number from 1 to {}", request.top, longest_ranking));
  }
  if (request.score.empty() && !request.values) throw InputError("--score is required: name the column to rank by");
  if (table.row_count() == 0) throw InputError(table.name(), 0, "there are no rows to rank below the header");
  return static_cast<int>(request.top);
}

}  // namespace

Reader::Reader(const Table& table, const RankRequest& request, const std::string& query)
    : table_(table),
      top_(checked_top(table, request)),
      discount_(request.discount),
      sign_(request.lower_is_better ? -1 : 1),
      id_column_(request.id.empty() ? std::nullopt : std::optional(table.column(request.id))),
      rules_(table, request.rules, top_, Absent::mistake, warnings_) {
  position_weights(discount_, 0);
  split_rows(read_scores(request), query);
  if (query.empty() && request.top > rows_.front().size()) {
    throw InputError(table.name(), 0,
                     fmt::format("--top {} is more than the {} rows to rank; lower it", top_, rows_.front().size()));
  }
  if (!request.values) return;
  if (discount_ != RankRequest().discount) throw InputError("--values replaces the discount; leave out --discount");
  top_ = std::min<int>(top_, std::ssize(*std::ranges::max_element(rows_, {}, &std::vector<std::uint32_t>::size)));
  values_ = read_values(*request.values, table, id_column_, top_, warnings_);
}

std::vector<std::uint32_t> Reader::read_scores(const RankRequest& request) {
  std::vector<std::uint32_t> rows(table_.row_count());
  std::iota(rows.begin(), rows.end(), 0);
  if (request.score.empty()) return rows;
  scores_ = table_.numbers(table_.column(request.score));
  std::optional<std::size_t> first_missing;
  std::erase_if(rows, [&](std::uint32_t row) {
    if (std::abs(scores_[row]) <= limits::weight) return false;
    if (!std::isnan(scores_[row])) {
      throw InputError(table_.name(), table_.line(row), "this score is beyond ±1e100; scale the scores down");
    }
    if (!request.skip_missing) {
      throw InputError(table_.name(), table_.line(row),
                       fmt::format("the score in column {} is missing; fill it in, or leave such rows out with "
                                   "--skip-missing",
                                   in_quotes(request.score)));
    }
    if (!first_missing) first_missing = table_.line(row);
    return true;
  });
  if (rows.empty()) throw InputError(table_.name(), 0, "no row has a score in column " + in_quotes(request.score));
  if (first_missing) {
    const std::size_t skipped = table_.row_count() - rows.size();
    warnings_.push_back(fmt::format("{}: skipped {} row{} with no score, the first on line {}", table_.name(), skipped,
                                    skipped == 1 ? "" : "s", *first_missing));
  }
  return rows;
}

void Reader::split_rows(std::vector<std::uint32_t> rows, const std::string& query) {
  if (query.empty()) {
    queries_.emplace_back();
    rows_.push_back(std::move(rows));
    return;
  }
  const Categories values(table_, table_.column(query), warnings_);
  std::vector<std::vector<std::uint32_t>> by_value(values.size());
  for (std::uint32_t row : rows) by_value[values.code(row)].push_back(row);
  for (std::uint32_t value = 0; value < values.size(); ++value) {
    if (by_value[value].empty()) {
      warnings_.push_back(fmt::format("query {} has no row with a score", in_quotes(values.label(value))));
      continue;
    }
    queries_.push_back(values.label(value));
    rows_.push_back(std::move(by_value[value]));
  }
}

Problem Reader::problem(std::size_t query) const {
  Problem problem;
  if (queries_.size() > 1) problem.source = "the query";
  problem.rows = rows_[query];
  problem.top = std::min<int>(top_, std::ssize(problem.rows));
  problem.weights = position_weights(values_.empty() ? discount_ : "none", problem.top);
  problem.scores.reserve(problem.size());
  for (std::size_t row : problem.rows) {
    if (values_.empty()) {
      problem.scores.push_back(sign_ * scores_[row]);
      continue;
    }
    double sum = 0;
    for (int position = 0; position < problem.top; ++position) {
      sum += problem.values.emplace_back(sign_ * values_[row * top_ + position]);
    }
    problem.scores.push_back(sum / problem.top);
  }
  rules_.apply(problem);
  return problem;
}

std::string Reader::id(std::size_t row) const {
  return id_column_ ? std::string(table_.cell(row, *id_column_)) : std::to_string(row + 1);
}

std::optional<double> Reader::score(std::size_t row) const {
  return scores_.empty() ? std::nullopt : std::optional(scores_[row]);
}

std::vector<std::uint32_t> Reader::rows_with_id(const std::string& wanted) const {
  std::vector<std::string> ids(table_.row_count());
  for (std::size_t row = 0; row < ids.size(); ++row) ids[row] = id(row);
  const auto rows_where = [&](const auto& matches) {
    std::vector<std::uint32_t> rows;
    for (std::uint32_t row = 0; row < ids.size(); ++row) {
      if (matches(ids[row])) rows.push_back(row);
    }
    return rows;
  };
  std::vector<std::uint32_t> rows = rows_where([&](const std::string& id) { return id == wanted; });
  if (rows.empty()) rows = rows_where([key = fold(wanted)](const std::string& id) { return fold(id) == key; });
  if (!rows.empty()) return rows;
  throw InputError(fmt::format(
      "no row has the id {}; {}", in_quotes(wanted),
      id_column_ ? did_you_mean(wanted, ids)
                 : fmt::format("name the column of ids with --id, or give a row number from 1 to {}", ids.size())));
}

}  // namespace fairset::ranking
