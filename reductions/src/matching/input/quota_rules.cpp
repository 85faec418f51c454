#include "reductions/src/matching/input/quota_rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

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
void warn_of_misnamed_capacity(const Table& table, std::vector<std::string>& warnings) {
  for (std::size_t column = 1; column < table.header().size(); ++column) {
    const std::string name = fold(table.header()[column]);
    const auto is_in_name = [&](std::string_view word) { return name.find(word) != name.npos; };
    const bool is_alike = std::ranges::any_of(std::array{"capac", "kapaz", "seats"}, is_in_name) || name == "cap" ||
                          name == "places" || name == "max" || name == "limit";
    if (!is_alike) continue;
    warnings.push_back(fmt::format("{}: the column {} sets no limit; if it should, name it 'capacity'", table.name(),
                                   in_quotes(table.header()[column])));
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

std::vector<int> read_capacities(const Table& table, Side side, std::vector<std::string>& warnings) {
  std::vector<int> capacities(table.row_count(), default_capacity(side));
  const auto column = table.find_column("capacity");
  if (!column) warn_of_misnamed_capacity(table, warnings);
  if (!column || *column == 0) return capacities;
  std::optional<std::size_t> first_blank;
  std::string_view previous;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const std::string_view text = table.cell(row, *column);
    if (text.empty()) {
      if (!first_blank) first_blank = row;
    } else if (text == previous) {
      capacities[row] = capacities[row - 1];
    } else {
      const Amount amount = parse_amount(table, row, *column);
      if (amount.is_share()) {
        throw InputError(table.name(), table.line(row), "a capacity cannot be a percentage; give a whole number");
      }
      capacities[row] = clamped(amount.numerator());
    }
    previous = text;
  }
  if (first_blank) {
    warnings.push_back(fmt::format("{}:{}: a blank capacity is taken as {}", table.name(), table.line(*first_blank),
                                   side == item_side ? "1" : "unlimited"));
  }
  return capacities;
}

}  // namespace fairset::matching
