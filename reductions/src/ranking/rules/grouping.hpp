// The groups that a table's columns define, and which of them each row is in.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "fairset/table.hpp"
#include "formats/src/table/dictionary.hpp"
#include "reductions/src/ranking/rules/rule_parser.hpp"
#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::ranking {

/// What a rule on a value that no row has means.
enum class Absent { mistake, empty_group };

/// The columns in a list such as {"race,sex", "region"}. A name that holds a comma is not split.
std::vector<std::size_t> find_columns(const Table& table, const std::vector<std::string>& names);

class Grouping {
 public:
  /// `warnings` must outlive every call of `select`.
  Grouping(const Table& table, const std::vector<std::string>& tags, Absent absent, std::vector<std::string>& warnings);

  /// The groups that a selection stands for. Naming a column makes a group of each of its values.
  std::vector<std::uint32_t> select(std::size_t index, const Selection& selection);
  /// Sets the groups and profiles of a problem that has its rows.
  void describe(Problem& problem) const;

 private:
  struct Column {
    std::size_t index = 0;
    bool has_tags = false;
    Categories cells;
    Categories values;  ///< the same as `cells`, or the tags in them
    std::vector<std::uint32_t> group_of_value;
    std::vector<std::vector<std::uint32_t>> cells_of_value;
    std::vector<std::vector<std::uint32_t>> groups_of_cell;
    std::map<std::vector<std::uint32_t>, std::uint32_t> unions;
  };

  Column& open(std::size_t index);
  std::uint32_t add_group(Column& column, const std::vector<std::uint32_t>& values);
  std::uint32_t find_value(Column& column, const std::string& text);

  Table table_;
  std::vector<std::size_t> tag_columns_;
  Absent absent_;
  std::vector<std::string>& warnings_;
  std::vector<Column> columns_;
  std::vector<Group> groups_;
};

}  // namespace fairset::ranking
