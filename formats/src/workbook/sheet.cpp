// A sheet is written out as CSV, so that titles, blank rows and totals are treated as in any other table.
#include "formats/src/workbook/sheet.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <map>
#include <set>
#include <utility>

#include "fairset/error.hpp"
#include "formats/src/table/csv_writer.hpp"
#include "formats/src/table/delimited.hpp"
#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/limits.hpp"
#include "formats/src/text/oddity.hpp"
#include "formats/src/workbook/xml.hpp"

namespace fairset {
namespace {

constexpr std::size_t absent = std::string_view::npos;

std::size_t to_index(std::string_view digits, int base = 10) {
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), index, base);
  return error == std::errc() && end == digits.data() + digits.size() ? index : absent;
}

/// The UTF-16 unit that a text such as _x000D_ starts with, or `absent`.
std::size_t escaped_unit(std::string_view text) {
  return text.size() >= 7 && text.starts_with("_x") && text[6] == '_' ? to_index(text.substr(2, 4), 16) : absent;
}

/// Appends a text in which _x000D_ stands for U+000D, and a pair such as _xD83D__xDE00_ for U+1F600.
void append_unescaped(std::string_view text, std::string& plain) {
  for (std::size_t at = text.find("_x"); at != absent; at = text.find("_x")) {
    std::size_t point = escaped_unit(text.substr(at));
    std::size_t length = 7;
    if (const std::size_t low = point >> 10 == 0x36 ? escaped_unit(text.substr(at + 7)) : absent; low >> 10 == 0x37) {
      point = 0x10000 + ((point & 0x3FF) << 10 | (low & 0x3FF));
      length = 14;
    }
    const bool is_escape = point != absent && point != 0 && utf8proc_codepoint_valid(point);
    plain += text.substr(0, is_escape ? at : at + 2);
    text.remove_prefix(is_escape ? at + length : at + 2);
    std::array<utf8proc_uint8_t, 4> bytes{};
    if (is_escape) plain.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(point, bytes.data()));
  }
  plain += text;
}

/// Joins the runs of a string with mixed fonts, leaving out the phonetic guides of Japanese text.
struct RichText {
  void open(std::string_view name) { in_guide = in_guide || name == "rPh"; }
  void close(std::string_view name, std::string_view content) {
    if (name == "t" && !in_guide) append_unescaped(content, text);
    if (name == "rPh") in_guide = false;
  }

  std::string text;
  bool in_guide = false;
};

/// Both count from 1; 0 is not a place.
struct Place {
  auto operator<=>(const Place&) const = default;

  std::uint32_t row = 0;
  std::uint32_t column = 0;
};

/// From a reference such as "AB12".
Place to_place(std::string_view reference) {
  const std::size_t letters = reference.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ");
  const std::size_t row = letters <= 3 ? to_index(reference.substr(letters)) : absent;
  if (row > limits::sheet_rows) return {};
  Place place{static_cast<std::uint32_t>(row), 0};
  for (const char letter : reference.substr(0, letters)) place.column = 26 * place.column + (letter - 'A' + 1);
  return place;
}

std::string to_reference(Place place) {
  std::string letters;
  for (std::uint32_t rest = place.column; rest > 0; rest = (rest - 1) / 26) {
    letters.insert(letters.begin(), static_cast<char>('A' + (rest - 1) % 26));
  }
  return letters + std::to_string(place.row);
}

struct Cell {
  Place place;
  std::uint32_t start = 0;
  std::uint32_t size = 0;
};

/// The filled cells of a sheet.
class Grid {
 public:
  Grid(const Archive& archive, std::string_view path, const SheetContext& context, char decimal)
      : archive_(archive), context_(context), decimal_(decimal) {
    read_xml(archive, path,
             {[this](std::string_view name, const XmlAttributes& attributes) { open(name, attributes); },
              [this](std::string_view name, std::string_view text) { close(name, text); }});
    settle_zeros();
    const auto is_before = [](const Cell& a, const Cell& b) { return a.place < b.place; };
    if (!std::is_sorted(cells_.begin(), cells_.end(), is_before)) std::sort(cells_.begin(), cells_.end(), is_before);
    const auto is_repeat = [](const Cell& a, const Cell& b) { return a.place == b.place; };
    if (std::adjacent_find(cells_.begin(), cells_.end(), is_repeat) != cells_.end()) {
      archive_.fail_as_damaged("a cell is given twice");
    }
  }

  /// A record for each row from the first. A cell merged over several rows counts in each that holds anything.
  std::string to_csv() const {
    CsvWriter csv(true);
    std::vector<std::string_view> row(width_);
    std::vector<std::size_t> lasts_until(width_);
    std::size_t written = 0;
    for (auto cell = cells_.begin(); cell != cells_.end();) {
      const std::size_t number = cell->place.row;
      for (++written; written < number; ++written) csv.end_row();
      for (; cell != cells_.end() && cell->place.row == number; ++cell) {
        const auto merge = merges_.find(cell->place);
        row[cell->place.column - 1] = std::string_view(text_).substr(cell->start, cell->size);
        lasts_until[cell->place.column - 1] = merge == merges_.end() ? number : merge->second;
      }
      for (std::size_t column = 0; column < width_; ++column) {
        csv.cell(lasts_until[column] >= number ? row[column] : "");
        check_size(csv.text().size());
      }
      csv.end_row();
    }
    return csv.text();
  }

  void report(TextFile& file) const {
    hidden_.report(file, "the row is hidden or filtered out, but counts like any other");
    if (uncalculated_.empty()) return;
    const Oddity formulas{uncalculated_.size(), uncalculated_.front().row};
    formulas.report(file, "a formula has no saved value, so its text was read; recalculate the workbook and save it");
  }

  /// The formulas that were never calculated, in order.
  std::vector<Place> take_uncalculated() { return std::move(uncalculated_); }

 private:
  /// A script stores 0 for a formula that it cannot work out. The zeros of a column are true results only if another of
  /// its formulas has something else.
  void settle_zeros() {
    const auto zero = static_cast<std::uint32_t>(text_.size());
    text_ += '0';
    for (const std::size_t index : doubtful_zeros_) {
      Cell& cell = cells_[index];
      if (calculated_columns_.contains(cell.place.column)) {
        cell = {cell.place, zero, 1};
      } else {
        uncalculated_.push_back(cell.place);
      }
    }
    std::sort(uncalculated_.begin(), uncalculated_.end());
  }

  /// Only the first cell of an array formula holds it.
  bool is_in_array() const {
    const auto array = array_ends_.find(place_.column);
    return array != array_ends_.end() && place_.row <= array->second;
  }

  void open(std::string_view name, const XmlAttributes& attributes) {
    if (name == "c") {
      const std::string_view reference = attributes["r"];
      place_ = reference.empty() ? Place{place_.row, place_.column + 1} : to_place(reference);
      type_ = attributes["t"];
      style_ = attributes["s"].empty() ? 0 : to_index(attributes["s"]);
      value_.text.clear();
      formula_.clear();
      has_value_ = false;
    } else if (name == "row") {
      const std::size_t row = attributes["r"].empty() ? place_.row + 1 : to_index(attributes["r"]);
      place_ = {static_cast<std::uint32_t>(row > limits::sheet_rows ? 0 : row), 0};
      in_hidden_row_ = attributes.is_true("hidden");
    } else if (name == "mergeCell") {
      const std::string_view range = attributes["ref"];
      const Place first = to_place(range.substr(0, range.find(':')));
      const Place last = to_place(range.substr(range.find(':') + 1));
      if (last.row > first.row) merges_[first] = last.row;
    } else if (name == "f" && attributes["t"] == "array") {
      const std::string_view range = attributes["ref"];
      const Place last = to_place(range.substr(range.find(':') + 1));
      constexpr std::uint32_t most_columns = 100;  // keeps a sheet of vast ranges from taking long
      for (auto column = place_.column; column <= std::min(last.column, place_.column + most_columns); ++column) {
        array_ends_[column] = last.row;
      }
    } else {
      value_.open(name);
    }
  }

  void close(std::string_view name, std::string_view text) {
    if (name == "v") {
      append_unescaped(text, value_.text);
      has_value_ = type_ == "str";
    } else if (name == "f") {
      formula_.assign("=").append(text);
    } else if (name == "c") {
      add_value();
    } else {
      value_.close(name, text);
    }
  }

  void add_value() {
    const std::string& value = value_.text;
    if (formula_.empty() && is_in_array()) formula_ = "=";
    const bool is_doubtful = !formula_.empty() && context_.awaits_calculation && value == "0" &&
                             (type_.empty() || type_ == "n" || type_ == "str");
    if (!formula_.empty() && !is_doubtful && !value.empty()) calculated_columns_.insert(place_.column);
    if (is_doubtful) {
      doubtful_zeros_.push_back(cells_.size());
      add(formula_);
    } else if (value.empty()) {
      if (formula_.empty() || has_value_) return;
      uncalculated_.push_back(place_);
      add(formula_);
    } else if (type_ == "s") {
      const std::size_t index = to_index(trim(value));
      if (index >= context_.strings.size()) archive_.fail_as_damaged("the text of a cell is missing");
      add(context_.strings[index]);
    } else if (type_ == "b") {
      add(value == "0" || value == "false" ? "FALSE" : "TRUE");
    } else if (type_ == "d") {
      add(show_iso_date(trim(value)));
    } else if (type_.empty() || type_ == "n") {
      const NumberFormat format = style_ < context_.styles.size() ? context_.styles[style_] : NumberFormat();
      std::string shown = format.show(trim(value), context_.counts_from_1904);
      // --decimal speaks of the numbers typed as text, and must not turn a stored 1.234 into thousands.
      std::replace(shown.begin(), shown.end(), '.', decimal_);
      add(shown);
    } else {
      add(value);
    }
  }

  void add(std::string_view text) {
    text = trim(text);
    if (text.empty()) return;
    if (place_.row == 0 || place_.column == 0) archive_.fail_as_damaged("a cell has no valid place");
    check_size(text_.size() + text.size());
    if (std::exchange(in_hidden_row_, false)) hidden_.add(place_.row);
    cells_.push_back({place_, static_cast<std::uint32_t>(text_.size()), static_cast<std::uint32_t>(text.size())});
    text_ += text;
    width_ = std::max<std::size_t>(width_, place_.column);
  }

  /// A few bytes of XML can repeat a long shared string.
  void check_size(std::size_t bytes) const {
    if (bytes <= limits::sheet_text_bytes) return;
    throw InputError(
        archive_.name(), 0,
        fmt::format("the sheet's text passes the limit of {} bytes; save it as CSV", limits::sheet_text_bytes));
  }

  const Archive& archive_;
  const SheetContext& context_;
  char decimal_;
  std::string text_;
  std::vector<Cell> cells_;
  std::size_t width_ = 0;
  std::map<Place, std::size_t> merges_;  ///< from the first cell to the last row
  Oddity hidden_;
  std::vector<Place> uncalculated_;
  std::vector<std::size_t> doubtful_zeros_;  ///< in `cells_`, which holds their formulas meanwhile
  std::set<std::uint32_t> calculated_columns_;
  std::map<std::uint32_t, std::uint32_t> array_ends_;  ///< from a column to the last row of its latest array formula

  // The cell being read.
  Place place_;
  std::string type_;
  std::size_t style_ = 0;
  RichText value_;
  std::string formula_;
  bool has_value_ = false;  ///< even if it is empty
  bool in_hidden_row_ = false;
};

}  // namespace

std::vector<std::string> read_shared_strings(const Archive& archive, std::string_view path) {
  std::vector<std::string> strings;
  RichText current;
  const auto close = [&](std::string_view name, std::string_view text) {
    current.close(name, text);
    if (name == "si") strings.push_back(std::exchange(current.text, {}));
  };
  read_xml(archive, path, {[&](std::string_view name, const XmlAttributes&) { current.open(name); }, close});
  return strings;
}

std::vector<NumberFormat> read_styles(const Archive& archive, std::string_view path) {
  std::map<std::size_t, NumberFormat> custom;
  std::vector<NumberFormat> styles;
  std::string list;  // both kinds of element also occur in lists that cells do not refer to
  const auto open = [&](std::string_view name, const XmlAttributes& attributes) {
    if (name == "numFmts" || name == "cellXfs") list = name;
    const std::size_t id = to_index(attributes["numFmtId"]);
    if (name == "numFmt" && list == "numFmts") custom[id] = NumberFormat(attributes["formatCode"]);
    if (name == "xf" && list == "cellXfs") {
      styles.push_back(custom.contains(id) ? custom[id] : NumberFormat::built_in(id));
    }
  };
  const auto close = [&](std::string_view name, std::string_view) {
    if (name == list) list.clear();
  };
  read_xml(archive, path, {open, close});
  return styles;
}

std::shared_ptr<Table::Storage> read_sheet(const Archive& archive, std::string_view path, const SheetContext& context,
                                           const TableOptions& options, std::vector<std::string> notes) {
  TextFile file;
  std::vector<Place> uncalculated;
  {  // frees the grid before the table takes memory
    Grid grid(archive, path, context, options.decimal.value_or('.'));
    file = TextFile(archive.name(), grid.to_csv());
    file.notes = std::move(notes);
    grid.report(file);
    uncalculated = grid.take_uncalculated();
  }
  if (file.text().empty()) return nullptr;
  auto table = read_sheet_text(std::move(file), options);
  for (const Place place : uncalculated) {
    const bool is_in_body = table->row_count > 0 && place.row >= table->line(0) &&
                            place.row <= table->line(table->row_count - 1) && place.column > table->first_column;
    if (is_in_body) table->uncalculated.try_emplace(place.column - 1 - table->first_column, to_reference(place));
  }
  return table;
}

}  // namespace fairset
