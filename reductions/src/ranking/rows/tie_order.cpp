#include "reductions/src/ranking/rows/tie_order.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <numeric>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/number.hpp"
#include "formats/src/text/sha256.hpp"
#include "reductions/src/ranking/rules/choices.hpp"
#include "reductions/src/ranking/rules/rule_parser.hpp"
#include "reductions/src/ranking/rules/selector.hpp"

namespace fairset::ranking {
namespace {

/// Whether the text starts like 2024-01-31, so that its order as text is its order in time.
bool is_iso_date(std::string_view text) {
  return text.size() >= 10 && is_digits(text.substr(0, 4)) && (text[4] == '-' || text[4] == '/') &&
         is_digits(text.substr(5, 2)) && text[7] == text[4] && is_digits(text.substr(8, 2));
}

/// A column as numbers; dates and words are numbered in the order of their text. NaN is a blank.
std::vector<double> sort_keys(const Table& table, std::size_t column, bool ascends,
                              std::vector<std::string>& warnings) {
  std::map<std::string, double> texts;
  bool has_words = false;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const std::string_view cell = table.cell(row, column);
    if (is_missing(cell)) continue;
    if (is_number(cell)) return table.numbers(column);
    if (is_digit(cell.front()) && !is_iso_date(cell)) {
      throw InputError(table.name(), table.line(row),
                       fmt::format("--then cannot order {}; write numbers, or dates as 2024-01-31", in_quotes(cell)));
    }
    has_words = has_words || !is_iso_date(cell);
    texts.try_emplace(fold(cell));
  }
  if (has_words) {
    warnings.push_back(fmt::format("--then: column {} holds words, which go from {}", in_quotes(table.header()[column]),
                                   ascends ? "a to z" : "z to a; add :asc for a to z"));
  }
  double next = 0;
  for (auto& [text, key] : texts) key = next++;
  std::vector<double> keys(table.row_count(), std::nan(""));
  for (std::size_t row = 0; row < keys.size(); ++row) {
    if (!is_missing(table.cell(row, column))) keys[row] = texts[fold(table.cell(row, column))];
  }
  return keys;
}

/// For "exam" or "age:asc": a key for each row, of which the lower goes first. Blanks go last.
std::vector<double> read_then(const Table& table, const std::string& entry, std::vector<std::string>& warnings) {
  constexpr std::array<Word, 2> directions{{{"desc", "highest first"}, {"asc", "lowest first"}}};
  const std::size_t colon = table.find_column(entry) ? std::string::npos : entry.rfind(':');
  const std::size_t column = table.column(entry.substr(0, colon));
  const bool ascends = colon != std::string::npos && choose(directions, "--then order", entry.substr(colon + 1)) > 0;
  std::vector<double> keys = sort_keys(table, column, ascends, warnings);
  for (double& key : keys) key = std::isnan(key) ? infinity : ascends ? key : -key;
  return keys;
}

/// The rows in the order of their lots.
std::vector<std::uint32_t> draw(const RowIds& ids, std::size_t count, std::uint64_t seed) {
  constexpr int leading_digits = 16;
  std::vector<std::pair<std::uint64_t, std::uint32_t>> lots(count);
  for (std::uint32_t row = 0; row < count; ++row) {
    const std::string lot = lot_of(seed, ids.id(row));
    std::from_chars(lot.data(), lot.data() + leading_digits, lots[row].first, 16);
    lots[row].second = row;
  }
  std::sort(lots.begin(), lots.end(), [&](const auto& a, const auto& b) {
    if (a.first != b.first || ids.id(a.second) == ids.id(b.second)) return a < b;
    return lot_of(seed, ids.id(a.second)) < lot_of(seed, ids.id(b.second));
  });
  std::vector<std::uint32_t> rows(count);
  std::ranges::transform(lots, rows.begin(), [](const auto& lot) { return lot.second; });
  return rows;
}

}  // namespace

std::string lot_of(std::uint64_t seed, const std::string& id) {
  Sha256 hash;
  hash.add(fmt::format("{}:{}", seed, id));
  return hash.finish();
}

TieOrder::TieOrder(const Table& table, const RankRequest& request, const RowIds& ids, std::uint64_t seed,
                   std::vector<std::string>& warnings)
    : is_lottery_(choose(tie_breaks, "--ties", request.ties) > 0) {
  std::vector<std::vector<double>> keys;
  for (const std::string& list : request.then) {
    const std::size_t colon = list.rfind(':');
    const bool is_one = table.find_column(list) ||
                        (list.find(',', colon) == std::string::npos && table.find_column(list.substr(0, colon)));
    for (const std::string& entry : is_one ? std::vector{list} : split_at(',', list)) {
      keys.push_back(read_then(table, entry, warnings));
    }
  }
  if (keys.empty() && !is_lottery_) return;

  std::vector<std::uint32_t> rows(table.row_count());
  std::iota(rows.begin(), rows.end(), 0);
  if (is_lottery_) rows = draw(ids, rows.size(), seed);
  if (is_lottery_ && !ids.column()) {
    warnings.emplace_back("without --id the lottery draws row numbers, so it depends on the order of the rows");
  }
  const auto precedes = [&](std::uint32_t a, std::uint32_t b) {
    const auto differs = std::ranges::find_if(keys, [&](const std::vector<double>& key) { return key[a] != key[b]; });
    return differs != keys.end() && (*differs)[a] < (*differs)[b];
  };
  if (!keys.empty()) std::stable_sort(rows.begin(), rows.end(), precedes);
  places_.resize(rows.size());
  classes_.resize(rows.size());
  for (std::uint32_t place = 1; place < rows.size(); ++place) {
    places_[rows[place]] = place;
    classes_[rows[place]] = classes_[rows[place - 1]] + (precedes(rows[place - 1], rows[place]) ? 1 : 0);
  }
}

}  // namespace fairset::ranking
