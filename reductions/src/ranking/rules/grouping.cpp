#include "reductions/src/ranking/rules/grouping.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset::ranking {
namespace {

/// Splits the profiles by one more column, and returns how many there are then.
std::size_t refine(Problem& problem, std::size_t profile_count, const Categories& cells) {
  std::uint32_t count = 0;
  const auto renumber = [&](auto& numbers) {  // from 1, so that 0 is "not seen"
    for (Item item = 0; item < problem.size(); ++item) {
      std::uint32_t& number = numbers[problem.profiles[item] * cells.size() + cells.code(problem.rows[item])];
      if (number == 0) number = ++count;
      problem.profiles[item] = number - 1;
    }
  };
  if (profile_count * cells.size() <= 8 * problem.size()) {
    std::vector<std::uint32_t> numbers(profile_count * cells.size());
    renumber(numbers);
  } else {
    std::unordered_map<std::size_t, std::uint32_t> numbers;
    renumber(numbers);
  }
  return count;
}

}  // namespace

std::vector<std::size_t> find_columns(const Table& table, const std::vector<std::string>& names) {
  std::vector<std::size_t> columns;
  for (const std::string& list : names) {
    for (const std::string& name : table.find_column(list) ? std::vector{list} : split_at(',', list)) {
      const std::size_t column = table.column(name);
      if (std::ranges::find(columns, column) == columns.end()) columns.push_back(column);
    }
  }
  return columns;
}

Grouping::Grouping(const Table& table, const std::vector<std::string>& tags, Absent absent,
                   std::vector<std::string>& warnings)
    : table_(table), tag_columns_(find_columns(table, tags)), absent_(absent), warnings_(warnings) {}

Grouping::Column& Grouping::open(std::size_t index) {
  const auto known = std::ranges::find(columns_, index, &Column::index);
  if (known != columns_.end()) return *known;
  Column& column = columns_.emplace_back();
  column.index = index;
  column.has_tags = std::ranges::find(tag_columns_, index) != tag_columns_.end();
  column.cells = Categories(table_, index, warnings_);
  column.groups_of_cell.resize(column.cells.size());
  for (std::uint32_t cell = 0; cell < column.cells.size(); ++cell) {
    const std::string& text = column.cells.label(cell);
    for (const std::string& part : column.has_tags ? split_at('|', text) : std::vector{text}) {
      if (column.has_tags && part.empty()) continue;
      const std::uint32_t value = column.values.add(part);
      column.cells_of_value.resize(column.values.size());
      column.cells_of_value[value].push_back(cell);
    }
  }
  const std::string where = fmt::format("{}: column {}", table_.name(), in_quotes(table_.header()[index]));
  column.values.report_merges(where, warnings_);
  if (!column.has_tags && std::ranges::any_of(column.cells.labels(), [](const std::string& label) {
        return label.find('|') != std::string::npos;
      })) {
    warnings_.push_back(where + " has cells with '|', and each counts as one value; --tags splits them");
  }
  for (std::uint32_t value = 0; value < column.values.size(); ++value) {
    column.group_of_value.push_back(add_group(column, {value}));
  }
  return column;
}

std::uint32_t Grouping::add_group(Column& column, const std::vector<std::uint32_t>& values) {
  const auto number = static_cast<std::uint32_t>(groups_.size());
  Group& group = groups_.emplace_back();
  group.name = table_.header()[column.index];
  group.column = static_cast<int>(&column - columns_.data());
  group.is_union = values.size() > 1;
  group.exclusive = !group.is_union && !column.has_tags;
  for (std::uint32_t value : values) {
    group.name += (value == values.front() ? "=" : "|") + escape_value(column.values.label(value));
    for (std::uint32_t cell : column.cells_of_value[value]) {
      std::vector<std::uint32_t>& groups = column.groups_of_cell[cell];
      if (groups.empty() || groups.back() != number) groups.push_back(number);
    }
  }
  return number;
}

std::uint32_t Grouping::find_value(Column& column, const std::string& text) {
  if (const auto value = column.values.find(text)) return *value;
  const std::string message = fmt::format("column {} has no value {}; {}", in_quotes(table_.header()[column.index]),
                                          in_quotes(text), did_you_mean(text, column.values.labels()));
  if (absent_ == Absent::mistake) {
    const bool in_a_list = !column.has_tags && std::ranges::any_of(column.cells.labels(), [&](const auto& label) {
      return std::ranges::any_of(split_at('|', label), [&](const auto& part) { return fold(part) == fold(text); });
    });
    throw InputError(message + (in_a_list ? " (--tags splits cells at '|')" : ""));
  }
  warnings_.push_back(message);
  const std::uint32_t value = column.values.add(text);
  column.cells_of_value.emplace_back();
  column.group_of_value.push_back(add_group(column, {value}));
  return value;
}

std::vector<std::uint32_t> Grouping::select(std::size_t index, const Selection& selection) {
  Column& column = open(index);
  if (selection.each) return column.group_of_value;
  std::vector<std::uint32_t> values;
  for (const std::string& text : selection.values) values.push_back(find_value(column, text));
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  if (values.size() == 1) return {column.group_of_value[values.front()]};
  if (!column.unions.contains(values)) column.unions[values] = add_group(column, values);
  return {column.unions[values]};
}

void Grouping::describe(Problem& problem) const {
  problem.profiles.assign(problem.size(), 0);
  std::size_t profile_count = 1;
  for (const Column& column : columns_) profile_count = refine(problem, profile_count, column.cells);

  problem.profile_groups.assign(profile_count, {});
  std::vector<int> sizes(profile_count);
  for (Item item = 0; item < problem.size(); ++item) {
    if (sizes[problem.profiles[item]]++ > 0) continue;
    std::vector<std::uint32_t>& groups = problem.profile_groups[problem.profiles[item]];
    for (const Column& column : columns_) {
      const auto& more = column.groups_of_cell[column.cells.code(problem.rows[item])];
      groups.insert(groups.end(), more.begin(), more.end());
    }
    std::ranges::sort(groups);
  }
  for (const Column& column : columns_) problem.columns.push_back(table_.header()[column.index]);
  problem.groups = groups_;
  for (std::size_t profile = 0; profile < profile_count; ++profile) {
    for (std::uint32_t group : problem.profile_groups[profile]) problem.groups[group].size += sizes[profile];
  }
}

}  // namespace fairset::ranking
