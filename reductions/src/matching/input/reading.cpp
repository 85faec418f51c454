#include "reductions/src/matching/input/reading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "formats/src/text/fold.hpp"

namespace fairset::matching {
namespace {

void number_rows(Problem& problem) {
  if (!problem.rows.empty()) return;
  problem.rows.resize(problem.pair_count());
  std::iota(problem.rows.begin(), problem.rows.end(), 0);
}

/// A column of the choices that is free to hold an attribute.
std::optional<std::size_t> find_spare_column(const Table& choices, const Problem& problem, const std::string& name) {
  const auto column = choices.find_column(name);
  if (!column || problem.layout.kind == Layout::Kind::list) return column;
  const bool is_spare =
      *column == problem.layout.id_columns[item_side] || std::ranges::count(problem.layout.other_columns, *column) > 0;
  return is_spare ? column : std::nullopt;
}

}  // namespace

void Reading::fail(std::size_t row, const std::string& message) const {
  throw InputError(choices().name(), row == no_row ? 0 : choices().line(row), message);
}

void Reading::warn(std::size_t row, const std::string& message, std::size_t count) const {
  warnings.push_back(fmt::format("{}:{}: {} ({} in all)", choices().name(), choices().line(row), message, count));
}

std::array<std::size_t, 2> Reading::pair_columns(const Table& table) const {
  if (table.header().size() < 2) {
    throw InputError(table.name(), 0,
                     "this file has one column, but needs the item and then the platform; is --delimiter needed?");
  }
  const auto named = [&](Side side) { return id_name(side).empty() ? std::nullopt : table.find_column(id_name(side)); };
  const auto platform = named(platform_side);
  const std::size_t item = named(item_side).value_or(platform == 0 ? 1 : 0);
  if (platform == item) throw InputError("--item-column and --platform-column name the same column; change one");
  return {item, platform.value_or(item == 0 ? 1 : 0)};
}

std::vector<std::uint32_t> Reading::read_ids(Side side, std::size_t column) {
  IdIndex& ids = party(side).ids;
  return listing(side) ? ids.lookup(choices(), column, warnings) : ids.add_all(choices(), column, warnings);
}

void Reading::add_pair(std::uint32_t item, std::uint32_t platform, double weight, std::uint32_t row) {
  number_rows(problem);
  problem.weights.resize(problem.pair_count(), 1);
  problem.rows.push_back(row);
  problem.weights.push_back(weight);
  party(item_side).of_pair.push_back(item);
  party(platform_side).of_pair.push_back(platform);
}

void Reading::drop_pairs(const std::vector<std::uint32_t>& pairs) {
  if (pairs.empty()) return;
  number_rows(problem);
  const auto drop_from = [&](auto& values) {
    std::size_t dropped = 0;
    for (std::size_t pair = 0; pair < values.size(); ++pair) {
      if (dropped < pairs.size() && pairs[dropped] == pair) {
        ++dropped;
      } else {
        values[pair - dropped] = values[pair];
      }
    }
    values.resize(values.size() - dropped);
  };
  drop_from(problem.rows);
  drop_from(problem.weights);
  drop_from(problem.ranks);
  for (Party& party : problem.parties) drop_from(party.of_pair);
}

std::optional<std::vector<std::uint32_t>> rows_if_constant(const Table& choices, const Problem& problem, Side side,
                                                           std::size_t column) {
  std::vector<std::uint32_t> rows(problem.size(side), no_row);
  for (std::size_t pair = 0; pair < problem.pair_count(); ++pair) {
    if (problem.row(pair) == no_row) continue;
    const std::string_view text = choices.cell(problem.row(pair), column);
    if (text.empty()) continue;
    std::uint32_t& first = rows[problem.member(side, pair)];
    if (first == no_row) first = problem.row(pair);
    const std::string_view earlier = choices.cell(first, column);
    if (earlier != text && fold(earlier) != fold(text)) return std::nullopt;
  }
  return rows;
}

std::optional<MemberColumn> find_member_column(const MatchRequest& request, const Problem& problem, Side side,
                                               const std::string& name) {
  const Table& choices = request.choices;
  const std::optional<Table>& table = side == item_side ? request.items : request.platforms;
  if (const auto column = table ? table->find_column(name) : std::nullopt) {
    MemberColumn found{&*table, *column, std::vector<std::uint32_t>(table->row_count())};
    std::iota(found.rows.begin(), found.rows.end(), 0);
    return found;
  }
  const auto column = find_spare_column(choices, problem, name);
  if (!column) return std::nullopt;
  if (problem.layout.kind != Layout::Kind::list) {
    if (side == platform_side) return std::nullopt;
    return MemberColumn{&choices, *column, problem.layout.item_rows};
  }
  auto rows = rows_if_constant(choices, problem, side, *column);
  if (!rows) {
    throw InputError(
        choices.name(), 0,
        fmt::format("the column {0} differs between the rows of one {1}; give each {1} one value, in --{1}s",
                    in_quotes(name), noun(side)));
  }
  return MemberColumn{&choices, *column, std::move(*rows)};
}

std::optional<MemberColumn> find_pair_column(const Table& choices, const Problem& problem, Side side,
                                             const std::string& name) {
  const auto column = choices.find_column(name);
  if (!column) return std::nullopt;
  const bool has_unlisted = std::ranges::count(problem.rows, no_row) > 0;
  const auto member_rows = has_unlisted ? rows_if_constant(choices, problem, side, *column) : std::nullopt;
  MemberColumn found{&choices, *column, std::vector<std::uint32_t>(problem.pair_count())};
  for (std::size_t pair = 0; pair < found.rows.size(); ++pair) {
    found.rows[pair] = problem.row(pair);
    if (found.rows[pair] == no_row && member_rows) found.rows[pair] = (*member_rows)[problem.member(side, pair)];
  }
  return found;
}

}  // namespace fairset::matching
