#include "reductions/src/matching/input/quota_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "fairset/error.hpp"
#include "fairset/hypergraph.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset::matching {
namespace {

int clamped(std::int64_t count) { return static_cast<int>(std::min<std::int64_t>(count, unlimited)); }

Side read_side(const Table& quotas, std::size_t row, std::size_t column) {
  const std::string word = fold(quotas.cell(row, column));
  if (word == "item" || word == "items") return item_side;
  if (word == "platform" || word == "platforms") return platform_side;
  throw InputError(quotas.name(), quotas.line(row),
                   fmt::format("the side is {}; write item or platform", in_quotes(quotas.cell(row, column))));
}

std::optional<Amount> read_limit(const Table& quotas, std::size_t row, std::optional<std::size_t> column) {
  if (!column || quotas.cell(row, *column).empty()) return std::nullopt;
  return parse_amount(quotas, row, *column);
}

std::optional<std::string> unless_star(std::string_view text) {
  return text == "*" ? std::nullopt : std::optional<std::string>(text);
}

/// A misspelt `min` would silently drop every lower quota.
void warn_of_other_columns(const Table& quotas, std::vector<std::string>& warnings) {
  const std::vector<std::string> known{"side", "owner", "attribute", "value", "max", "min", "load", "price", ""};
  for (const std::string& name : quotas.header()) {
    if (std::ranges::count(known, fold(name)) > 0) continue;
    warnings.push_back(
        fmt::format("{}: the column {} is ignored; limits go in 'max' and 'min'", quotas.name(), in_quotes(name)));
  }
}

/// Under another name, the capacities would silently not apply.
void warn_of_misnamed_capacity(const Table& table, Side side, std::size_t id_column,
                               std::vector<std::string>& warnings) {
  for (std::size_t column = 0; column < table.header().size(); ++column) {
    const std::string name = fold(table.header()[column]);
    const auto is_in_name = [&](std::string_view word) { return name.find(word) != name.npos; };
    const bool is_alike = std::ranges::any_of(std::array{"capac", "kapaz", "seats"}, is_in_name) || name == "cap" ||
                          name == "places" || name == "max" || name == "limit";
    if (!is_alike || column == id_column) continue;
    warnings.push_back(fmt::format("{0}: the column {1} sets no limit; if it should, add {2} {1}", table.name(),
                                   in_quotes(table.header()[column]), capacity_flag(side)));
  }
}

}  // namespace

Limits Range::limits(int owner_capacity) const {
  return {min ? clamped(min->floor_of(owner_capacity)) : 0, max ? clamped(max->ceil_of(owner_capacity)) : unlimited};
}

std::vector<QuotaRule> read_quota_rules(const Table& quotas, std::vector<std::string>& warnings) {
  const std::size_t side = quotas.column("side");
  const std::size_t owner = quotas.column("owner");
  const std::size_t attribute = quotas.column("attribute");
  const std::size_t value = quotas.column("value");
  const auto min = quotas.find_column("min");
  const auto max = min ? quotas.find_column("max") : quotas.column("max");
  warn_of_other_columns(quotas, warnings);

  std::vector<QuotaRule> rules;
  for (std::size_t row = 0; row < quotas.row_count(); ++row) {
    QuotaRule rule{read_side(quotas, row, side),
                   unless_star(quotas.cell(row, owner)),
                   unless_star(quotas.cell(row, attribute)).value_or(""),
                   unless_star(quotas.cell(row, value)),
                   {read_limit(quotas, row, min), read_limit(quotas, row, max)},
                   quotas.line(row)};
    if (rule.owner == "") throw InputError(quotas.name(), rule.line, "the owner is blank; give an id, or * for all");
    if (rule.attribute.empty() && !rule.value.value_or("").empty()) {
      throw InputError(quotas.name(), rule.line, "there is a value but no attribute; name the column that holds it");
    }
    if (rule.range.min || rule.range.max) rules.push_back(std::move(rule));
  }
  if (rules.size() < quotas.row_count()) {
    warnings.push_back(fmt::format("{}: rows with neither max nor min do nothing ({})", quotas.name(),
                                   quotas.row_count() - rules.size()));
  }
  return rules;
}

std::vector<std::string> split_union(std::string_view text) {
  std::vector<std::string> values;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find('|', start), text.size());
    values.emplace_back(trim(text.substr(start, end - start)));
    start = end + 1;
  }
  return values;
}

int default_capacity(Side side) { return side == item_side ? 1 : unlimited; }

const char* capacity_flag(Side side) { return side == item_side ? "--item-capacity" : "--capacity"; }

std::size_t find_id_column(const Table& table, const std::string& name) {
  return name.empty() ? 0 : table.find_column(name).value_or(0);
}

int read_count_flag(const char* flag, const std::string& text) {
  try {
    return clamped(parse_amount(text).numerator());
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", flag, error.what()));
  }
}

std::vector<int> read_counts(const Table& table, std::size_t column, std::span<const std::uint32_t> rows,
                             CountKind kind, std::vector<std::string>& warnings) {
  std::vector<int> counts(rows.size(), kind.otherwise);
  std::optional<std::size_t> first_blank;
  std::string_view previous;
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const std::size_t row = rows[index];
    const std::string_view text = row < table.row_count() ? table.cell(row, column) : std::string_view();
    if (text.empty()) {
      if (!first_blank && row < table.row_count()) first_blank = row;
    } else if (text == previous) {
      counts[index] = counts[index - 1];
    } else {
      const Amount amount = parse_amount(table, row, column);
      if (amount.is_share()) {
        throw InputError(table.name(), table.line(row),
                         fmt::format("a {} cannot be a percentage; give a whole number",
                                     kind.is_min_size ? "minimum size" : "capacity"));
      }
      counts[index] = clamped(amount.numerator());
    }
    previous = text;
  }
  if (first_blank && !kind.is_min_size) {
    warnings.push_back(fmt::format("{}:{}: a blank capacity is taken as {}", table.name(), table.line(*first_blank),
                                   kind.otherwise == unlimited ? "unlimited" : std::to_string(kind.otherwise)));
  }
  return counts;
}

std::vector<int> read_capacities(const Table& table, Side side, std::size_t id_column,
                                 std::vector<std::string>& warnings) {
  const auto column = table.find_column("capacity");
  if (!column) warn_of_misnamed_capacity(table, side, id_column, warnings);
  if (!column || *column == id_column) return std::vector<int>(table.row_count(), default_capacity(side));
  std::vector<std::uint32_t> rows(table.row_count());
  std::iota(rows.begin(), rows.end(), 0);
  return read_counts(table, *column, rows, {false, default_capacity(side)}, warnings);
}

int total_capacity(std::span<const int> capacities, std::span<const std::uint32_t> members) {
  std::int64_t total = 0;
  for (const std::uint32_t member : members) total += capacities[member];
  return clamped(total);
}

}  // namespace fairset::matching
