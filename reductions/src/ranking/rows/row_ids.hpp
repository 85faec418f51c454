// The ids of a table's rows, and the lists of them that --include and --exclude take.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fairset/table.hpp"

namespace fairset::ranking {

class RowIds {
 public:
  struct Listed {
    std::vector<std::uint32_t> rows;   ///< ascending
    std::vector<std::string> unknown;  ///< ids that no row has
    std::vector<std::string> unknown_in_files;
    std::vector<Source> files;
  };

  /// Without a column, a row's id is its number from 1.
  RowIds(const Table& table, const std::string& column);

  std::optional<std::size_t> column() const { return column_; }
  std::string id(std::size_t row) const;
  /// The rows with this id, ascending. Throws InputError if there is none.
  std::vector<std::uint32_t> rows_with(const std::string& wanted) const;
  /// The rows that entries such as "a", "a,b" and "@FILE" name. An id that exists wins over that syntax. A file
  /// has one id a line, or is a table with a column named like the ids'.
  Listed listed(const std::vector<std::string>& entries) const;
  /// "no row has the id 'x'; did you mean …"
  std::string describe_unknown(const std::string& wanted) const;

 private:
  /// For each id, the rows that spell it so, or else those that fold alike.
  std::vector<std::vector<std::uint32_t>> find(const std::vector<std::string>& wanted) const;
  std::vector<std::string> ids_in(const Table& file) const;

  Table table_;
  std::optional<std::size_t> column_;
};

/// A cell without the apostrophe that our CSV puts before what a spreadsheet would take for a formula.
std::string_view unguarded(std::string_view cell);

}  // namespace fairset::ranking
