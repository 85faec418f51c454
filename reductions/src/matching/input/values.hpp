// The values of a column that quotas name, and the owners that share a quota. Online matching reads them too.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "reductions/src/matching/problem.hpp"

namespace fairset::matching {

/// --tags and --ignore-blank.
struct Splitting {
  /// An entry of `tags` may list several names, with commas.
  Splitting(const std::vector<std::string>& tags, bool ignore_blank);

  bool has_tags(std::string_view column) const;
  /// The values that a cell holds, in a column with tags or without.
  std::vector<std::string> values(std::string_view cell, bool with_tags) const;

  std::vector<std::string> tag_columns;  ///< folded
  bool ignore_blank = false;
};

class ColumnValues {
 public:
  /// Those of some rows of a column; no_row counts as a blank cell.
  ColumnValues(const Table& table, std::size_t column, std::span<const std::uint32_t> rows, const Splitting& splitting,
               std::vector<std::string>& warnings);

  /// Indexed like the rows that were given.
  const Attribute& attribute() const { return attribute_; }
  std::optional<std::uint32_t> find(std::string_view text) const;
  /// A warning if cells look like lists that are not split, and it matters for this value (nothing for *); else empty.
  std::string advise_on_lists(const std::optional<std::string>& value) const;

 private:
  std::string file_;
  bool has_tags_;
  Categories categories_;
  std::vector<std::uint32_t> numbers_;  // by code
  Attribute attribute_;
};

/// The owner of a quota that is not an id: "p1|p2", "supervisor=X", "supervisor=X|Y" or "supervisor=*".
struct SharedOwner {
  /// Nothing if the text has neither form.
  static std::optional<SharedOwner> parse(const std::string& text);

  std::string column;                ///< empty if it lists ids
  std::optional<std::string> value;  ///< the ids or values; nothing for *
};

/// The teams that a column makes of the members, in the order of their values. Throws InputError, without a place, if
/// a value is unknown.
std::vector<Team> find_teams(const ColumnValues& values, const std::optional<std::string>& value, Side side,
                             std::size_t member_count);

}  // namespace fairset::matching
