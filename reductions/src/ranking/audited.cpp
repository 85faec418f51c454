#include "reductions/src/ranking/audited.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <numeric>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/ranking/rules/rule_book.hpp"

namespace fairset::ranking {
namespace {

/// The pool's rows and then the ranked ones, in the columns that both have, so that they share their groups.
Table stack(const Table& pool, const Table& table, std::size_t top) {
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows(pool.row_count() + top);
  for (std::size_t column = 0; column < pool.header().size(); ++column) {
    const std::string& name = pool.header()[column];
    const std::optional<std::size_t> own = name.empty() ? std::nullopt : table.find_column(name);
    if (!own) continue;
    header.push_back(name);
    for (std::size_t row = 0; row < pool.row_count(); ++row) rows[row].emplace_back(pool.cell(row, column));
    for (std::size_t row = 0; row < top; ++row) {
      // `fairset rank` puts an apostrophe before a cell that a spreadsheet would take for a formula.
      const std::string_view cell = table.cell(row, *own);
      const bool is_guarded = cell.starts_with('\'') && cell.find_first_of("=+-@") == 1;
      rows[pool.row_count() + row].emplace_back(cell.substr(is_guarded ? 1 : 0));
    }
  }
  if (header.empty()) throw InputError(pool.name(), 0, "the pool has no column in common with " + table.name());
  return {fmt::format("{} and {}", table.name(), pool.name()), header, rows};
}

void check_rank_column(const Table& table, std::size_t top, std::vector<std::string>& warnings) {
  const std::optional<std::size_t> column = table.find_column("rank");
  const auto rank = [&](std::size_t row) {
    return std::strtol(std::string(table.cell(row, *column)).c_str(), nullptr, 10);
  };
  for (std::size_t row = 1; column && row < top; ++row) {
    if (rank(row) >= rank(row - 1)) continue;
    warnings.push_back(fmt::format("{}:{}: column 'rank' goes down here, but the rows are judged in the file's order",
                                   table.name(), table.line(row)));
    return;
  }
}

Problem of_rows(const RuleBook& rules, std::size_t first, std::size_t count, std::size_t top) {
  Problem problem;
  problem.top = static_cast<int>(top);
  problem.rows.resize(count);
  std::iota(problem.rows.begin(), problem.rows.end(), first);
  rules.apply(problem);
  return problem;
}

}  // namespace

Audited::Audited(const Table& table, const AuditRequest& request)
    : pool_size(request.pool.value_or(table).row_count()) {
  const std::size_t top = request.top > 0 ? request.top : table.row_count();
  if (table.row_count() == 0) throw InputError(table.name(), 0, "there are no rows to audit below the header");
  if (top > table.row_count()) {
    throw InputError(table.name(), 0,
                     fmt::format("--top {} is more than its {} rows; lower it", top, table.row_count()));
  }
  if (top > longest_ranking) {
    throw InputError(table.name(), 0, fmt::format("a ranking has at most {} positions; give --top", longest_ranking));
  }
  if (top > pool_size) throw InputError("--pool has fewer rows than the ranking that is said to come from it");
  check_rank_column(table, top, warnings);

  RuleBook rules(request.pool ? stack(*request.pool, table, top) : table, request.rules, static_cast<int>(top),
                 Absent::empty_group, warnings);
  rules.add_columns(request.groups);
  Problem pool = of_rows(rules, 0, pool_size, top);
  if (pool.groups.empty()) throw InputError("there is nothing to audit: give a rule, or name columns with --groups");
  problem = of_rows(rules, request.pool ? pool_size : 0, top, top);
  for (std::size_t group = 0; group < pool.groups.size(); ++group) {
    if (problem.groups[group].size <= pool.groups[group].size) continue;
    warnings.push_back(fmt::format("the ranking has more of {} than the pool", in_quotes(pool.groups[group].name)));
  }
  problem.groups = std::move(pool.groups);
  problem.rules = std::move(pool.rules);
  problem.weights = position_weights("log", problem.top);
  ranking.resize(top);
  std::iota(ranking.begin(), ranking.end(), 0);
}

}  // namespace fairset::ranking
