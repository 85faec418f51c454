#include "formats/src/table/table_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/limits.hpp"
#include "formats/src/text/number.hpp"
#include "formats/src/text/oddity.hpp"

namespace fairset {
namespace {

constexpr std::size_t sampled_rows = 60;
constexpr std::size_t sampled_cells = 20'000;

struct Row {
  std::string_view cell(std::size_t column) const { return column < cells.size() ? cells[column] : std::string_view(); }
  bool has_number() const { return std::any_of(cells.begin(), cells.end(), is_number); }

  std::vector<std::string> cells;
  std::size_t filled = 0;
  std::size_t first_filled = 0;
  bool after_gap = false;  ///< a blank line comes before it
  Position start;
  Position end;
};

/// The first records that are not blank.
using Sample = std::vector<Row>;

Sample take_sample(const TextFile& file, Dialect dialect, Position start) {
  Sample sample;
  Records records(file.text(), file.name, dialect, start);
  const auto is_filled = [](std::string_view cell) { return !cell.empty(); };
  bool after_gap = false;
  try {
    for (std::size_t size = 0; sample.size() < sampled_rows && (size < sampled_cells || sample.size() < 4);) {
      if (!records.next()) break;
      const auto& cells = records.cells();
      const std::size_t filled = std::count_if(cells.begin(), cells.end(), is_filled);
      if (filled > 0) {
        const std::size_t first = std::find_if(cells.begin(), cells.end(), is_filled) - cells.begin();
        sample.push_back({{cells.begin(), cells.end()}, filled, first, after_gap, records.start(), records.end()});
        size += cells.size();
      }
      after_gap = filled == 0;
    }
  } catch (const InputError&) {
    if (records.cells().size() > limits::columns) throw;
    // Any other fault may be the delimiter's. If not, reading the body meets it again.
  }
  return sample;
}

/// The most frequent value of measure(row), the larger of equals, and how often it occurs.
template <class Measure>
std::pair<std::size_t, std::size_t> most_frequent(const Sample& sample, const Measure& measure) {
  std::map<std::size_t, std::size_t> counts;
  for (const Row& row : sample) ++counts[measure(row)];
  std::pair<std::size_t, std::size_t> best;
  for (const auto& entry : counts) {
    if (entry.second >= best.second) best = entry;
  }
  return best;
}

std::size_t width_of(const Row& row) { return row.cells.size(); }

/// How well a delimiter explains a file.
struct Fit {
  char delimiter = no_delimiter;
  double split = 0;    ///< the share of rows that it splits
  double regular = 0;  ///< the share of rows of the usual width
  std::size_t width = 1;
};

Fit measure_fit(const TextFile& file, char delimiter, Position start) {
  Sample sample = take_sample(file, {delimiter}, start);
  std::erase_if(sample, [](const Row& row) { return is_remark(row.cell(0)); });
  const auto size = static_cast<double>(sample.size());
  // A quote left at the edge of a cell shows a split inside another delimiter's quoted cell.
  const auto is_torn = [](const std::string& cell) {
    return (cell.starts_with('"') || cell.ends_with('"')) && std::count(cell.begin(), cell.end(), '"') % 2 == 1;
  };
  std::erase_if(sample, [&](const Row& row) {
    return row.cells.size() == 1 || std::count_if(row.cells.begin(), row.cells.end(), is_torn) > 1;
  });
  if (sample.empty()) return {};
  const auto [width, count] = most_frequent(sample, width_of);
  return {delimiter, static_cast<double>(sample.size()) / size, static_cast<double>(count) / size, width};
}

/// Settles a file that commas and semicolons split equally well.
char comma_or_semicolon(const TextFile& file, Position start, const Fit& comma, const Fit& semicolon) {
  const Sample sample = take_sample(file, {';'}, start);
  const auto comma_is_decimal = [](const std::string& cell) {
    return cell.find(',') == std::string::npos || is_number(cell);
  };
  const std::vector<std::string>& last = sample.back().cells;
  if (std::all_of(last.begin(), last.end(), comma_is_decimal)) return ';';
  if (comma.width != semicolon.width) return comma.width > semicolon.width ? ',' : ';';
  throw InputError(file.name, 0, "commas and semicolons split it equally well; add --delimiter , or --delimiter ';'");
}

char find_delimiter(const TextFile& file, Position start) {
  Fit best;
  // Among equals the first wins: tabs are rarely part of a cell, and bars often are.
  for (const char delimiter : {'\t', ';', ',', '|'}) {
    const Fit fit = measure_fit(file, delimiter, start);
    const auto quality = std::pair(fit.split, fit.regular);
    const auto best_quality = std::pair(best.split, best.regular);
    const bool is_rival = quality == best_quality && fit.delimiter == ',' && best.delimiter == ';';
    if (quality > best_quality || (is_rival && comma_or_semicolon(file, start, fit, best) == ',')) best = fit;
  }
  return best.delimiter;
}

/// Reads Excel's first line "sep=;", and moves `start` past it.
std::optional<char> read_declared_delimiter(const TextFile& file, Position& start) {
  Lines lines(file);
  if (!lines.next()) return std::nullopt;
  std::string_view line = lines.line();
  if (line.starts_with('"')) line.remove_prefix(1);
  if (line.size() < 5 || fold(line.substr(0, 4)) != "sep=" || line[4] == '"' || (line[4] & 0x80) != 0) {
    return std::nullopt;
  }
  if (line.find_first_not_of(std::string{line[4], '"', ' '}, 5) != std::string_view::npos) return std::nullopt;
  start = {file.text().size() - lines.rest().size(), 2};
  return line[4];
}

/// Whether the filled cells of a column, below row `above`, are all numbers.
bool has_numbers_below(const Sample& sample, std::size_t above, std::size_t column) {
  bool found = false;
  for (std::size_t row = above + 1; row < sample.size(); ++row) {
    const std::string_view cell = sample[row].cell(column);
    if (is_missing(cell)) continue;
    if (!is_number(cell)) return false;
    found = true;
  }
  return found;
}

/// Whether the row has a word above a column of numbers, as only a header would.
bool names_numbers(const Sample& sample, std::size_t row) {
  for (std::size_t column = 0; column < sample[row].cells.size(); ++column) {
    const std::string_view cell = sample[row].cell(column);
    if (!is_missing(cell) && !is_number(cell) && has_numbers_below(sample, row, column)) return true;
  }
  return false;
}

/// Whether a row is a title, a remark or a line of export details, given that all rows above it are.
bool is_preamble(const Sample& sample, std::size_t index, bool has_header) {
  const Row& row = sample[index];
  const std::size_t usual_width = most_frequent(sample, width_of).first;
  if (is_remark(row.cell(0)) && (row.filled == 1 || row.cells.size() != usual_width)) return true;
  const Row& next = sample[index + 1];
  if (has_header && next.after_gap && next.filled >= std::max<std::size_t>(row.filled, 2) && !next.has_number() &&
      names_numbers(sample, index + 1)) {
    return true;
  }
  const auto is_fuller = [&](const Row& other) { return other.filled > row.filled && !is_remark(other.cell(0)); };
  const auto fuller = std::find_if(sample.begin() + index, sample.end(), is_fuller);
  if (fuller == sample.end() || usual_width == 1) {
    return has_header && row.filled == 2 && row.cell(0).ends_with(':') && next.after_gap;
  }
  const bool is_apart = fuller->after_gap;
  if (!has_header) return row.filled == 1 && (is_apart || row.cells.size() == 1);

  const bool fuller_is_header = !fuller->has_number() && names_numbers(sample, fuller - sample.begin());
  // A header may leave the first column, which holds row labels, without a name.
  const bool lacks_only_corner = row.first_filled == fuller->first_filled + 1 && fuller->filled == row.filled + 1;
  if (lacks_only_corner && !(row.filled == 1 && fuller_is_header)) return false;
  if (row.filled == 1) return is_apart || fuller->filled > 2 || !fuller->has_number();
  const std::size_t usual_filled = most_frequent(sample, [](const Row& other) { return other.filled; }).first;
  if (row.filled >= usual_filled) return false;
  return fuller_is_header || (is_apart && (2 * row.filled <= fuller->filled || !fuller->has_number()));
}

std::size_t count_preamble(const Sample& sample, bool has_header) {
  std::size_t count = 0;
  while (count + 1 < sample.size() && is_preamble(sample, count, has_header)) ++count;
  return count;
}

/// The text with each run of digits as one '0', so that "s1" and "s27" are alike.
std::string shape_of(std::string_view text) {
  std::string shape;
  for (const char c : text) {
    if (!is_digit(c) || !shape.ends_with('0')) shape += is_digit(c) ? '0' : c;
  }
  return shape;
}

/// Whether the numbers in a row could name columns: years, or distinct whole numbers as in a matrix.
bool has_number_names(const Row& row) {
  std::vector<double> numbers;
  for (const std::string& cell : row.cells) {
    if (!is_number(cell)) continue;
    const std::string key = fold(cell);
    if (!is_digits(key)) return false;
    numbers.push_back(read_quantity(key, '.').value_or(Quantity()).value);
  }
  if (numbers.size() == 1) return numbers[0] >= 1900 && numbers[0] <= 2100;
  std::sort(numbers.begin(), numbers.end());
  return std::adjacent_find(numbers.begin(), numbers.end()) == numbers.end();
}

enum class Likeness { header, perhaps_data, data };

/// Judges the row taken for the header. To take data for it would lose that row without a trace.
Likeness judge_header(const Sample& sample, std::size_t index) {
  const Row& row = sample[index];
  if (index + 1 == sample.size() || names_numbers(sample, index)) return Likeness::header;
  const std::string_view first = row.cell(row.first_filled);
  const bool has_corner = row.first_filled > sample[index + 1].first_filled;
  const bool is_like_next_id = std::any_of(first.begin(), first.end(), is_digit) &&
                               shape_of(first) == shape_of(sample[index + 1].cell(row.first_filled));
  if (has_corner) return Likeness::header;
  // pandas names columns 0, 1, 2, … when it has no names for them.
  if (is_like_next_id) return first == "0" && row.cell(1) == "1" ? Likeness::perhaps_data : Likeness::data;
  Likeness verdict = Likeness::header;
  const bool numbers_are_names = has_number_names(row);
  for (std::size_t column = 0; column < row.cells.size(); ++column) {
    const std::string_view cell = row.cell(column);
    if (is_number(cell)) {
      if (numbers_are_names || !has_numbers_below(sample, index, column)) continue;
      if (cell != "0") return Likeness::data;
      verdict = Likeness::perhaps_data;
    }
    const auto repeats = [&](const Row& other) { return other.cell(column) == cell && other.cells != row.cells; };
    if (!cell.empty() && std::any_of(sample.begin() + index, sample.end(), repeats)) verdict = Likeness::perhaps_data;
  }
  return verdict;
}

std::string_view text_of(const TextFile& file, const Row& row) {
  const std::string_view text = file.text().substr(row.start.offset, row.end.offset - row.start.offset);
  return text.substr(0, text.find_last_not_of("\r\n") + 1);
}

/// The line that Markdown and database shells draw under a header.
bool is_underline(std::string_view line) {
  return line.find("---") != std::string_view::npos && line.find_first_not_of("-+|:,; \t") == std::string_view::npos;
}

bool is_bracketed(std::string_view cell) {
  return (cell.starts_with('(') && cell.ends_with(')')) || (cell.starts_with('[') && cell.ends_with(']'));
}

bool is_unit(std::string_view cell) {
  constexpr std::string_view units =
      " % ‰ $ € £ ¥ usd eur gbp chf percent points pts marks credits ects years yrs months weeks days hours hrs h min "
      "s sec ms km m cm mm kg g mg t l ml km/h m/s °c °f hz v w kw kwh kb mb gb count ";
  return !is_number(cell) && (is_bracketed(cell) || units.find(' ' + fold(cell) + ' ') != std::string_view::npos);
}

/// Whether a row has units or dashes above the columns of numbers, and names no item in the others.
bool holds_units(const Sample& sample, std::size_t index) {
  const Row& row = sample[index];
  bool marks_numbers = false;
  for (std::size_t column = 0; column < row.cells.size(); ++column) {
    const std::string_view cell = row.cell(column);
    if (cell.empty()) continue;
    if (has_numbers_below(sample, index, column)) {
      // A dash that is all of its row is a missing number.
      if (cell == "-" ? row.cells.size() == 1 : !is_unit(cell)) return false;
      marks_numbers = true;
    } else if (cell != "-" && !is_bracketed(cell) && fold(cell) != "unit" && fold(cell) != "units") {
      return false;
    }
  }
  return marks_numbers;
}

void check_header(TextFile& file, const Sample& sample, std::size_t index) {
  const Likeness verdict = judge_header(sample, index);
  if (verdict == Likeness::header) return;
  const std::size_t line = sample[index].start.line;
  const std::string shown = in_quotes(text_of(file, sample[index]));
  if (verdict == Likeness::data) {
    throw InputError(file.name, line,
                     shown + " looks like data, not column names; add a header line, or --no-header to number them");
  }
  file.notes.push_back(
      fmt::format("{}:{}: took {} for the column names; if it is data, add --no-header", file.name, line, shown));
}

[[noreturn]] void fail_without_rows(const TextFile& file, Dialect dialect, Position start) {
  // Reading on brings out the fault, if one cut the sample short.
  for (Records records(file.text(), file.name, dialect, start); records.next();) continue;
  throw InputError(file.name, 0, "is empty; a table needs a line of column names, then its rows");
}

}  // namespace

Layout find_layout(TextFile& file, const TableOptions& options, bool from_workbook) {
  Position start;
  const auto declared = from_workbook ? ',' : read_declared_delimiter(file, start);
  const auto given = declared ? declared : options.delimiter;
  Dialect dialect{given ? *given : find_delimiter(file, start), from_workbook};
  Sample sample = take_sample(file, dialect, start);
  std::size_t first = count_preamble(sample, options.header);
  if (!given && first < sample.size() && sample[first].cells.size() == 1) {
    // The header is one cell, so what looked like delimiters below it belongs to the values.
    dialect.delimiter = no_delimiter;
    sample = take_sample(file, dialect, start);
    first = count_preamble(sample, options.header);
  }
  if (sample.empty()) fail_without_rows(file, dialect, start);
  if (first > 0) {
    file.notes.push_back(fmt::format("{}: the table starts on line {}; skipped what is above it, from {}", file.name,
                                     sample[first].start.line, in_quotes(sample[0].cell(sample[0].first_filled))));
  }
  if (options.header) {
    std::size_t last = first;  // of the rows that make the header
    if (first + 1 < sample.size() && is_underline(text_of(file, sample[first + 1]))) {
      ++last;
    } else {
      check_header(file, sample, first);
    }
    if (last + 1 < sample.size() && holds_units(sample, last + 1)) {
      ++last;
      add_note(file, sample[last].start.line, "skipped the row of units " + in_quotes(text_of(file, sample[last])));
    }
    return {dialect, sample[first].cells, text_of(file, sample[first]), sample[last].end};
  }
  return {dialect, std::vector<std::string>(most_frequent(sample, width_of).first), {}, sample[first].start};
}

}  // namespace fairset
