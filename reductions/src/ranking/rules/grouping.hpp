// The groups that a table's columns define, and which of them each row is in.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "fairset/ranking.hpp"
#include "formats/src/table/dictionary.hpp"
#include "reductions/src/ranking/rules/selector.hpp"
#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::ranking {

/// What a rule on a value that no row has means.
enum class Absent {
  mistake,
  mistake_if_near,  ///< only if it looks like a misspelling; otherwise as the next
  empty_group,      ///< with a warning
};

/// The groups that one problem has: their numbers in the grouping, ascending, each with its number in the problem.
using Listing = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

class Grouping {
 public:
  /// A value that only `excluded` rows have is not one of "each value". `warnings` must outlive every call of `select`.
  Grouping(const Table& table, const RankRules& rules, const std::vector<std::uint32_t>& excluded,
           std::vector<std::string>& warnings);

  Selector read(std::string_view text);
  bool has_value(std::size_t column, const std::string& value);
  /// The groups that a selector stands for, ascending. Naming a column alone makes a group of each of its values.
  std::vector<std::uint32_t> select(const Selector& selector, Absent absent);
  /// Lists these groups in every problem, also where they have no member.
  void keep(const std::vector<std::uint32_t>& groups);

  /// Sets the groups and profiles of a problem that has its rows and its tie order.
  Listing describe(Problem& problem) const;

 private:
  /// Shared, since a facet of one column has that column's codes.
  using ByRow = std::shared_ptr<const std::vector<std::uint32_t>>;
  /// What rows are told apart by: the cells of a column, or whether they are in a range.
  struct Axis {
    std::size_t column = 0;
    std::string range;  ///< as written, or empty
    bool has_tags = false;
    ByRow codes;                                             ///< by row
    std::vector<std::vector<std::uint32_t>> values_of_code;  ///< a range has the one value 0
    Categories values;                                       ///< the cells, or the tags in them
    std::size_t present = 0;                                 ///< later values are those that no row has
  };
  /// The rows, split by some axes into cells.
  struct Facet {
    std::vector<std::size_t> axes;
    ByRow cells;                            ///< by row
    std::vector<std::uint32_t> first_rows;  ///< by cell, as are the next two
    std::vector<bool> is_counted;           ///< has a row that is not excluded
    std::vector<std::vector<std::uint32_t>> groups;
    std::unordered_map<std::string, std::uint32_t> named;
  };
  /// A term, in the numbers of its axis.
  struct Test {
    std::size_t axis = 0;
    bool each = false;
    std::vector<std::uint32_t> values;
  };

  std::size_t open_axis(const Term& term);
  void read_cells(Axis& axis);
  std::size_t open_facet(const std::vector<Test>& tests);
  std::uint32_t find_value(Axis& axis, const std::string& text, Absent absent);
  std::string name_of(const Axis& axis, const std::vector<std::uint32_t>& values) const;
  std::vector<std::string> names_in_row(const std::vector<Test>& tests, std::uint32_t row) const;
  std::vector<std::uint32_t> make_groups(std::size_t facet_number, const std::vector<Test>& tests);

  Table table_;
  std::vector<std::size_t> tag_columns_;
  bool ignores_blank_;
  std::vector<std::uint32_t> excluded_;  ///< ascending
  std::vector<std::string>& warnings_;
  std::vector<Axis> axes_;
  std::vector<Facet> facets_;
  std::map<std::vector<std::size_t>, std::size_t> facet_of_axes_;
  std::vector<Group> groups_;
  std::vector<std::uint32_t> kept_;
  std::vector<bool> is_kept_;
};

}  // namespace fairset::ranking
