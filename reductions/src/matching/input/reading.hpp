// The steps from a request to a Problem, and what they share.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "reductions/src/matching/problem.hpp"

namespace fairset::matching {

/// A column that describes the members of one side.
struct MemberColumn {
  const Table* table = nullptr;
  std::size_t column = 0;
  std::vector<std::uint32_t> rows;  ///< of each member, or no_row
};

/// In a list, each member's first row with a value in this column; nothing if some member has two values.
std::optional<std::vector<std::uint32_t>> rows_if_constant(const Table& choices, const Problem& problem, Side side,
                                                           std::size_t column);
/// A column of the side's listing, or else one of the choices. Throws InputError if a member has two values.
std::optional<MemberColumn> find_member_column(const MatchRequest& request, const Problem& problem, Side side,
                                               const std::string& name);
/// A column of a list, with a row for each pair. A pair that is not listed takes the value of its member on this side,
/// if those have one each.
std::optional<MemberColumn> find_pair_column(const Table& choices, const Problem& problem, Side side,
                                             const std::string& name);

struct Reading {
  const MatchRequest& request;
  std::vector<std::string>& warnings;
  Problem problem = {};

  const Table& choices() const { return request.choices; }
  const std::optional<Table>& listing(Side side) const { return side == item_side ? request.items : request.platforms; }
  Party& party(Side side) { return problem.parties[side]; }
  /// --item-column or --platform-column.
  const std::string& id_name(Side side) const {
    return side == item_side ? request.item_column : request.platform_column;
  }

  /// A fault in a row of the choices.
  [[noreturn]] void fail(std::size_t row, const std::string& message) const;
  /// Says where the first of `count` such rows of the choices is.
  void warn(std::size_t row, const std::string& message, std::size_t count) const;

  /// The columns of the item and the platform in a table of pairs. Throws InputError if it has too few.
  std::array<std::size_t, 2> pair_columns(const Table& table) const;
  /// The id in each row of a column of the choices. Without a listing, an unknown one is new.
  std::vector<std::uint32_t> read_ids(Side side, std::size_t column);

  /// Until weigh_ranks, a rank is held as the weight.
  void add_pair(std::uint32_t item, std::uint32_t platform, double weight, std::uint32_t row);
  /// `pairs` is ascending.
  void drop_pairs(const std::vector<std::uint32_t>& pairs);
};

/// One row for each item, whose columns name its platforms (read_forms.cpp).
void read_form(Reading& reading);
/// One row for each item and one column for each platform (read_forms.cpp).
void read_matrix(Reading& reading);

/// --forbid, --force and --unlisted; then ranks become weights, and --keep is read (pair_rules.cpp).
void apply_pair_rules(Reading& reading);

/// Resolves the quotas file against the parties and pairs (read_quotas.cpp).
void add_quotas(Reading& reading);

}  // namespace fairset::matching
