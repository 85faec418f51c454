// Choices with one row for each item: a form, whose cells name platforms, or a matrix, whose header does.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/number.hpp"
#include "reductions/src/matching/input/advice.hpp"
#include "reductions/src/matching/input/cells.hpp"
#include "reductions/src/matching/input/reading.hpp"

namespace fairset::matching {
namespace {

/// Counts the rows that share a fault, and remembers what to say of the first.
struct Occurrences {
  std::size_t count = 0;
  std::size_t row = 0;
  std::string message;

  template <class Describe>
  void add(std::size_t at, const Describe& describe) {
    if (count++ > 0) return;
    row = at;
    message = describe();
  }
  void report(const Reading& reading) const {
    if (count > 0) reading.warn(row, message, count);
  }
};

/// Finds each item's row, and returns each row's item; no_row where a later row replaces it.
std::vector<std::uint32_t> read_item_rows(Reading& reading, bool last_counts) {
  const Table& choices = reading.choices();
  Layout& layout = reading.problem.layout;
  const std::size_t column = layout.id_columns[item_side];
  Party& party = reading.party(item_side);
  if (choices.options().header && !choices.header()[column].empty()) party.title = choices.header()[column];
  if (!last_counts && !reading.request.items) party.ids = IdIndex(choices, column);
  std::vector<std::uint32_t> items = reading.read_ids(item_side, column);
  layout.item_rows.assign(party.ids.size(), no_row);
  Occurrences repeats;
  for (std::uint32_t row = 0; row < items.size(); ++row) {
    const std::uint32_t earlier = std::exchange(layout.item_rows[items[row]], row);
    if (earlier == no_row) continue;
    const std::string id = in_quotes(choices.cell(row, column));
    if (!last_counts) {
      reading.fail(
          row, fmt::format("the id {} is repeated from line {}; give each item one row", id, choices.line(earlier)));
    }
    repeats.add(row, [&] {
      return fmt::format("{} has a row on line {} too; the last one counts", id, choices.line(earlier));
    });
    items[earlier] = no_row;
  }
  repeats.report(reading);
  return items;
}

void note_other_columns(Reading& reading, const std::vector<std::size_t>& used) {
  Layout& layout = reading.problem.layout;
  std::vector<bool> is_used(reading.choices().header().size());
  for (const std::size_t column : used) is_used[column] = true;
  for (std::size_t column = 0; column < is_used.size(); ++column) {
    if (!is_used[column] && column != layout.id_columns[item_side]) layout.other_columns.push_back(column);
  }
}

/// Whether a text fits a pattern in which * stands for anything.
bool fits_pattern(std::string_view text, std::string_view pattern) {
  const std::size_t first_star = pattern.find('*');
  if (!text.starts_with(pattern.substr(0, first_star))) return false;
  text.remove_prefix(first_star);
  pattern.remove_prefix(first_star + 1);
  for (std::size_t star = pattern.find('*'); star != std::string_view::npos; star = pattern.find('*')) {
    const std::size_t at = text.find(pattern.substr(0, star));
    if (at == std::string_view::npos) return false;
    text.remove_prefix(at + star);
    pattern.remove_prefix(star + 1);
  }
  return text.ends_with(pattern);
}

class FormReader {
 public:
  explicit FormReader(Reading& reading)
      : reading_(reading), form_(reading.choices()), ids_(reading.party(platform_side).ids) {}

  void read() {
    reading_.problem.layout.id_columns[item_side] = find_id_column(form_, reading_.request.item_column);
    find_columns();
    note_other_columns(reading_, columns_);
    const std::vector<std::uint32_t> items = read_item_rows(reading_, true);
    for (std::uint32_t row = 0; row < items.size(); ++row) {
      if (items[row] == no_row) continue;
      for (std::size_t index = 0; index < columns_.size(); ++index) read_cell(items[row], row, index);
    }
    for (const Occurrences* kind : {&repeats_, &blanks_, &merges_}) kind->report(reading_);
  }

 private:
  std::size_t item_column() const { return reading_.problem.layout.id_columns[item_side]; }

  /// A name that exists wins, also if it has commas.
  void find_columns() {
    for (std::string_view rest = reading_.request.choice_columns; !trim(rest).empty();) {
      std::size_t end = rest.size();
      const std::size_t first_comma = std::min(rest.find(','), end);
      while (end > first_comma && !form_.find_column(rest.substr(0, end))) end = rest.rfind(',', end - 1);
      add_columns(trim(rest.substr(0, end)));
      rest.remove_prefix(std::min(end + 1, rest.size()));
    }
    if (columns_.empty()) throw InputError("--choices names no column; write 'first,second' or 'preference*'");
  }

  void add_columns(std::string_view name) {
    if (name.find('*') == std::string_view::npos || form_.find_column(name)) return add_column(form_.column(name));
    const std::size_t first = columns_.size();
    const std::string pattern = fold(name);
    for (std::size_t column = 0; column < form_.header().size(); ++column) {
      if (column != item_column() && fits_pattern(fold(form_.header()[column]), pattern)) add_column(column);
    }
    if (columns_.size() == first) {
      reading_.fail(no_row, fmt::format("no column fits {}; {}", in_quotes(name), did_you_mean(name, form_.header())));
    }
    for (std::size_t index = first + 1; index < columns_.size(); ++index) {
      const std::string& before = form_.header()[columns_[index - 1]];
      const std::string& after = form_.header()[columns_[index]];
      if (read_ordinal(before).value_or(0) <= read_ordinal(after).value_or(INFINITY)) continue;
      reading_.warnings.push_back(
          fmt::format("{}: {} stands before {}, so it ranks higher; if it should not, name "
                      "the columns one by one in --choices",
                      form_.name(), in_quotes(before), in_quotes(after)));
      break;
    }
  }

  void add_column(std::size_t column) {
    const std::string title = column_title(form_, column);
    if (column == item_column()) {
      throw InputError(fmt::format("--choices: the {} holds the items' ids; name those with --item-column", title));
    }
    if (std::ranges::count(columns_, column) > 0) throw InputError(fmt::format("--choices names the {} twice", title));
    columns_.push_back(column);
  }

  std::optional<std::uint32_t> find_platform(std::string_view name, std::size_t row) const {
    try {
      return ids_.find(name);
    } catch (const InputError& error) {
      reading_.fail(row, error.what());
    }
  }

  void read_cell(std::uint32_t item, std::uint32_t row, std::size_t index) {
    const std::string_view cell = form_.cell(row, columns_[index]);
    const bool is_one = cell.find(';') == std::string_view::npos || find_platform(cell, row);
    std::size_t rank = index + 1;
    for (std::size_t start = 0; start < cell.size();) {
      const std::size_t end = is_one ? cell.size() : std::min(cell.find(';', start), cell.size());
      const std::string_view name = trim(cell.substr(start, end - start));
      start = end + 1;
      if (name.empty()) continue;
      add_choice(item, row, columns_[index], name, rank);
      if (columns_.size() == 1) ++rank;
    }
  }

  void add_choice(std::uint32_t item, std::uint32_t row, std::size_t column, std::string_view name, std::size_t rank) {
    std::optional<std::uint32_t> platform = find_platform(name, row);
    if (!platform && is_missing(name)) {
      return blanks_.add(row, [&] { return fmt::format("{} is taken for no choice", in_quotes(name)); });
    }
    if (!platform && reading_.request.platforms) {
      reading_.fail(row, fmt::format("{} in {} is not listed in {}; {}", in_quotes(name), column_title(form_, column),
                                     reading_.request.platforms->name(), ids_.suggest(name)));
    }
    if (!platform) platform = ids_.add(name);
    if (ids_.label(*platform) != name) {
      merges_.add(row, [&] {
        return fmt::format("merged spellings that mean the same, reading {} as {}", in_quotes(name),
                           in_quotes(ids_.label(*platform)));
      });
    }
    last_rows_.resize(ids_.size(), no_row);
    if (std::exchange(last_rows_[*platform], row) == row) {
      return repeats_.add(row,
                          [&] { return fmt::format("{} is chosen twice, and keeps its best rank", in_quotes(name)); });
    }
    reading_.add_pair(item, *platform, static_cast<double>(rank), row);
  }

  Reading& reading_;
  const Table& form_;
  IdIndex& ids_;
  std::vector<std::size_t> columns_;      // best first
  std::vector<std::uint32_t> last_rows_;  // in which each platform was chosen
  Occurrences repeats_;
  Occurrences blanks_;
  Occurrences merges_;
};

class MatrixReader {
 public:
  explicit MatrixReader(Reading& reading) : reading_(reading), request_(reading.request), matrix_(reading.choices()) {}

  void read() {
    if (matrix_.header().size() < 2) reading_.pair_columns(matrix_);
    reading_.problem.layout.id_columns[item_side] = find_id_column(matrix_, request_.item_column);
    const bool is_grid = find_columns();
    note_other_columns(reading_, columns_);
    const std::vector<std::uint32_t> items = read_item_rows(reading_, is_grid);
    const CellReader reader(request_.words, reading_.problem.is_ranked, true);
    struct Cell {
      std::uint32_t row;
      std::uint32_t platform;
      double weight;
    };
    std::vector<Cell> cells;
    for (const std::size_t column : columns_) {
      const std::string& header = matrix_.header()[column];
      const std::uint32_t platform = add_platform(column, is_grid ? bracketed_name(header) : header);
      const std::vector<double> weights = reader.read(matrix_, column);
      for (std::uint32_t row = 0; row < weights.size(); ++row) {
        if (items[row] != no_row && !std::isnan(weights[row])) cells.push_back({row, platform, weights[row]});
      }
    }
    std::ranges::stable_sort(cells, {}, &Cell::row);
    for (const Cell& cell : cells) reading_.add_pair(items[cell.row], cell.platform, cell.weight, cell.row);
  }

 private:
  /// Says whether the platforms stand in brackets, as a form's grid has them.
  bool find_columns() {
    const bool may_be_grid = request_.ranks || !request_.words.empty() || !request_.item_column.empty();
    const bool names_column = !request_.item_capacity.empty() && !is_digits(trim(request_.item_capacity));
    const auto capacities = names_column ? matrix_.find_column(request_.item_capacity) : std::nullopt;
    std::vector<std::size_t> bracketed;
    for (std::size_t column = 0; column < matrix_.header().size(); ++column) {
      if (column == reading_.problem.layout.id_columns[item_side] || column == capacities) continue;
      columns_.push_back(column);
      const std::string& header = matrix_.header()[column];
      if (!may_be_grid || matrix_.storage().holds_ranks || bracketed_name(header).empty()) continue;
      if (!reading_.party(platform_side).ids.find(header)) bracketed.push_back(column);
    }
    if (!bracketed.empty()) columns_ = bracketed;
    return !bracketed.empty();
  }

  std::uint32_t add_platform(std::size_t column, std::string_view name) {
    const auto refuse = [&](const std::string& cause) {
      const bool has_line = matrix_.row_count() > 0 && !matrix_.storage().holds_ranks;
      return InputError(matrix_.name(), has_line ? std::max<std::size_t>(matrix_.line(0), 2) - 1 : 1,
                        fmt::format("the platform {} of column {} {}", in_quotes(name), column + 1, cause));
    };
    IdIndex& ids = reading_.party(platform_side).ids;
    if (name.empty()) throw refuse("has no id; write one above the column");
    const auto platform = request_.platforms ? ids.find(name) : ids.add(name);
    if (!platform) throw refuse(fmt::format("is not listed in {}; {}", request_.platforms->name(), ids.suggest(name)));
    seen_.resize(ids.size());
    if (seen_[*platform]) throw refuse("is repeated; give each platform one column");
    seen_[*platform] = true;
    return *platform;
  }

  Reading& reading_;
  const MatchRequest& request_;
  const Table& matrix_;
  std::vector<std::size_t> columns_;  // of the platforms
  std::vector<bool> seen_;
};

}  // namespace

void read_form(Reading& reading) { FormReader(reading).read(); }
void read_matrix(Reading& reading) { MatrixReader(reading).read(); }

}  // namespace fairset::matching
