#include "reductions/src/ranking/audited.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <unordered_map>
#include <utility>

#include "fairset/error.hpp"
#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset::ranking {
namespace {

/// How the pool is read.
RankRequest pool_request(const AuditRequest& request) {
  RankRequest read;
  read.id = request.id;
  read.score = request.score;
  read.lower_is_better = request.lower_is_better;
  read.skip_missing = request.skip_missing;
  read.then = request.then;
  read.ties = request.ties;
  read.join = request.join;
  read.rules = request.rules;
  return read;
}

/// How the ranking is read: every row counts, and only a TREC run is put in order.
RankRequest ranking_request(const Table& table, const AuditRequest& request) {
  if (table.row_count() == 0) throw InputError(table.name(), 0, "there are no rows to audit below the header");
  RankRequest read;
  read.id = request.id;
  read.join = request.join;
  return read;
}

/// The pool's rows and then the ranked ones, in the columns that both have, so that they share their groups.
Table stack(const Table& pool, const Table& table, const std::vector<std::vector<std::uint32_t>>& ranked) {
  const auto storage = std::make_shared<Table::Storage>();
  std::vector<std::pair<std::size_t, std::size_t>> columns;
  for (std::size_t column = 0; column < pool.header().size(); ++column) {
    const std::string& name = pool.header()[column];
    const std::optional<std::size_t> own = name.empty() ? std::nullopt : table.find_column(name);
    if (!own) continue;
    storage->header.push_back(name);
    columns.emplace_back(column, *own);
  }
  if (columns.empty()) throw InputError(pool.name(), 0, "the pool has no column in common with " + table.name());
  storage->file.name = fmt::format("{} and {}", table.name(), pool.name());
  storage->stride = columns.size();
  storage->decimal = pool.storage().decimal;
  storage->delimiter = pool.storage().delimiter;
  storage->from_workbook = pool.storage().from_workbook;
  TableBuilder builder(*storage, 0, 0);
  std::vector<std::string_view> cells(columns.size());
  for (std::size_t row = 0; row < pool.row_count(); ++row) {
    for (std::size_t at = 0; at < columns.size(); ++at) cells[at] = pool.cell(row, columns[at].first);
    builder.add_row(cells, pool.line(row));
  }
  for (const std::vector<std::uint32_t>& rows : ranked) {
    for (std::uint32_t row : rows) {
      for (std::size_t at = 0; at < columns.size(); ++at) cells[at] = unguarded(table.cell(row, columns[at].second));
      builder.add_row(cells, table.line(row));
    }
  }
  builder.finish();
  return Table(storage);
}

/// The length that the rules are read for.
int checked_length(const Table& table, const AuditRequest& request, std::size_t rows, bool has_queries) {
  if (request.top > 0 && request.up_to > 0) throw InputError("--up-to takes the place of --top; give only one");
  const std::size_t asked = std::max(request.top, request.up_to);
  const std::size_t top = asked == 0 || asked == RankRequest::all ? rows : asked;
  if (top > rows && request.up_to == 0 && !has_queries) {
    throw InputError(table.name(), 0, fmt::format("--top {} is more than its {} rows; lower it", top, rows));
  }
  if (top > longest_ranking) {
    throw InputError(table.name(), 0, fmt::format("a ranking has at most {} positions; give --top", longest_ranking));
  }
  return static_cast<int>(top);
}

}  // namespace

AuditReader::AuditReader(const Table& table, const AuditRequest& request)
    : query_(column_or_trec(table, request.query, "query")),
      ranked_(table, ranking_request(table, request), query_, 0, Candidates::Unknown::absent, warnings_),
      pool_(request.pool.value_or(table), pool_request(request), query_, request.seed,
            request.pool ? Candidates::Unknown::mistake : Candidates::Unknown::absent, warnings_),
      has_pool_(request.pool.has_value()),
      up_to_(request.up_to > 0),
      top_(checked_length(table, request, ranked_.most_rows(), has_queries())),
      rows_(read_rankings()),
      rules_(has_pool_ ? stack(pool_.table(), ranked_.table(), rows_) : pool_.table(), request.rules, top_,
             Absent::empty_group, warnings_, pool_.excluded().rows) {
  rules_.add_columns(request.groups);
  match_queries();
  const bool lists_ids = !request.rules.include.empty() || !request.rules.exclude.empty();
  if (lists_ids && has_pool_ && !pool_.ids().column()) {
    throw InputError("to find the rows of --include or --exclude in the ranking, name the column of ids with --id");
  }
  if (!request.rules.reserve.empty() && pool_.most_rows() <= static_cast<std::size_t>(top_)) {
    warnings_.emplace_back("--reserve depends on who was left out; give all the candidates with --pool");
  } else if (!request.rules.reserve.empty() && !pool_.score(0) && !pool_.ties().is_lottery()) {
    warnings_.emplace_back("--reserve: without --score, the pool's rows count as already in order of merit");
  }
  const Problem first = audited(0).problem;
  if (first.groups.empty() && !lists_ids) {
    throw InputError("there is nothing to audit: give a rule, or name columns with --groups");
  }
  // The ranking and the pool may be one table, which is then read twice.
  std::set<std::string> seen;
  std::erase_if(warnings_, [&](const std::string& warning) { return !seen.insert(warning).second; });
}

std::vector<std::vector<std::uint32_t>> AuditReader::read_rankings() {
  std::vector<std::vector<std::uint32_t>> rankings;
  bool has_warned = false;
  for (std::size_t query = 0; query < queries().size(); ++query) {
    std::vector<std::uint32_t>& rows = rankings.emplace_back(ranked_.rows(query));
    if (ranked_.score(0)) std::ranges::stable_sort(rows, std::greater(), [&](auto row) { return ranked_.score(row); });
    rows.resize(std::min<std::size_t>(rows.size(), top_));
    has_warned = has_warned || check_rank_column(ranked_.table(), rows, warnings_);
  }
  return rankings;
}

void AuditReader::match_queries() {
  std::unordered_map<std::string, std::size_t> numbers;
  for (const std::string& query : pool_.queries()) numbers.try_emplace(fold(query), numbers.size());
  std::size_t first = pool_.table().row_count();
  for (std::size_t query = 0; query < queries().size(); ++query) {
    const auto found = numbers.find(fold(has_pool_ ? unguarded(queries()[query]) : queries()[query]));
    if (found == numbers.end()) {
      throw InputError(pool_.table().name(), 0, "the pool has no row for the query " + in_quotes(queries()[query]));
    }
    if (has_pool_ && rows_[query].size() > pool_.rows(found->second).size() + pool_.excluded().rows.size()) {
      throw InputError("--pool has fewer rows than the ranking that is said to come from it");
    }
    pool_queries_.push_back(found->second);
    first_stacked_.push_back(first);
    first += rows_[query].size();
  }
}

void AuditReader::add_listed_ids(std::size_t query, Problem& problem) const {
  const std::vector<std::uint32_t>& pool_rows = pool_.rows(pool_queries_[query]);
  const auto ranked_among = [&](const std::vector<std::uint32_t>& listed_rows) {
    std::set<std::string> ids;
    for (std::uint32_t row : listed_rows) ids.insert(pool_.ids().id(row));
    std::vector<Item> items;
    for (Item item = 0; item < problem.size() && !ids.empty(); ++item) {
      const std::string id = ranked_.ids().id(rows_[query][item]);
      if (ids.contains(id) || ids.contains(std::string(unguarded(id)))) items.push_back(item);
    }
    return items;
  };
  const auto add = [&](const std::vector<Item>& items, std::size_t listed, const char* name, const char* flag) {
    include(problem, items, name, flag);
    problem.groups.back().size = static_cast<int>(listed);
    problem.groups.back().is_union = true;
    return &problem.rules.back();
  };
  const RowIds::Listed& included = pool_.included();
  const auto known =
      std::ranges::count_if(included.rows, [&](auto row) { return std::ranges::binary_search(pool_rows, row); });
  if (const std::size_t due = known + included.unknown.size() + included.unknown_in_files.size(); due > 0) {
    add(ranked_among(included.rows), due, "the list of included items", "--include")->amount =
        Amount::count(static_cast<std::int64_t>(due));
  }
  if (const std::vector<Item> items = ranked_among(pool_.excluded().rows); !items.empty()) {
    Rule* rule = add(items, 0, "the list of excluded items", "--exclude");
    rule->is_minimum = false;
    rule->amount = Amount::count(0);
  }
}

Audited AuditReader::audited(std::size_t query) const {
  const std::vector<std::uint32_t>& ranked = rows_[query];
  Audited result{pool_.problem(pool_queries_[query]), std::vector<Item>(ranked.size()), 0, {}};
  Problem& problem = result.problem;
  result.pool_size = problem.size();
  problem.top = static_cast<int>(ranked.size());

  // Describe the pool and the ranking as one, so that they number their groups alike.
  std::vector<std::uint32_t> rows = ranked;
  if (has_pool_) std::iota(rows.begin(), rows.end(), first_stacked_[query]);
  problem.rows.insert(problem.rows.end(), rows.begin(), rows.end());
  std::vector<std::uint32_t> tie_order = std::exchange(problem.tie_order, {});
  const Listing listing = rules_.describe(problem);
  std::vector<std::uint32_t> profiles(problem.profiles.end() - problem.top, problem.profiles.end());
  std::vector<int> ranked_sizes(problem.groups.size());
  for (std::uint32_t profile : profiles) {
    for (std::uint32_t group : problem.profile_groups[profile]) ++ranked_sizes[group];
  }
  for (std::size_t group = 0; group < ranked_sizes.size(); ++group) {
    problem.groups[group].size -= ranked_sizes[group];
    if (ranked_sizes[group] <= problem.groups[group].size) continue;
    result.warnings.push_back(
        fmt::format("the ranking has more of {} than the pool", in_quotes(problem.groups[group].name)));
  }

  problem.rows.resize(result.pool_size);
  problem.profiles.resize(result.pool_size);
  problem.tie_order = std::move(tie_order);
  rules_.add_rules(problem, listing, up_to_ && problem.top < std::min<int>(top_, std::ssize(problem.rows)));

  problem.rows = std::move(rows);
  problem.profiles = std::move(profiles);
  problem.scores.clear();
  problem.tie_order.clear();
  problem.weights = position_weights("log", problem.top);
  add_listed_ids(query, problem);
  std::iota(result.ranking.begin(), result.ranking.end(), 0);
  return result;
}

}  // namespace fairset::ranking
