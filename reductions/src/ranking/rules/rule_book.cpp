#include "reductions/src/ranking/rules/rule_book.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/ranking/rules/fair_test.hpp"

namespace fairset::ranking {
namespace {

/// The kinds of rule that --priority names.
constexpr std::array<Word, 7> rule_flags{{{"min", ""},
                                          {"max", ""},
                                          {"proportional", ""},
                                          {"fair-test", ""},
                                          {"bounds", ""},
                                          {"window", ""},
                                          {"reserve", ""}}};

/// The numbers in the problem of those of `groups` that it has, ascending. Either list may be far the longer.
std::vector<std::uint32_t> listed_among(const std::vector<std::uint32_t>& groups, const Listing& listing) {
  std::vector<std::uint32_t> numbers;
  if (groups.size() < listing.size()) {
    for (std::uint32_t group : groups) {
      const auto found = std::ranges::lower_bound(listing, group, {}, &Listing::value_type::first);
      if (found != listing.end() && found->first == group) numbers.push_back(found->second);
    }
  } else {
    for (const auto& [group, number] : listing) {
      if (std::ranges::binary_search(groups, group)) numbers.push_back(number);
    }
  }
  std::ranges::sort(numbers);
  return numbers;
}

}  // namespace

RuleBook::RuleBook(const Table& table, const RankRules& rules, int top, Absent absent,
                   std::vector<std::string>& warnings, const std::vector<std::uint32_t>& excluded)
    : table_(table),
      top_(top),
      alpha_(rules.alpha),
      absent_(absent),
      rounds_minimums_up_(choose(minimum_roundings, "--round-min", rules.round_min) > 0),
      rounds_maximums_down_(choose(maximum_roundings, "--round-max", rules.round_max) > 0),
      grouping_(table, rules, excluded, warnings) {
  if (!(alpha_ >= 1e-9 && alpha_ < 1)) throw InputError("--alpha must be at least 1e-9 and below 1, as in 0.1");
  for (const std::string& text : rules.min) add_rule("min", text, Kind::minimum);
  for (const std::string& text : rules.max) add_rule("max", text, Kind::maximum);
  for (const std::string& text : rules.fair_test) add_rule("fair-test", text, Kind::fair_test);
  for (const std::string& name : split_column_lists(table, rules.proportional)) add_proportional(name);
  if (rules.bounds) add_bounds(*rules.bounds, warnings);
  for (const std::string& text : rules.window) add_rule("window", text, Kind::window);
  for (const std::string& text : rules.reserve) add_rule("reserve", text, Kind::reserve);
  for (const Entry& entry : entries_) {
    const bool asks_for_members =
        entry.kind == Kind::minimum || entry.kind == Kind::fair_test || entry.kind == Kind::reserve;
    if (asks_for_members && entry.rule.amount.numerator() > 0) grouping_.keep(entry.groups);
    if (entry.groups.empty()) warnings.push_back(entry.text + " applies to no group: no row has such values");
  }
  set_turns(rules.priority);
}

Selector RuleBook::read_columns(std::string_view name) {
  const bool is_group = name.find_first_of("=<>") != std::string_view::npos && !table_.find_column(name);
  return is_group ? grouping_.read(name) : each_value_of(name, table_);
}

void RuleBook::add_columns(const std::vector<std::string>& lists) {
  for (const std::string& name : split_column_lists(table_, lists)) grouping_.select(read_columns(name), absent_);
}

void RuleBook::check_form(const ParsedRule& rule, Kind kind) const {
  if (kind == Kind::window && (!rule.window || rule.top)) {
    throw InputError("write a window as COLUMN=VALUE:MOST/LENGTH, with no @: author=*:1/3 is at most 1 in any 3");
  }
  if (kind != Kind::window && rule.window) {
    throw InputError("an amount is a count or a percentage; for at most 1 in any 3 in a row, use --window");
  }
  if (kind == Kind::reserve && rule.top) throw InputError("seats are reserved in the whole ranking; leave out the @");
  if (kind != Kind::fair_test) {
    if (rule.top > top_) throw InputError(fmt::format("the ranking has only {} positions; lower the @", top_));
    return;
  }
  if (!rule.amount.is_share()) throw InputError("a fair test takes a percentage, as in sex=f:40%");
  if (rule.top.value_or(top_) > longest_fair_test) {
    throw InputError(fmt::format("a fair test covers at most {} positions; lower {}", longest_fair_test,
                                 rule.top ? "the @" : "--top, or test the first positions, as in sex=f:40%@1000"));
  }
}

void RuleBook::add_rule(const std::string& flag, const std::string& text, Kind kind) {
  try {
    const ParsedRule rule = parse_rule(text);
    check_form(rule, kind);
    // These rules say what happens when a group runs out, so it may well have nobody.
    const bool may_be_empty = absent_ == Absent::mistake && (rule.is_best_effort || kind == Kind::reserve);
    entries_.push_back({flag, fmt::format("--{} {}", flag, text), kind,
                        grouping_.select(grouping_.read(rule.group), may_be_empty ? Absent::mistake_if_near : absent_),
                        rule});
  } catch (const InputError& error) {
    throw InputError(fmt::format("--{} {}: {}", flag, in_quotes(text), error.what()));
  }
}

void RuleBook::add_proportional(const std::string& name) {
  ParsedRule rule;
  std::string_view bare = name;
  rule.is_best_effort = !table_.find_column(name) && take_question_mark(bare);
  const auto column = table_.find_column(bare);
  const std::string text =
      fmt::format("--proportional {}{}", column ? table_.header()[*column] : bare, rule.is_best_effort ? "?" : "");
  if (std::ranges::find(entries_, text, &Entry::text) != entries_.end()) return;
  entries_.push_back({"proportional", text, Kind::proportional, grouping_.select(read_columns(bare), absent_), rule});
}

/// The value's cell is what follows the column in a rule, or several such joined by & for an attribute like sex&age.
Selector RuleBook::read_bounds_group(const std::string& attribute, const std::string& value) {
  Selector terms = each_value_of(attribute, table_);
  std::string_view rest = value;
  for (Term& term : terms) {
    if (trim(value) == "*") break;
    const std::size_t end = &term == &terms.back() ? rest.size() : rest.find('&');
    if (end == std::string_view::npos) {
      throw InputError(fmt::format("give a value for each column of {}, joined by &", in_quotes(attribute)));
    }
    const std::string part(trim(rest.substr(0, end)));
    rest.remove_prefix(std::min(end + 1, rest.size()));
    term.selection = parse_selection(part);
    if (part.find_first_of("<>") != 0 || grouping_.has_value(term.column, part)) continue;
    try {
      table_.numbers(term.column);
      term = grouping_.read(table_.header()[term.column] + part).front();
    } catch (const InputError&) {
      continue;  // in a column of words, "<18" is a value that nobody has
    }
  }
  return terms;
}

void RuleBook::add_bounds_row(const Table& bounds, std::size_t row, std::optional<int> prefix) {
  std::vector<Entry> sides;
  bool needs_members = false;
  for (const Kind kind : {Kind::minimum, Kind::maximum}) {
    const auto column = bounds.find_column(kind == Kind::minimum ? "min" : "max");
    std::string_view cell = column ? bounds.cell(row, *column) : "";
    if (!column || cell.empty()) continue;
    ParsedRule rule;
    rule.top = prefix;
    rule.is_best_effort = take_question_mark(cell);
    try {
      rule.amount = rule.is_best_effort ? parse_amount(cell) : parse_amount(bounds, row, *column);
    } catch (const InputError& error) {
      if (!rule.is_best_effort) throw;
      throw InputError(bounds.name(), bounds.line(row), error.what());
    }
    const Entry& entry =
        sides.emplace_back(Entry{"bounds", fmt::format("{}:{}", bounds.name(), bounds.line(row)), kind, {}, rule});
    if (kind != Kind::minimum || rule.is_best_effort) continue;
    const Rule longest = make_rule(entry, top_);
    needs_members = longest.limit(longest.last) > 0;
  }
  const std::string attribute(bounds.cell(row, bounds.column("attribute")));
  const std::string value(bounds.cell(row, bounds.column("value")));
  try {
    const auto groups =
        grouping_.select(read_bounds_group(attribute, value), needs_members ? absent_ : Absent::empty_group);
    if (prefix > top_) return;
    for (const Entry& entry : sides) entries_.emplace_back(entry).groups = groups;
  } catch (const InputError& error) {
    throw InputError(bounds.name(), bounds.line(row), error.what());
  }
}

void RuleBook::add_bounds(const Table& bounds, std::vector<std::string>& warnings) {
  const std::optional<std::size_t> top = bounds.find_column("top");
  const std::optional<std::size_t> used[] = {bounds.column("attribute"), bounds.column("value"), top,
                                             bounds.find_column("min"), bounds.find_column("max")};
  if (!bounds.find_column("min") && !bounds.find_column("max")) {
    throw InputError(bounds.name(), 0, "there is no column 'min' or 'max'; the header is attribute,value,top,min,max");
  }
  for (std::size_t column = 0; column < bounds.header().size(); ++column) {
    if (std::ranges::find(used, std::optional(column)) != std::end(used) || bounds.header()[column].empty()) continue;
    warnings.push_back(fmt::format("{}: column {} is not used; the limits are in 'min' and 'max'{}", bounds.name(),
                                   in_quotes(bounds.header()[column]),
                                   top ? "" : ", and with no column 'top' they are for the whole ranking"));
  }
  if (bounds.row_count() == 0) warnings.push_back(bounds.name() + ": there are no limits below the header");
  std::size_t too_long = 0;
  for (std::size_t row = 0; row < bounds.row_count(); ++row) {
    std::optional<int> prefix;
    try {
      if (top && !bounds.cell(row, *top).empty()) prefix = parse_top(bounds.cell(row, *top));
    } catch (const InputError& error) {
      throw InputError(bounds.name(), bounds.line(row), error.what());
    }
    too_long += prefix > top_ ? 1 : 0;
    add_bounds_row(bounds, row, prefix);
  }
  if (too_long > 0) {
    warnings.push_back(fmt::format("{}: rows whose top is past the ranking's {} positions can never bind ({} of them)",
                                   bounds.name(), top_, too_long));
  }
}

void RuleBook::set_turns(const std::vector<std::string>& priority) {
  int turn = 0;
  for (const std::string& list : priority) {
    for (std::string name : split_at(',', list)) {
      std::ranges::replace(name, '_', '-');
      const std::string_view flag = rule_flags[choose(rule_flags, "--priority", name)].name;
      for (Entry& entry : entries_) {
        if (entry.flag != flag || !entry.rule.is_best_effort || entry.turn > 0) continue;
        entry.turn = ++turn;
        if (flag != "bounds") break;  // a file's rows go together
      }
    }
  }
  for (Entry& entry : entries_) {
    if (entry.turn == 0) entry.turn = ++turn;
  }
}

std::vector<RuleBook::Turn> RuleBook::turns() const {
  std::map<int, Turn> by_number;
  for (const Entry& entry : entries_) {
    if (entry.rule.is_best_effort) by_number[entry.turn] = {entry.flag, entry.text};
  }
  std::vector<Turn> turns;
  turns.reserve(by_number.size());
  for (const auto& [number, turn] : by_number) turns.push_back(turn);
  return turns;
}

void RuleBook::warn_of_late_minimums(std::vector<std::string>& warnings) const {
  for (const Entry& entry : entries_) {
    if (!entry.rule.is_best_effort || (entry.flag != "min" && entry.flag != "reserve")) continue;
    const Rule rule = make_rule(entry, top_);
    if (rule.first == 1 || rule.limit(rule.last) * entry.groups.size() < 2) continue;
    warnings.push_back(
        fmt::format("{}: a call does not look ahead, so this acts only on position {}; give a "
                    "percentage of every prefix, or use --objective merit",
                    entry.text, rule.last));
  }
}

std::shared_ptr<const std::vector<int>> RuleBook::fair_table(double share, int top) const {
  const std::lock_guard lock(mutex_);
  auto& table = fair_tables_[{share, top}];
  if (!table) table = std::make_shared<const std::vector<int>>(fair_test_minimums(top, share, alpha_));
  return table;
}

Rule RuleBook::make_rule(const Entry& entry, int top) const {
  const ParsedRule& written = entry.rule;
  Rule rule;
  rule.text = entry.text;
  rule.is_minimum = entry.kind != Kind::maximum && entry.kind != Kind::window;
  rule.amount = written.amount;
  rule.first = rule.last = std::min(written.top.value_or(top), top);
  rule.rounds_strictly = rule.is_minimum ? rounds_minimums_up_ : rounds_maximums_down_;
  rule.is_best_effort = written.is_best_effort;
  rule.turn = entry.turn;
  switch (entry.kind) {
    case Kind::minimum:
    case Kind::maximum:
      if (written.amount.is_share() && !written.top) rule.first = 1;
      break;
    case Kind::proportional:
      rule.first = 1;
      rule.rounds_strictly = false;  // no count lies between a share rounded up and the same rounded down
      break;
    case Kind::fair_test:
      rule.first = 1;
      rule.table = fair_table(written.amount.fraction(), written.top.value_or(top));
      rule.varies_with_top = !written.top;
      break;
    case Kind::window:
      rule.amount = Amount::count(rule.limit(written.window.value_or(top)));
      rule.window = written.window.value_or(top);
      rule.first = std::min(rule.window, top);
      break;
    case Kind::reserve:
      rule.varies_with_top = true;
      break;
  }
  return rule;
}

std::vector<Reservation> RuleBook::add_rules(Problem& problem, const Listing& listing, bool for_length) const {
  std::vector<Reservation> reservations;
  for (const Entry& entry : entries_) {
    if (for_length && entry.flag == "bounds" && entry.rule.top > problem.top) continue;
    Rule rule = make_rule(entry, problem.top);
    for (std::uint32_t group : listed_among(entry.groups, listing)) {
      rule.group = group;
      if (entry.kind == Kind::proportional) {
        rule.amount = Amount::share(problem.groups[group].size, std::ssize(problem.rows));
        problem.rules.push_back(rule);
        problem.rules.back().is_minimum = false;
      }
      if (entry.kind == Kind::reserve) reservations.push_back({problem.rules.size(), rule.limit(problem.top)});
      problem.rules.push_back(rule);
    }
  }
  set_reserved_minimums(problem, reservations);
  return reservations;
}

std::vector<std::string> idle_rule_warnings(const Problem& problem) {
  constexpr std::size_t most_listed = 5;
  std::vector<std::string> warnings;
  std::size_t idle = 0;
  for (auto first = problem.rules.begin(); first != problem.rules.end();) {
    const auto end =
        std::find_if(first, problem.rules.end(), [&](const Rule& rule) { return rule.text != first->text; });
    if (!first->is_inclusion &&
        std::none_of(first, end, [&](const Rule& rule) { return problem.can_bind(rule, problem.top); }) &&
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
