#include "formats/src/table/dictionary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "fairset/error.hpp"
#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/number.hpp"

namespace fairset {
namespace {

/// Gathers the spellings that were taken for others into one warning.
class Merges {
 public:
  void add(std::string_view spelling, std::string_view label) {
    const std::size_t known = seen_.size();
    if (seen_.insert(spelling) != known || known >= shown) return;
    examples_ += fmt::format("{}{} as {}", known > 0 ? ", " : "", in_quotes(spelling), in_quotes(label));
  }

  void report(const std::string& where, std::vector<std::string>& warnings) const {
    if (seen_.size() == 0) return;
    const std::string more = seen_.size() > shown ? fmt::format(" and {} more", seen_.size() - shown) : "";
    warnings.push_back(fmt::format("{}: merged spellings that mean the same, reading {}{}", where, examples_, more));
  }

 private:
  static constexpr std::size_t shown = 3;
  StringPool seen_;
  std::string examples_;
};

/// As fold, but a year or a code that a spreadsheet has dressed as 2,024 or 2.024E+03 is 2024 again.
std::string group_key(std::string_view text) {
  std::string key = fold(text);
  if (key.empty() || !is_digit(key.front()) || !is_digit(key.back()) || is_digits(key)) return key;
  if (key.find('e') != key.find("e+")) return key;  // 2e3 is more likely a room
  for (const char decimal : {'.', ','}) {
    const auto quantity = read_quantity(key, decimal);
    if (quantity && quantity->value == std::floor(quantity->value) && quantity->value >= 1000 &&
        quantity->value < 1e9) {
      return std::to_string(std::llround(quantity->value));
    }
  }
  return key;
}

std::string place(const Table& table, std::size_t column) {
  return fmt::format("{}, {}", table.name(), column_title(table, column));
}

/// Calls visit(row, key) on each cell of a column in order, a batch at a time, so that the pool's slots for a whole
/// batch are on their way from memory together.
template <class Visit>
void for_each_key(const Table& table, std::size_t column, const StringPool& pool, const Visit& visit) {
  check_calculated(table, column);
  const Table::Storage& cells = table.storage();
  std::array<StringPool::Key, 64> keys;
  for (std::size_t first = 0; first < cells.row_count; first += keys.size()) {
    const std::size_t count = std::min(keys.size(), cells.row_count - first);
    for (std::size_t i = 0; i < count; ++i) {
      keys[i] = cells.cell(first + i, column);
      pool.prefetch(keys[i]);
    }
    for (std::size_t i = 0; i < count; ++i) visit(first + i, keys[i]);
  }
}

void check_filled(const Table& table, std::size_t row, std::size_t column) {
  if (!table.storage().cell(row, column).empty()) return;
  throw InputError(table.name(), table.line(row),
                   fmt::format("the id in {} is blank; fill it in, or remove the row", column_title(table, column)));
}

/// The number of each cell of a column in `ids`. resolve(text) gives it for a text that is not there, or throws.
template <class Resolve>
std::vector<std::uint32_t> number_column(const Table& table, std::size_t column, const StringPool& ids,
                                         std::vector<std::string>& warnings, const Resolve& resolve) {
  std::vector<std::uint32_t> numbers(table.row_count());
  Merges merges;
  StringPool::Key previous;
  const auto resolve_row = [&](std::size_t row, std::string_view text) {
    check_filled(table, row, column);
    try {
      const std::uint32_t id = resolve(text);
      if (ids[id] != text) merges.add(text, ids[id]);
      return id;
    } catch (const InputError& error) {
      throw InputError(table.name(), table.line(row), error.what());
    }
  };
  for_each_key(table, column, ids, [&](std::size_t row, const StringPool::Key& key) {
    if (const auto id = ids.find(key)) {
      numbers[row] = *id;
    } else {
      numbers[row] = row > 0 && key == previous ? numbers[row - 1] : resolve_row(row, key.text);
    }
    previous = key;
  });
  merges.report(place(table, column), warnings);
  return numbers;
}

}  // namespace

Categories::Categories(const Table& table, std::size_t column, std::vector<std::string>& warnings)
    : codes_(table.row_count()) {
  check_calculated(table, column);
  const Table::Storage& cells = table.storage();
  for (std::size_t row = 0; row < codes_.size(); ++row) {
    const std::string_view text = cells.cell(row, column);
    const auto spelling = spellings_.find(text);
    codes_[row] = spelling ? code_of_spelling_[*spelling] : add(text);
  }
  report_merges(place(table, column), warnings);
}

std::optional<std::uint32_t> Categories::find(std::string_view text) const {
  if (const auto spelling = spellings_.find(text)) return code_of_spelling_[*spelling];
  return keys_.find({group_key(text)});
}

std::uint32_t Categories::add(std::string_view text) {
  text = trim(text);
  const std::uint32_t spelling = spellings_.insert(text);
  if (spelling == code_of_spelling_.size()) {
    code_of_spelling_.push_back(keys_.insert({group_key(text)}));
    if (keys_.size() > labels_.size()) labels_.emplace_back(text);
  }
  return code_of_spelling_[spelling];
}

void Categories::report_merges(const std::string& where, std::vector<std::string>& warnings) const {
  Merges merges;
  for (std::uint32_t spelling = 0; spelling < spellings_.size(); ++spelling) {
    const std::string& label = labels_[code_of_spelling_[spelling]];
    if (spellings_[spelling] != label) merges.add(spellings_[spelling], label);
  }
  merges.report(where, warnings);
}

IdIndex::IdIndex(const Table& table, std::size_t column) : source_(table.name()) {
  ids_.reserve(table.row_count());
  for_each_key(table, column, ids_, [&](std::size_t row, const StringPool::Key& key) {
    check_filled(table, row, column);
    const std::uint32_t id = ids_.insert(key);
    if (id != row) {
      throw InputError(table.name(), table.line(row),
                       fmt::format("the id {} is repeated from line {}; give each row its own id", in_quotes(key.text),
                                   table.line(id)));
    }
    index_key(id);
  });
}

void IdIndex::index_key(std::uint32_t id) {
  if (is_plainly_folded(ids_[id])) return;
  const std::string folded = fold(ids_[id]);
  if (folded == ids_[id]) return;
  const std::uint32_t key = keys_.insert({folded});
  if (key == owners_.size()) {
    owners_.push_back({id, std::nullopt});
  } else {
    owners_[key].second = id;
  }
}

std::optional<std::uint32_t> IdIndex::find_folded(std::string_view text) const {
  const std::string folded = is_plainly_folded(text) ? std::string(text) : fold(text);
  const StringPool::Key key(folded);
  const auto plain = ids_.find(key);
  const auto shared = keys_.find(key);
  if (!shared) return plain;
  const Owners& owners = owners_[*shared];
  if (const auto other = plain ? plain : owners.second) {
    throw InputError(fmt::format("{} could be {} or {}, which {} lists apart; spell it exactly as there",
                                 in_quotes(text), in_quotes(ids_[owners.first]), in_quotes(ids_[*other]), source_));
  }
  return owners.first;
}

std::optional<std::uint32_t> IdIndex::find(std::string_view text) const {
  text = trim(text);
  const auto exact = ids_.find(text);
  return exact ? exact : find_folded(text);
}

std::uint32_t IdIndex::add(std::string_view text) {
  if (const auto known = find(text)) return *known;
  const std::uint32_t id = ids_.insert(trim(text));
  index_key(id);
  return id;
}

std::vector<std::uint32_t> IdIndex::lookup(const Table& table, std::size_t column,
                                           std::vector<std::string>& warnings) const {
  if (const std::string& name = table.header()[column]; !is_digits(name) && ids_.find({name})) {
    warnings.push_back(fmt::format("{}: took the id {} for a column name; if the first line is data, add a header",
                                   table.name(), in_quotes(name)));
  }
  return number_column(table, column, ids_, warnings, [&](std::string_view text) {
    if (const auto id = find_folded(text)) return *id;
    throw InputError(fmt::format("{} in {} is not {}; {}", in_quotes(text), column_title(table, column),
                                 source_.empty() ? "a known id" : "listed in " + source_, suggest(text)));
  });
}

std::vector<std::uint32_t> IdIndex::add_all(const Table& table, std::size_t column,
                                            std::vector<std::string>& warnings) {
  return number_column(table, column, ids_, warnings, [&](std::string_view text) { return add(text); });
}

std::string IdIndex::suggest(std::string_view wrong) const {
  const auto unpadded = [](std::string_view text) {
    return text.substr(std::min(text.find_first_not_of('0'), text.size()));
  };
  std::vector<std::string> labels;
  labels.reserve(size());
  for (std::uint32_t id = 0; id < size(); ++id) {
    if (is_digits(wrong) && unpadded(label(id)) == unpadded(wrong)) {
      return fmt::format("did you mean {}? Spreadsheets drop leading zeros", in_quotes(label(id)));
    }
    labels.emplace_back(label(id));
  }
  return did_you_mean(wrong, labels);
}

}  // namespace fairset
