#include "reductions/src/ranking/rules/rule_book.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/ranking/rules/fair_test.hpp"

namespace fairset::ranking {

RuleBook::RuleBook(const Table& table, const RankRules& rules, int top, Absent absent,
                   std::vector<std::string>& warnings)
    : table_(table), top_(top), alpha_(rules.alpha), grouping_(table, rules.tags, absent, warnings) {
  if (!(alpha_ >= 1e-9 && alpha_ < 1)) throw InputError("--alpha must be at least 1e-9 and below 1, as in 0.1");
  for (const std::string& text : rules.min) add_rule("--min", text, Kind::minimum);
  for (const std::string& text : rules.max) add_rule("--max", text, Kind::maximum);
  for (const std::string& text : rules.fair_test) add_rule("--fair-test", text, Kind::fair_test);
  for (std::size_t column : find_columns(table, rules.proportional)) {
    entries_.push_back({"--proportional " + table.header()[column], Kind::proportional,
                        grouping_.select(column, {true, {}}), Amount::count(0), std::nullopt});
  }
  if (rules.bounds) add_bounds(*rules.bounds, warnings);
}

void RuleBook::add_columns(const std::vector<std::string>& names) {
  for (std::size_t column : find_columns(table_, names)) grouping_.select(column, {true, {}});
}

void RuleBook::add_rule(const std::string& flag, const std::string& text, Kind kind) {
  try {
    const ParsedRule rule = parse_rule(text);
    if (rule.top > top_) throw InputError(fmt::format("the ranking has only {} positions; lower the @", top_));
    if (kind == Kind::fair_test && (!rule.amount.is_share() || rule.top)) {
      throw InputError("a fair test takes a percentage and no @, as in sex=f:40%");
    }
    if (kind == Kind::fair_test && top_ > longest_fair_test) {
      throw InputError(fmt::format("a fair test covers at most {} positions; lower --top", longest_fair_test));
    }
    entries_.push_back(
        {flag + " " + text, kind, grouping_.select(table_.column(rule.column), rule.selection), rule.amount, rule.top});
  } catch (const InputError& error) {
    throw InputError(fmt::format("{} {}: {}", flag, in_quotes(text), error.what()));
  }
}

void RuleBook::add_bounds(const Table& bounds, std::vector<std::string>& warnings) {
  const std::size_t attribute = bounds.column("attribute");
  const std::size_t value = bounds.column("value");
  const std::size_t top = bounds.column("top");
  const std::pair<Kind, std::optional<std::size_t>> sides[] = {{Kind::minimum, bounds.find_column("min")},
                                                               {Kind::maximum, bounds.find_column("max")}};
  if (!sides[0].second && !sides[1].second) {
    throw InputError(bounds.name(), 0, "there is no column 'min' or 'max'; the header is attribute,value,top,min,max");
  }
  for (std::size_t column = 0; column < bounds.header().size(); ++column) {
    if (column == attribute || column == value || column == top) continue;
    if (column == sides[0].second || column == sides[1].second || bounds.header()[column].empty()) continue;
    warnings.push_back(fmt::format("{}: column {} is not used; the limits are in 'min' and 'max'", bounds.name(),
                                   in_quotes(bounds.header()[column])));
  }
  if (bounds.row_count() == 0) warnings.push_back(bounds.name() + ": there are no limits below the header");
  std::size_t too_long = 0;
  for (std::size_t row = 0; row < bounds.row_count(); ++row) {
    std::vector<std::uint32_t> groups;
    std::optional<int> prefix;
    try {
      groups = grouping_.select(table_.column(bounds.cell(row, attribute)), parse_selection(bounds.cell(row, value)));
      if (!bounds.cell(row, top).empty()) prefix = parse_top(bounds.cell(row, top));
    } catch (const InputError& error) {
      throw InputError(bounds.name(), bounds.line(row), error.what());
    }
    too_long += prefix > top_ ? 1 : 0;
    for (const auto& [kind, column] : sides) {
      if (!column || bounds.cell(row, *column).empty()) continue;
      const Amount amount = parse_amount(bounds, row, *column);
      if (prefix > top_) continue;
      entries_.push_back({fmt::format("{}:{}", bounds.name(), bounds.line(row)), kind, groups, amount, prefix});
    }
  }
  if (too_long > 0) {
    warnings.push_back(fmt::format("{}: rows whose top is past the ranking's {} positions can never bind ({} of them)",
                                   bounds.name(), top_, too_long));
  }
}

std::shared_ptr<const std::vector<int>> RuleBook::fair_table(double share, int top) const {
  const std::lock_guard lock(mutex_);
  auto& table = fair_tables_[{share, top}];
  if (!table) table = std::make_shared<const std::vector<int>>(fair_test_minimums(top, share, alpha_));
  return table;
}

void RuleBook::apply(Problem& problem) const {
  grouping_.describe(problem);
  for (const Entry& entry : entries_) {
    const int last = std::min(entry.top.value_or(problem.top), problem.top);
    const bool at_every_prefix = entry.kind == Kind::proportional || (entry.amount.is_share() && !entry.top);
    Rule rule{entry.text, 0, entry.kind != Kind::maximum, entry.amount, at_every_prefix ? 1 : last, last, nullptr};
    if (entry.kind == Kind::fair_test) rule.table = fair_table(entry.amount.fraction(), last);
    for (std::uint32_t group : entry.groups) {
      rule.group = group;
      if (entry.kind == Kind::proportional) {
        rule.amount = Amount::share(problem.groups[group].size, std::ssize(problem.rows));
        problem.rules.push_back(rule);
        problem.rules.back().is_minimum = false;
      }
      problem.rules.push_back(rule);
    }
  }
}

std::vector<std::string> idle_rule_warnings(const Problem& problem) {
  constexpr std::size_t most_listed = 5;
  std::vector<std::string> warnings;
  std::size_t idle = 0;
  for (auto first = problem.rules.begin(); first != problem.rules.end();) {
    const auto end =
        std::find_if(first, problem.rules.end(), [&](const Rule& rule) { return rule.text != first->text; });
    if (std::none_of(first, end, [&](const Rule& rule) { return problem.can_bind(rule, problem.top); }) &&
        ++idle <= most_listed) {
      warnings.push_back(
          fmt::format("{} can never bind: every top {} of these rows meets it", first->text, problem.top));
    }
    first = end;
  }
  if (idle > most_listed) warnings.push_back(fmt::format("{} more rules can never bind", idle - most_listed));
  return warnings;
}

}  // namespace fairset::ranking
