#include "reductions/src/matching/input/cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

#include "fairset/error.hpp"
#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/number.hpp"

namespace fairset::matching {

bool is_rank(double number) { return number >= 1 && number <= largest_rank_allowed && number == std::floor(number); }

std::optional<double> read_ordinal(std::string_view text) {
  constexpr std::string_view digits = "0123456789";
  if (const std::size_t first = text.find_first_of(digits); first != std::string_view::npos) {
    const std::string_view run = text.substr(first, text.find_last_of(digits) + 1 - first);
    const auto number = is_digits(run) ? read_quantity(run, '.') : std::nullopt;
    return number ? std::optional(number->value) : std::nullopt;
  }
  constexpr std::array<std::string_view, 10> ordinals{"first", "second",  "third",  "fourth", "fifth",
                                                      "sixth", "seventh", "eighth", "ninth",  "tenth"};
  const std::string key = fold(text);
  const std::string word = key.substr(0, key.find_first_of(" _-"));
  const auto* const found = std::ranges::find(ordinals, word);
  if (found == ordinals.end()) return std::nullopt;
  return static_cast<double>(found - ordinals.begin() + 1);
}

CellReader::CellReader(const std::string& words, bool holds_ranks, bool is_matrix)
    : holds_ranks_(holds_ranks), is_matrix_(is_matrix) {
  // A word runs up to its "=", so it may hold commas.
  for (std::string_view rest = trim(words); !rest.empty();) {
    const std::size_t equals = rest.find('=');
    if (equals == std::string_view::npos) {
      throw InputError(fmt::format("--words: {} has no value; write 'yes=3,maybe=1,conflict=never'", in_quotes(rest)));
    }
    const std::size_t end = std::min(rest.find(',', equals), rest.size());
    add_word(trim(rest.substr(0, equals)), trim(rest.substr(equals + 1, end - equals - 1)));
    rest = trim(rest.substr(std::min(end + 1, rest.size())));
  }
}

void CellReader::add_word(std::string_view word, std::string_view meaning) {
  double value = never;
  if (fold(meaning) != "never") {
    const auto number = read_quantity(meaning, '.');
    const bool is_unacceptable = is_matrix_ && number && number->value == 0;
    if (!number || (holds_ranks_ && !is_rank(number->value) && !is_unacceptable)) {
      throw InputError(fmt::format("--words: {} is to mean {}; give it {}, or never", in_quotes(word),
                                   in_quotes(meaning), holds_ranks_ ? "a rank from 1" : "a number"));
    }
    if (!is_unacceptable) value = number->value;
  }
  if (!words_.emplace(fold(word), value).second) {
    throw InputError(fmt::format("--words: {} stands twice; keep one", in_quotes(word)));
  }
}

double CellReader::read_cell(const Table& table, std::size_t row, std::size_t column) const {
  const std::string_view text = table.cell(row, column);
  if (const auto word = words_.find(fold(text)); word != words_.end()) return word->second;
  if (is_missing(text)) return NAN;
  const auto refuse = [&](const std::string& cause) {
    return InputError(table.name(), table.line(row),
                      fmt::format("{} in {} {}", in_quotes(text), column_title(table, column), cause));
  };
  auto quantity = read_quantity(text, '.');
  const auto by_comma = read_quantity(text, ',');
  if (quantity && by_comma && quantity->value != by_comma->value) {
    const auto decimal = implied_decimal(table, text);
    if (!decimal) throw refuse("depends on the decimal mark; add --decimal . or --decimal ,");
    if (*decimal == ',') quantity = by_comma;
  }
  if (!quantity) quantity = by_comma;
  const auto number = quantity ? std::optional(quantity->value) : holds_ranks_ ? read_ordinal(text) : std::nullopt;
  if (!number) {
    std::vector<std::string> known;
    known.reserve(words_.size());
    for (const auto& word : words_) known.push_back(word.first);
    throw refuse(known.empty() ? "is not a rank; say what it means with --words, as in 'top=1,fine=2,no=never'"
                               : "is neither a number nor in --words; " + did_you_mean(text, known));
  }
  if (is_matrix_ && *number == 0) return NAN;
  if (holds_ranks_ && !is_rank(*number)) {
    throw refuse(fmt::format("is not a rank; write a whole number from 1 to {:.0f}", largest_rank_allowed));
  }
  return *number;
}

std::vector<double> CellReader::read(const Table& table, std::size_t column) const {
  if (words_.empty() && !holds_ranks_) {
    std::vector<double> numbers = table.numbers(column);
    if (is_matrix_) std::ranges::replace(numbers, 0.0, NAN);
    return numbers;
  }
  std::vector<double> numbers(table.row_count());
  std::unordered_map<std::string_view, double> known;
  for (std::size_t row = 0; row < numbers.size(); ++row) {
    const auto [entry, is_new] = known.try_emplace(table.cell(row, column));
    if (is_new) entry->second = read_cell(table, row, column);
    numbers[row] = entry->second;
  }
  return numbers;
}

}  // namespace fairset::matching
