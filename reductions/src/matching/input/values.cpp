#include "reductions/src/matching/input/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset::matching {

Splitting::Splitting(const std::vector<std::string>& tags, bool ignore_blank) : ignore_blank(ignore_blank) {
  for (const std::string& list : tags) {
    tag_columns.push_back(fold(list));
    for (std::size_t start = 0, end = 0; list.find(',') != std::string::npos && start <= list.size(); start = end + 1) {
      end = std::min(list.find(',', start), list.size());
      tag_columns.push_back(fold(list.substr(start, end - start)));
    }
  }
}

bool Splitting::has_tags(std::string_view column) const { return std::ranges::count(tag_columns, fold(column)) > 0; }

std::vector<std::string> Splitting::values(std::string_view cell, bool with_tags) const {
  std::vector<std::string> parts = with_tags ? split_union(cell) : std::vector{std::string(trim(cell))};
  if (with_tags || ignore_blank) std::erase(parts, "");
  return parts;
}

ColumnValues::ColumnValues(const Table& table, std::size_t column, std::span<const std::uint32_t> rows,
                           const Splitting& splitting, std::vector<std::string>& warnings)
    : file_(table.name()),
      has_tags_(splitting.has_tags(table.header()[column]) || splitting.has_tags(fmt::format("#{}", column + 1))),
      attribute_{table.header()[column], {}, {}} {
  const Table::Storage& cells = table.storage();
  const bool is_one_each = !has_tags_ && !splitting.ignore_blank;
  std::vector<std::uint32_t>& values = attribute_.values;
  values.reserve(rows.size());
  if (!is_one_each) attribute_.starts = {0};
  for (const std::uint32_t row : rows) {
    const std::string_view cell = row == no_row ? std::string_view() : cells.cell(row, column);
    if (is_one_each) {
      values.push_back(categories_.add(cell));
      continue;
    }
    for (const std::string& part : splitting.values(cell, has_tags_)) {
      const std::uint32_t code = categories_.add(part);
      if (std::find(values.begin() + attribute_.starts.back(), values.end(), code) == values.end())
        values.push_back(code);
    }
    attribute_.starts.push_back(values.size());
  }
  categories_.report_merges(fmt::format("{}, {}", table.name(), column_title(table, column)), warnings);

  // So that the order of the rows cannot decide a tie.
  std::vector<std::pair<std::string, std::uint32_t>> sorted;
  sorted.reserve(categories_.size());
  for (std::uint32_t code = 0; code < categories_.size(); ++code)
    sorted.emplace_back(fold(categories_.label(code)), code);
  std::sort(sorted.begin(), sorted.end());
  numbers_.resize(sorted.size());
  for (const auto& [key, code] : sorted) {
    numbers_[code] = attribute_.labels.size();
    attribute_.labels.push_back(categories_.label(code));
  }
  for (std::uint32_t& value : values) value = numbers_[value];
}

std::optional<std::uint32_t> ColumnValues::find(std::string_view text) const {
  const auto code = categories_.find(text);
  return code ? std::optional(numbers_[*code]) : std::nullopt;
}

std::string ColumnValues::advise_on_lists(const std::optional<std::string>& value) const {
  if (value && value->find('|') != std::string::npos && find(*value)) return "";
  for (const std::string& label : attribute_.labels) {
    const std::size_t mark = label.find_first_of("|;");
    if (mark == std::string::npos) continue;
    if (value) {
      std::string barred = fold(label);
      std::ranges::replace(barred, ';', '|');
      const std::vector<std::string> parts = split_union(barred);
      if (std::ranges::find_first_of(parts, split_union(fold(*value))) == parts.end()) continue;
    }
    return fmt::format("{0}: the column {1} has cells like {2}, and each counts as one value; to split them, {3}{4}",
                       file_, in_quotes(attribute_.name), in_quotes(label),
                       label[mark] == ';' ? "write | for ; and use " : "add ", "--tags " + in_quotes(attribute_.name));
  }
  return "";
}

std::optional<SharedOwner> SharedOwner::parse(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos) {
    return text.find('|') == std::string::npos ? std::nullopt : std::optional(SharedOwner{"", text});
  }
  const std::string column(trim(std::string_view(text).substr(0, equals)));
  const std::string value(trim(std::string_view(text).substr(equals + 1)));
  if (column.empty()) return std::nullopt;
  return SharedOwner{column, value == "*" ? std::nullopt : std::optional(value)};
}

std::vector<Team> find_teams(const ColumnValues& values, const std::optional<std::string>& value, Side side,
                             std::size_t member_count) {
  const Attribute& attribute = values.attribute();
  std::vector<Team> teams;
  std::vector<std::optional<std::size_t>> team_of(attribute.labels.size());
  if (value) {
    teams.push_back({fmt::format("{}={}", attribute.name, *value), {}});
    for (const std::string& part : values.find(*value) ? std::vector{*value} : split_union(*value)) {
      const auto number = values.find(part);
      if (!number) {
        throw InputError(fmt::format("no {} has {} as its {}; {}", noun(side), in_quotes(part),
                                     in_quotes(attribute.name), did_you_mean(part, attribute.labels)));
      }
      team_of[*number] = 0;
    }
  }
  for (std::size_t number = 0; !value && number < team_of.size(); ++number) {
    team_of[number] = number;
    teams.push_back({fmt::format("{}={}", attribute.name, attribute.labels[number]), {}});
  }
  for (std::uint32_t member = 0; member < member_count; ++member) {
    for (const std::uint32_t number : attribute.of(member)) {
      const std::optional<std::size_t> team = team_of[number];
      if (!team) continue;
      std::vector<std::uint32_t>& members = teams[*team].members;
      if (members.empty() || members.back() != member) members.push_back(member);
    }
  }
  return teams;
}

}  // namespace fairset::matching
