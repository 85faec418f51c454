#include "reductions/src/matching/input/advice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <initializer_list>
#include <set>

#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/number.hpp"
#include "reductions/src/matching/groups.hpp"
#include "reductions/src/matching/input/cells.hpp"

namespace fairset::matching {
namespace {

/// The rows, and the columns, by which a file is judged.
constexpr std::size_t judged_rows = 200;
constexpr std::size_t judged_columns = 200;

bool mentions(std::string_view header, std::initializer_list<std::string_view> words) {
  const std::string key = fold(header);
  return std::ranges::any_of(words, [&](std::string_view word) { return key.find(word) != std::string::npos; });
}

/// As a shell needs it.
std::string as_argument(const std::string& text) {
  const auto is_plain = [](char c) { return is_digit(c) || c == '_' || ((c | ' ') >= 'a' && (c | ' ') <= 'z'); };
  if (std::ranges::all_of(text, is_plain)) return text;
  return text.find('\'') == std::string::npos ? '\'' + text + '\'' : '"' + text + '"';
}

/// The share of a column's filled cells that pass a test; 0 if none is filled.
template <class Test>
double share_of_cells(const Table& table, std::size_t column, const Test& test) {
  double filled = 0;
  double passed = 0;
  for (std::size_t row = 0; row < std::min(table.row_count(), judged_rows); ++row) {
    const std::string_view cell = table.cell(row, column);
    if (cell.empty()) continue;
    ++filled;
    if (test(cell)) ++passed;
  }
  return filled > 0 ? passed / filled : 0;
}

class Adviser {
 public:
  explicit Adviser(const Reading& reading)
      : request_(reading.request),
        problem_(reading.problem),
        table_(reading.choices()),
        width_(std::min(table_.header().size(), judged_columns)) {}

  /// For a list or a matrix.
  std::string other_layout() const {
    if (table_.storage().holds_ranks || problem_.layout.kind == Layout::Kind::form) return "";
    const bool is_list = problem_.layout.kind == Layout::Kind::list;
    if (is_list && !has_one_row_each()) return "";
    if (const std::vector<std::string> columns = choice_columns(); !columns.empty()) {
      return fmt::format(
          "{} looks like a form, with the ranked choices of one item in each row; if so, {} --choices {}{}",
          table_.name(), is_list ? "add" : "replace --matrix by",
          as_argument(fmt::format("{}", fmt::join(columns, ","))), item_column_flag());
    }
    if (!is_list) return "";
    if (std::ranges::count_if(table_.header(), [](const auto& name) { return !bracketed_name(name).empty(); }) > 1) {
      return fmt::format("{} looks like a form's grid; if it holds ranks, add --matrix --ranks{}", table_.name(),
                         item_column_flag());
    }
    return looks_like_matrix()
               ? fmt::format("{} looks like it has a column for each platform; if so, add --matrix", table_.name())
               : "";
  }

  /// For cells that could not be read as numbers.
  std::string other_cells() const {
    if (problem_.is_ranked || !request_.words.empty()) return "";
    const auto last = request_.matrix && !table_.header().empty() ? std::optional(table_.header().size() - 1)
                                                                  : problem_.layout.weight_column;
    if (!last) return "";
    const auto is_word = [](std::string_view cell) { return !is_number(cell) && !is_missing(cell); };
    const auto is_ordinal = [&](std::string_view cell) { return is_word(cell) && read_ordinal(cell); };
    if (share_of_cells(table_, *last, is_ordinal) > 0.5)
      return "If the cells are ranks, add --ranks" + item_column_flag();
    return share_of_cells(table_, *last, is_word) > 0.5
               ? "Give words their weights with --words 'yes=3,maybe=1,no=never'"
               : "";
  }

  std::string other_numbers() const {
    if (problem_.is_ranked || !request_.words.empty()) return "";
    if (request_.matrix) {
      return count_from_one() ? fmt::format(
                                    "{}: the cells look like ranks, but the largest is taken as best; if 1 is "
                                    "best, add --ranks",
                                    table_.name())
                              : "";
    }
    if (!problem_.layout.weight_column) return unused_ranks();
    const std::string& name = table_.header()[*problem_.layout.weight_column];
    if (mentions(name, {"point", "score", "weight", "interest", "bid", "value", "util"})) return "";
    const bool is_named_so = mentions(name, {"rank", "choice"}) && std::ranges::all_of(problem_.weights, is_rank);
    if (!is_named_so && !count_from_one(mentions(name, {"pref", "prio", "order"}) ? 1 : few_items)) return "";
    return fmt::format(
        "{}: the column {} looks like ranks, but the largest is taken as best; if 1 is best, add --ranks",
        table_.name(), in_quotes(name));
  }

  /// A form without a list of platforms makes a platform of every slip of the pen.
  std::string misspelt_platform() const {
    constexpr std::size_t most_compared = 2000;
    constexpr int usual_count = 3;
    if (request_.platforms || problem_.size(platform_side) > most_compared) return "";
    std::vector<int> counts(problem_.size(platform_side));
    for (const std::uint32_t platform : problem_.parties[platform_side].of_pair) ++counts[platform];
    std::vector<std::string> keys;
    keys.reserve(counts.size());
    for (std::uint32_t platform = 0; platform < counts.size(); ++platform)
      keys.push_back(fold(problem_.id(platform_side, platform)));
    for (std::uint32_t rare = 0; rare < counts.size(); ++rare) {
      for (std::uint32_t usual = 0; counts[rare] == 1 && usual < counts.size(); ++usual) {
        if (counts[usual] < usual_count || !is_slip(keys[rare], keys[usual])) continue;
        return fmt::format(
            "{}: {} is chosen once, and counts as a platform of its own; did you mean {}? With "
            "--platforms, every name is checked",
            table_.name(), in_quotes(problem_.id(platform_side, rare)), in_quotes(problem_.id(platform_side, usual)));
      }
    }
    return "";
  }

  /// For a form whose first column is not the person.
  std::string other_item_column() const {
    const std::string flag = item_column_flag();
    if (flag.empty()) return "";
    return fmt::format("{}: the items are named by {}; to name them otherwise, add{}", table_.name(),
                       in_quotes(table_.header().front()), flag);
  }

 private:
  /// Below this many, weights may count from 1 by chance.
  static constexpr std::size_t few_items = 4;

  /// Whether two names differ by one letter, or two swapped, within a word that is too long to be a mere label.
  static bool is_slip(std::string_view wrong, std::string_view right) {
    constexpr std::size_t least_letters = 3;
    const auto is_letter = [](char c) { return c >= 'a' && c <= 'z'; };
    std::size_t letters = 0;
    for (; !wrong.empty() && !right.empty() && wrong.front() == right.front();
         wrong.remove_prefix(1), right.remove_prefix(1)) {
      letters = is_letter(wrong.front()) ? letters + 1 : 0;
    }
    std::size_t letters_after = 0;
    for (; !wrong.empty() && !right.empty() && wrong.back() == right.back();
         wrong.remove_suffix(1), right.remove_suffix(1)) {
      letters_after = is_letter(wrong.back()) ? letters_after + 1 : 0;
    }
    const bool is_swap = wrong.size() == 2 && right.size() == 2 && wrong[0] == right[1] && wrong[1] == right[0];
    const bool is_last_replaced = letters_after == 0 && wrong.size() == 1 && right.size() == 1;  // GroupA, GroupB
    return (is_swap || (wrong.size() <= 1 && right.size() <= 1)) && !is_last_replaced &&
           letters + letters_after + right.size() > least_letters && std::ranges::all_of(wrong, is_letter) &&
           std::ranges::all_of(right, is_letter);
  }

  bool is_platform(std::string_view text) const {
    try {
      return problem_.parties[platform_side].ids.find(text).has_value();
    } catch (const InputError&) {
      return true;  // it is several
    }
  }

  bool has_one_row_each() const {
    std::set<std::string_view> ids;
    const std::size_t rows = table_.header().empty() ? 0 : std::min(table_.row_count(), judged_rows);
    for (std::size_t row = 0; row < rows; ++row) ids.insert(table_.cell(row, problem_.layout.id_columns[item_side]));
    return rows > 0 && 3 * ids.size() >= 2 * rows;
  }

  /// Columns that are named or filled like those of a form.
  std::vector<std::string> choice_columns() const {
    const bool is_list = problem_.layout.kind == Layout::Kind::list;
    const std::string own = is_list && width_ > 1 ? table_.header()[problem_.layout.id_columns[platform_side]] : "";
    const auto stem = [](std::string name) {
      std::erase_if(name, is_digit);
      return name;
    };
    std::vector<std::string> columns;
    std::vector<std::string> numbered;
    for (std::size_t column = 0; column < width_; ++column) {
      const std::string& name = table_.header()[column];
      if (column == problem_.layout.id_columns[item_side] || column == problem_.layout.weight_column) continue;
      const auto is_several = [&](std::string_view cell) { return cell.find(';') != cell.npos && !is_listed(cell); };
      if ((name == own || mentions(name, {"choice", "pref", "rank"})) &&
          share_of_cells(table_, column, is_several) >= 0.5) {
        return {name};
      }
      const auto is_name = [&](std::string_view cell) { return !is_number(cell) && is_platform(cell); };
      const auto is_rank_cell = [](std::string_view cell) { return is_number(cell) || is_missing(cell); };
      const bool is_numbered = read_ordinal(name) && !mentions(name, {"name"}) &&
                               (mentions(name, {"choice", "pref", "first", "second", "third"}) ||
                                (read_ordinal(own) && !stem(own).empty() && stem(own) == stem(name)));
      const bool holds_numbers = share_of_cells(table_, column, is_rank_cell) > 0.5;
      if (is_numbered && (is_list || !holds_numbers)) numbered.push_back(name);
      if (share_of_cells(table_, column, is_name) >= 0.5) columns.push_back(name);
    }
    if (numbered.size() >= std::max<std::size_t>(2, columns.size())) return numbered;
    if (columns.size() < 2) columns.clear();
    return columns;
  }

  bool is_listed(std::string_view text) const { return request_.platforms && is_platform(text); }

  bool looks_like_matrix() const {
    constexpr std::size_t least_width = 4;
    if (!request_.weight.empty() || width_ < 3) return false;
    bool all_listed = true;
    bool all_numbers = width_ >= least_width && table_.options().header && !request_.platforms &&
                       !mentions(table_.header()[1], {"id", "platform", "course", "project"});
    for (std::size_t column = 1; column < width_; ++column) {
      all_listed = all_listed && is_listed(table_.header()[column]);
      all_numbers = all_numbers && share_of_cells(table_, column, is_number) == 1;
    }
    return all_listed || all_numbers;
  }

  /// " --item-column Email" for a form that starts with the time of the answer.
  std::string item_column_flag() const {
    if (!request_.item_column.empty() || width_ < 2) return "";
    if (!mentions(table_.header().front(), {"timestamp", "start time", "submitted", "zeitstempel", "horodat"}))
      return "";
    for (const std::string_view word : {"mail", "name", "student", "id"}) {
      for (std::size_t column = 1; column < width_; ++column) {
        if (mentions(table_.header()[column], {word})) return " --item-column " + as_argument(table_.header()[column]);
      }
    }
    return " --item-column COL";
  }

  /// Whether nearly every item with several pairs has the weights 1, 2, 3, …
  bool count_from_one(std::size_t least_items = few_items / 2) const {
    if (!std::ranges::all_of(problem_.weights, is_rank)) return false;
    const auto pairs_of = positions_by_key(problem_.parties[item_side].of_pair, problem_.size(item_side));
    std::size_t items = 0;
    std::size_t counting = 0;
    std::vector<double> weights;
    for (std::size_t item = 0; item < problem_.size(item_side) && items < judged_rows; ++item) {
      if (pairs_of[item].size() < 2) continue;
      weights.clear();
      for (const std::uint32_t pair : pairs_of[item]) weights.push_back(problem_.weight(pair));
      std::ranges::sort(weights);
      ++items;
      if (weights.back() == static_cast<double>(weights.size()) &&
          std::ranges::adjacent_find(weights) == weights.end()) {
        ++counting;
      }
    }
    return items >= least_items && 5 * counting >= 4 * items;
  }

  std::string unused_ranks() const {
    for (std::size_t column = 0; column < width_; ++column) {
      const std::string name = fold(table_.header()[column]);
      const auto is_rank_cell = [](std::string_view cell) { return is_rank(read_ordinal(cell).value_or(0)); };
      if (std::ranges::count(problem_.layout.id_columns, column) > 0 || (name != "rank" && name != "choice")) continue;
      if (share_of_cells(table_, column, is_rank_cell) < 1) continue;
      return fmt::format("{}: the column {} is not used, so every pair counts 1; to use it, add --weight {} --ranks",
                         table_.name(), in_quotes(table_.header()[column]), as_argument(table_.header()[column]));
    }
    return "";
  }

  const MatchRequest& request_;
  const Problem& problem_;
  const Table& table_;
  std::size_t width_;
};

}  // namespace

std::string_view bracketed_name(std::string_view header) {
  const std::size_t open = header.find('[');
  if (open == std::string_view::npos || !header.ends_with(']')) return {};
  return trim(header.substr(open + 1, header.size() - open - 2));
}

std::string advise_on_failure(const Reading& reading) {
  const Adviser adviser(reading);
  const std::string layout = adviser.other_layout();
  return layout.empty() ? adviser.other_cells() : layout;
}

void warn_of_another_layout(const Reading& reading) {
  const Adviser adviser(reading);
  const auto warn = [&](const std::string& advice) {
    if (!advice.empty()) reading.warnings.push_back(advice);
  };
  if (reading.problem.layout.kind == Layout::Kind::list) warn(adviser.other_layout());
  if (reading.problem.layout.kind != Layout::Kind::list) warn(adviser.other_item_column());
  if (reading.problem.layout.kind == Layout::Kind::form) warn(adviser.misspelt_platform());
  warn(adviser.other_numbers());
}

}  // namespace fairset::matching
