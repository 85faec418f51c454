#include "reductions/src/ranking/rules/grouping.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <tuple>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset::ranking {
namespace {

/// A query lists the values that it lacks only for a column with at most this many, or its cost would grow with the
/// whole table.
constexpr std::size_t most_values_always_listed = 100;

/// Shorter values, such as y and n, are all within a letter of each other.
constexpr std::size_t shortest_misspelling = 3;

/// Splits `count` classes further by a code below `code_count`, and returns how many there are then.
template <class CodeOf>
std::size_t refine(std::vector<std::uint32_t>& classes, std::size_t count, std::size_t code_count, CodeOf code_of) {
  std::uint32_t refined = 0;
  const auto renumber = [&](auto& numbers) {  // from 1, so that 0 is "not seen"
    for (std::size_t at = 0; at < classes.size(); ++at) {
      std::uint32_t& number = numbers[classes[at] * code_count + code_of(at)];
      if (number == 0) number = ++refined;
      classes[at] = number - 1;
    }
  };
  if (count * code_count <= 16 * classes.size()) {
    std::vector<std::uint32_t> numbers(count * code_count);
    renumber(numbers);
  } else {
    std::unordered_map<std::size_t, std::uint32_t> numbers;
    numbers.reserve(std::min(classes.size(), code_count));
    renumber(numbers);
  }
  return refined;
}

void sort_unique(std::vector<std::uint32_t>& numbers) {
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
}

/// The place of each key in ascending order.
template <class Key>
std::vector<std::uint32_t> places_of(const std::vector<Key>& keys) {
  std::vector<std::uint32_t> order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) { return keys[a] < keys[b]; });
  std::vector<std::uint32_t> places(keys.size());
  for (std::uint32_t place = 0; place < order.size(); ++place) places[order[place]] = place;
  return places;
}

// A solver may choose among equal optima by the numbers of profiles and groups. With these two, those numbers follow
// from the tie order and the names, and not from the order of the rows.
void number_profiles_by_ties(Problem& problem, std::size_t count) {
  std::vector<std::uint32_t> first_ties(count, UINT32_MAX);
  for (Item item = 0; item < problem.size(); ++item) {
    first_ties[problem.profiles[item]] = std::min(first_ties[problem.profiles[item]], problem.tie(item));
  }
  const std::vector<std::uint32_t> places = places_of(first_ties);
  for (std::uint32_t& profile : problem.profiles) profile = places[profile];
}

void number_groups_by_names(Problem& problem, Listing& listing) {
  std::vector<std::tuple<int, bool, std::string, std::vector<std::uint32_t>>> keys;
  keys.reserve(problem.groups.size());
  for (const Group& group : problem.groups) {
    // The name of a union lists its values in the order of the rows, so its members stand in for it.
    keys.emplace_back(group.column, group.is_union, group.is_union ? "" : fold(group.name), std::vector<Item>());
  }
  for (std::uint32_t profile = 0; profile < problem.profile_groups.size(); ++profile) {
    for (std::uint32_t group : problem.profile_groups[profile]) std::get<3>(keys[group]).push_back(profile);
  }
  const std::vector<std::uint32_t> places = places_of(keys);
  std::vector<Group> groups(places.size());
  for (std::size_t group = 0; group < places.size(); ++group) {
    groups[places[group]] = std::move(problem.groups[group]);
    listing[group].second = places[group];
  }
  problem.groups = std::move(groups);
  for (std::vector<std::uint32_t>& numbers : problem.profile_groups) {
    for (std::uint32_t& number : numbers) number = places[number];
    std::ranges::sort(numbers);
  }
}

}  // namespace

Grouping::Grouping(const Table& table, const RankRules& rules, const std::vector<std::uint32_t>& excluded,
                   std::vector<std::string>& warnings)
    : table_(table), ignores_blank_(rules.ignore_blank), excluded_(excluded), warnings_(warnings) {
  for (const std::string& name : split_column_lists(table, rules.tags)) tag_columns_.push_back(table.column(name));
}

std::size_t Grouping::open_axis(const Term& term) {
  const std::string range = term.range ? term.range->text : "";
  const auto known =
      std::ranges::find_if(axes_, [&](const Axis& axis) { return axis.column == term.column && axis.range == range; });
  if (known != axes_.end()) return known - axes_.begin();
  Axis axis;
  axis.column = term.column;
  axis.range = range;
  if (term.range) {
    std::vector<std::uint32_t> codes;
    codes.reserve(table_.row_count());
    for (double number : table_.numbers(term.column)) codes.push_back(term.range->holds(number) ? 1 : 0);
    axis.codes = std::make_shared<const std::vector<std::uint32_t>>(std::move(codes));
    axis.values_of_code = {{}, {0}};
  } else {
    read_cells(axis);
  }
  axes_.push_back(std::move(axis));
  return axes_.size() - 1;
}

void Grouping::read_cells(Axis& axis) {
  axis.has_tags = std::ranges::find(tag_columns_, axis.column) != tag_columns_.end();
  const auto categories = std::make_shared<const Categories>(table_, axis.column, warnings_);
  const Categories& cells = *categories;
  axis.codes = ByRow(categories, &cells.codes());
  for (const std::string& text : cells.labels()) {
    std::vector<std::uint32_t>& values = axis.values_of_code.emplace_back();
    for (const std::string& part : axis.has_tags ? split_at('|', text) : std::vector{text}) {
      if (!part.empty() || !(axis.has_tags || ignores_blank_)) values.push_back(axis.values.add(part));
    }
    sort_unique(values);
  }
  axis.present = axis.values.size();
  const std::string where = fmt::format("{}: column {}", table_.name(), in_quotes(table_.header()[axis.column]));
  axis.values.report_merges(where, warnings_);
  const auto is_list = [](const std::string& label) { return label.find('|') != std::string::npos; };
  if (!axis.has_tags && std::ranges::any_of(cells.labels(), is_list)) {
    warnings_.push_back(where + " has cells with '|', and each counts as one value; --tags splits them");
  }
}

std::size_t Grouping::open_facet(const std::vector<Test>& tests) {
  std::vector<std::size_t> axes;
  for (const Test& test : tests) {
    if (std::ranges::find(axes, test.axis) == axes.end()) axes.push_back(test.axis);
  }
  std::vector<std::size_t> key = axes;
  std::ranges::sort(key);
  const auto [entry, is_new] = facet_of_axes_.try_emplace(key, facets_.size());
  if (!is_new) return entry->second;

  Facet& facet = facets_.emplace_back();
  facet.axes = axes;
  facet.cells = axes_[axes.front()].codes;
  std::size_t count = axes_[axes.front()].values_of_code.size();
  if (axes.size() > 1 || !axes_[axes.front()].range.empty()) {
    std::vector<std::uint32_t> cells(table_.row_count());
    count = 1;
    for (std::size_t number : axes) {
      const std::vector<std::uint32_t>& codes = *axes_[number].codes;
      count = refine(cells, count, axes_[number].values_of_code.size(), [&](std::size_t row) { return codes[row]; });
    }
    facet.cells = std::make_shared<const std::vector<std::uint32_t>>(std::move(cells));
  }
  facet.groups.resize(count);
  facet.is_counted.resize(count);
  std::size_t counted = 0;
  for (std::uint32_t row = 0; row < table_.row_count() && counted < count; ++row) {
    const std::uint32_t cell = (*facet.cells)[row];  // numbered in order of first appearance
    if (cell == facet.first_rows.size()) facet.first_rows.push_back(row);
    if (facet.is_counted[cell] || std::ranges::binary_search(excluded_, row)) continue;
    facet.is_counted[cell] = true;
    ++counted;
  }
  return entry->second;
}

bool Grouping::has_value(std::size_t column, const std::string& value) {
  const Axis& axis = axes_[open_axis({column, {}})];
  const auto found = axis.values.find(value);
  return found && *found < axis.present;
}

Selector Grouping::read(std::string_view text) {
  return read_selector(text, table_,
                       [&](std::size_t column, const std::string& value) { return has_value(column, value); });
}

std::uint32_t Grouping::find_value(Axis& axis, const std::string& text, Absent absent) {
  const auto found = axis.values.find(text);
  if (found && (*found < axis.present || absent == Absent::empty_group)) return *found;
  if (text.empty() && ignores_blank_) throw InputError("blank cells form no group, because of --ignore-blank");
  const std::vector<std::string> labels(axis.values.labels().begin(), axis.values.labels().begin() + axis.present);
  const std::string advice = did_you_mean(text, labels);
  const bool in_a_list = !axis.has_tags && std::ranges::any_of(labels, [&](const std::string& label) {
    return std::ranges::any_of(split_at('|', label), [&](const auto& part) { return fold(part) == fold(text); });
  });
  const bool like_a_range = text.starts_with('<') || text.starts_with('>');
  const std::string message = fmt::format("column {} has no value {}; {}{}{}", in_quotes(table_.header()[axis.column]),
                                          in_quotes(text), advice, in_a_list ? " (--tags splits cells at '|')" : "",
                                          like_a_range ? " (a range is written age<30 or age>=30)" : "");
  const bool is_near =
      in_a_list || like_a_range || (text.size() >= shortest_misspelling && advice.starts_with("did you mean"));
  if (absent == Absent::mistake || (absent == Absent::mistake_if_near && is_near)) throw InputError(message);
  if (!found) warnings_.push_back(message);
  return axis.values.add(text);
}

std::string Grouping::name_of(const Axis& axis, const std::vector<std::uint32_t>& values) const {
  std::string name = table_.header()[axis.column];
  if (!axis.range.empty()) return name + axis.range;
  for (std::uint32_t value : values) {
    name.append(value == values.front() ? "=" : "|").append(escape_value(axis.values.label(value)));
  }
  return name;
}

/// The names of the groups that the tests put a row in. Only tags can make them several.
std::vector<std::string> Grouping::names_in_row(const std::vector<Test>& tests, std::uint32_t row) const {
  const auto values_of = [&](const Test& test) -> const std::vector<std::uint32_t>& {
    return axes_[test.axis].values_of_code[(*axes_[test.axis].codes)[row]];
  };
  for (const Test& test : tests) {
    if (!test.each && std::ranges::find_first_of(values_of(test), test.values) == values_of(test).end()) return {};
  }
  std::vector<std::string> names{""};
  for (const Test& test : tests) {
    std::vector<std::string> longer;
    for (const std::string& name : names) {
      const auto add = [&](const std::vector<std::uint32_t>& values) {
        longer.emplace_back(name).append(name.empty() ? "" : "&").append(name_of(axes_[test.axis], values));
      };
      if (test.each) {
        for (std::uint32_t value : values_of(test)) add({value});
      } else {
        add(test.values);
      }
    }
    names = std::move(longer);
  }
  return names;
}

std::vector<std::uint32_t> Grouping::make_groups(std::size_t facet_number, const std::vector<Test>& tests) {
  Facet& facet = facets_[facet_number];
  const bool is_whole = std::ranges::all_of(tests, &Test::each);
  const bool exclusive = std::ranges::none_of(
      tests, [&](const Test& test) { return test.values.size() > 1 || axes_[test.axis].has_tags; });
  const std::size_t known = groups_.size();
  const auto group_named = [&](const std::string& name) {
    const auto [entry, is_new] = facet.named.try_emplace(name, static_cast<std::uint32_t>(groups_.size()));
    // Only a group of a whole column, or of all combinations, is measured as a part of it.
    const bool is_a_value = tests.size() == 1 && tests.front().values.size() == 1 && facet.axes.size() == 1 &&
                            axes_[facet.axes.front()].range.empty();
    if (is_new) {
      groups_.push_back(
          {name, 0, static_cast<int>(facet_number), !is_a_value, exclusive && tests.size() == facet.axes.size()});
    }
    if (is_whole) groups_[entry->second].is_union = false;
    return entry->second;
  };

  std::vector<std::uint32_t> selected;
  if (std::ranges::none_of(tests, &Test::each)) {
    std::string name;
    for (const Test& test : tests) name.append(name.empty() ? "" : "&").append(name_of(axes_[test.axis], test.values));
    selected.push_back(group_named(name));
    keep(selected);
    if (selected.front() < known) return selected;
  }
  for (std::size_t cell = 0; cell < facet.groups.size(); ++cell) {
    for (const std::string& name : names_in_row(tests, facet.first_rows[cell])) {
      const std::uint32_t group = group_named(name);
      if (group >= known) facet.groups[cell].push_back(group);
      if (facet.is_counted[cell]) selected.push_back(group);
    }
  }
  sort_unique(selected);
  return selected;
}

std::vector<std::uint32_t> Grouping::select(const Selector& selector, Absent absent) {
  std::vector<Test> tests;
  for (const Term& term : selector) {
    Test test{open_axis(term), term.selection.each, {}};
    if (term.range) test.values.push_back(0);
    for (const std::string& text : term.selection.values) {
      test.values.push_back(find_value(axes_[test.axis], text, absent));
    }
    sort_unique(test.values);
    tests.push_back(std::move(test));
  }
  const std::size_t number = open_facet(tests);
  const Facet& facet = facets_[number];
  // In one order, so that a group has one name however its terms are written.
  std::ranges::stable_sort(tests, {}, [&](const Test& test) { return std::ranges::find(facet.axes, test.axis); });
  if (selector.size() == 1 && !selector.front().range && facet.named.empty()) {
    std::vector<std::uint32_t> each = make_groups(number, {{tests.front().axis, true, {}}});
    if (each.size() <= most_values_always_listed) keep(each);
    if (tests.front().each) return each;
  }
  return make_groups(number, tests);
}

void Grouping::keep(const std::vector<std::uint32_t>& groups) {
  is_kept_.resize(groups_.size());
  for (std::uint32_t group : groups) {
    if (!is_kept_[group]) kept_.push_back(group);
    is_kept_[group] = true;
  }
}

Listing Grouping::describe(Problem& problem) const {
  problem.profiles.assign(problem.size(), 0);
  std::size_t count = 1;
  for (const Facet& facet : facets_) {
    const std::vector<std::uint32_t>& cells = *facet.cells;
    count = refine(problem.profiles, count, facet.groups.size(),
                   [&](std::size_t item) { return cells[problem.rows[item]]; });
    std::string& name = problem.columns.emplace_back();
    for (std::size_t axis : facet.axes) {
      name.append(axis == facet.axes.front() ? "" : "&").append(table_.header()[axes_[axis].column]);
    }
  }
  if (!problem.tie_order.empty()) number_profiles_by_ties(problem, count);

  problem.profile_groups.assign(count, {});
  std::vector<int> sizes(count);
  std::vector<std::uint32_t> listed = kept_;
  for (Item item = 0; item < problem.size(); ++item) {
    if (sizes[problem.profiles[item]]++ > 0) continue;
    std::vector<std::uint32_t>& groups = problem.profile_groups[problem.profiles[item]];
    groups.reserve(facets_.size());
    for (const Facet& facet : facets_) {
      for (std::uint32_t group : facet.groups[(*facet.cells)[problem.rows[item]]]) {
        groups.push_back(group);
        if (group >= is_kept_.size() || !is_kept_[group]) listed.push_back(group);
      }
    }
    sort_unique(groups);
  }
  sort_unique(listed);

  Listing listing;
  listing.reserve(listed.size());
  problem.groups.reserve(listed.size());
  for (std::uint32_t group : listed) {
    listing.emplace_back(group, problem.groups.size());
    problem.groups.push_back(groups_[group]);
  }
  for (std::size_t profile = 0; profile < count; ++profile) {
    for (std::uint32_t& group : problem.profile_groups[profile]) {
      group = static_cast<std::uint32_t>(std::ranges::lower_bound(listed, group) - listed.begin());
      problem.groups[group].size += sizes[profile];
    }
  }
  if (!problem.tie_order.empty()) number_groups_by_names(problem, listing);
  return listing;
}

}  // namespace fairset::ranking
