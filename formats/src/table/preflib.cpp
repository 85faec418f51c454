#include "formats/src/table/preflib.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset {
namespace {

constexpr std::array<std::string_view, 5> preflib_types{"soc", "soi", "toc", "toi", "cat"};
/// Of voters × alternatives. One short line can stand for any number of voters.
constexpr std::size_t most_preflib_cells = 100'000'000;

bool is_preflib_type(std::string_view word) { return std::ranges::count(preflib_types, word) > 0; }

/// "# KEY: value", with the key folded.
std::pair<std::string, std::string_view> split_metadata(std::string_view line) {
  const std::size_t colon = std::min(line.find(':'), line.size());
  return {fold(line.substr(1, colon - 1)), trim(line.substr(std::min(colon + 1, line.size())))};
}

class PrefLibReader {
 public:
  explicit PrefLibReader(const TextFile& file) : lines_(file), storage_(std::make_shared<Table::Storage>()) {
    storage_->file.name = file.name;
    storage_->file.notes = file.notes;
    storage_->holds_ranks = true;
    storage_->header = {"item"};
  }

  std::shared_ptr<Table::Storage> read() {
    bool has_line = next();
    if (has_line && is_digits(line())) {
      has_line = read_old_header();
    } else {
      for (; has_line && line().starts_with('#'); has_line = next()) read_metadata();
      name_unnamed();
    }
    if (columns_.empty())
      fail("names no alternative; a PrefLib file starts with lines like '# ALTERNATIVE NAME 1: Clay'");
    storage_->stride = storage_->header.size();
    TableBuilder builder(*storage_, 0, 0);
    for (; has_line; has_line = next()) {
      if (!line().starts_with('#')) read_order(builder);
    }
    if (voters_ && *voters_ != storage_->row_count) {
      storage_->file.notes.push_back(fmt::format("{}: the header announces {} voters, but the file holds {}",
                                                 storage_->file.name, *voters_, storage_->row_count));
    }
    builder.finish();
    return storage_;
  }

 private:
  std::string_view line() const { return trim(lines_.line()); }
  [[noreturn]] void fail(const std::string& message) const { throw InputError(storage_->file.name, 0, message); }

  bool next() {
    while (lines_.next()) {
      if (!line().empty()) return true;
    }
    return false;
  }

  std::size_t whole(std::string_view text, const char* what) const {
    text = trim(text);
    std::size_t number = 0;
    if (!is_digits(text) || std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc()) {
      lines_.fail(
          fmt::format("expected {}, but found {}; a PrefLib line reads '3: 1,{{2,4}},5'", what, in_quotes(text)));
    }
    return number;
  }

  void add_alternative(std::size_t number, std::string_view name) {
    if (!columns_.emplace(number, storage_->header.size()).second) {
      lines_.fail(fmt::format("the alternative {} is named twice; remove one line", number));
    }
    storage_->header.push_back(name.empty() ? std::to_string(number) : std::string(name));
    check_table_size(storage_->file.name, 0, storage_->header.size());
  }

  void read_metadata() {
    constexpr std::string_view naming = "alternative name ";
    const auto [key, value] = split_metadata(line());
    if (key.starts_with(naming)) add_alternative(whole(key.substr(naming.size()), "an alternative's number"), value);
    if (key == "number alternatives") alternatives_ = whole(value, "the number of alternatives");
    if (key == "number voters") voters_ = whole(value, "the number of voters");
  }

  void name_unnamed() {
    if (!columns_.empty()) return;
    check_table_size(storage_->file.name, 0, alternatives_);
    for (std::size_t number = 1; number <= alternatives_; ++number) add_alternative(number, "");
  }

  /// The number of alternatives, "number,name" for each, and "voters,sum,orders". Says whether a line follows.
  bool read_old_header() {
    count_mark_ = ',';
    for (std::size_t left = whole(line(), "the number of alternatives"); left > 0; --left) {
      if (!next()) fail("ends within its list of alternatives; is it complete?");
      const std::size_t comma = std::min(line().find(','), line().size());
      add_alternative(whole(line().substr(0, comma), "an alternative's number"),
                      trim(line().substr(std::min(comma + 1, line().size()))));
    }
    if (!next()) fail("ends before its number of voters; is it complete?");
    voters_ = whole(line().substr(0, line().find(',')), "the number of voters");
    return next();
  }

  void read_group(std::string_view group, std::size_t rank) {
    if (trim(group).empty()) return;
    for (std::size_t start = 0; start <= group.size();) {
      const std::size_t end = std::min(group.find(',', start), group.size());
      const std::size_t number = whole(group.substr(start, end - start), "an alternative's number");
      const auto column = columns_.find(number);
      if (column == columns_.end())
        lines_.fail(fmt::format("the header names no alternative {}; add it there", number));
      if (!texts_[column->second].empty())
        lines_.fail(fmt::format("the alternative {} stands twice; keep one", number));
      texts_[column->second] = std::to_string(rank);
      start = end + 1;
    }
  }

  void read_order(TableBuilder& builder) {
    const std::size_t mark = std::min(line().find(count_mark_), line().size());
    const std::size_t count = whole(line().substr(0, mark), "a number of voters");
    if (count > most_preflib_cells / storage_->stride - storage_->row_count) {
      lines_.fail(fmt::format("voters × alternatives pass the limit of {}", most_preflib_cells));
    }
    texts_.assign(storage_->stride, "");
    std::string_view rest = trim(line().substr(std::min(mark + 1, line().size())));
    for (std::size_t rank = 1; !rest.empty(); ++rank) {
      const bool is_tie = rest.starts_with('{');
      const std::size_t end = is_tie ? rest.find('}') : std::min(rest.find(','), rest.size());
      if (end == std::string_view::npos) lines_.fail("a '{' is not closed; add the '}'");
      read_group(is_tie ? rest.substr(1, end - 1) : rest.substr(0, end), rank);
      rest = trim(rest.substr(end + (is_tie ? 1 : 0)));
      if (!rest.empty() && !rest.starts_with(',')) lines_.fail("a comma is missing after '}'");
      if (!rest.empty()) rest = trim(rest.substr(1));
    }
    std::vector<std::string_view> cells(texts_.begin(), texts_.end());
    for (std::size_t voter = 0; voter < count; ++voter) {
      const std::string id = std::to_string(storage_->row_count + 1);
      cells.front() = id;
      builder.add_row(cells, lines_.number());
    }
  }

  Lines lines_;
  std::shared_ptr<Table::Storage> storage_;
  std::map<std::size_t, std::size_t> columns_;  // by the alternative's number
  std::size_t alternatives_ = 0;
  std::optional<std::size_t> voters_;
  char count_mark_ = ':';
  std::vector<std::string> texts_;  // of the present row
};

}  // namespace

bool is_preflib(const TextFile& file) {
  const std::string extension = extension_of(file.name);
  const bool has_extension = !extension.empty() && is_preflib_type(extension.substr(1));
  if (!has_extension && !file.text().starts_with('#')) return false;
  for (Lines lines(file); lines.next();) {
    const std::string_view line = trim(lines.line());
    if (line.empty()) continue;
    // A table that happens to have such an extension starts with its column names.
    if (!line.starts_with('#')) return has_extension && is_digit(line.front());
    const auto [key, value] = split_metadata(line);
    if (key == "data type" && is_preflib_type(fold(value))) return true;
  }
  return has_extension;
}

std::shared_ptr<Table::Storage> read_preflib(const TextFile& file) { return PrefLibReader(file).read(); }

}  // namespace fairset
