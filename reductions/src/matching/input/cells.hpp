// Weights and ranks as forms have them: "3", "2nd choice", or a word of --words.
#pragma once

#include <cstddef>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fairset/table.hpp"

namespace fairset::matching {

/// The value of a cell that forbids its pair.
inline constexpr double never = -std::numeric_limits<double>::infinity();
inline constexpr double largest_rank_allowed = 1'000'000;

bool is_rank(double number);

/// The number in "2nd choice", "Choice 2" or "second".
std::optional<double> read_ordinal(std::string_view text);

class CellReader {
 public:
  /// `words` is as for --words. In a matrix, 0 means that the pair is not listed. Throws InputError.
  CellReader(const std::string& words, bool holds_ranks, bool is_matrix);

  /// Each cell's weight or rank; NaN if it is missing, or `never`. Throws InputError.
  std::vector<double> read(const Table& table, std::size_t column) const;

 private:
  void add_word(std::string_view word, std::string_view meaning);
  double read_cell(const Table& table, std::size_t row, std::size_t column) const;

  std::map<std::string, double> words_;  // by their folded form
  bool holds_ranks_;
  bool is_matrix_;
};

}  // namespace fairset::matching
