#include "reductions/src/ranking/rules/selector.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/number.hpp"

namespace fairset::ranking {
namespace {

constexpr auto nowhere = std::string_view::npos;

/// Every run of pieces is tried as a term, so the work is quadratic in this.
constexpr std::size_t most_pieces = 32;

using ReadTerm = std::function<std::optional<Term>(std::string_view)>;

/// Cuts the text at some of its & so that `read` takes every part, each as long as it can be. Empty if there is no way.
Selector cut_into_terms(std::string_view text, const ReadTerm& read) {
  if (const auto whole = read(text)) return {*whole};
  std::vector<std::size_t> starts{0};
  for (std::size_t at = 0; at < text.size() && starts.size() < most_pieces; ++at) {
    if (text[at] == '&') starts.push_back(at + 1);
  }
  starts.push_back(text.size() + 1);
  std::vector<std::optional<Selector>> from(starts.size());
  from.back().emplace();
  for (std::size_t first = starts.size() - 1; first-- > 0;) {
    for (std::size_t end = starts.size() - 1; end > first && !from[first]; --end) {
      const std::optional<Selector>& rest = from[end];
      if (!rest) continue;
      const auto term = read(text.substr(starts[first], starts[end] - 1 - starts[first]));
      if (!term) continue;
      Selector terms{*term};
      terms.insert(terms.end(), rest->begin(), rest->end());
      from[first] = std::move(terms);
    }
  }
  return from.front().value_or(Selector());
}

bool has_operator(std::string_view text) { return text.find_first_of("=<>") != nowhere; }

std::optional<double> read_limit(std::string_view text, const Table& table) {
  const auto by_point = read_quantity(text, '.');
  const auto by_comma = read_quantity(text, ',');
  if (!by_point) return by_comma ? std::optional(by_comma->value) : std::nullopt;
  if (!by_comma || by_comma->value == by_point->value) return by_point->value;
  const std::optional<char> decimal = implied_decimal(table, text);
  if (decimal == '.') return by_point->value;
  if (decimal == ',' && text.find('.') == nowhere) return by_comma->value;
  throw InputError(fmt::format("{} could be thousands or a fraction; write {:.0f} or {}0", in_quotes(text),
                               std::max(by_point->value, by_comma->value), text));
}

/// A percent sign is a unit, so <50% would hold for every fraction from 0 to 1.
bool has_percent_signs(const Table& table, std::size_t column) {
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    if (table.cell(row, column).find('%') != nowhere) return true;
  }
  return false;
}

std::optional<Term> read_range(std::string_view text, const Table& table) {
  const std::size_t sign = text.find_last_of("<>");
  if (sign == nowhere) return std::nullopt;
  const bool is_closed = text.substr(sign + 1).starts_with('=');
  const std::string_view comparison = text.substr(sign, is_closed ? 2 : 1);
  const std::string_view number = trim(text.substr(sign + comparison.size()));
  const auto column = table.find_column(unescape(text.substr(0, sign)));
  const auto limit = column ? read_limit(number, table) : std::nullopt;
  if (!column || !limit) return std::nullopt;
  if (number.ends_with('%') && !has_percent_signs(table, *column)) {
    throw InputError(fmt::format("column {} has no percent signs; write the number as the column does",
                                 in_quotes(table.header()[*column])));
  }
  return Term{*column, {}, Range{fmt::format("{}{}", comparison, number), text[sign] == '<', is_closed, *limit}};
}

std::optional<Term> read_values_term(std::string_view text, const Table& table) {
  const std::size_t equals = find_unescaped(text, '=');
  const auto column = equals == nowhere ? std::nullopt : table.find_column(unescape(text.substr(0, equals)));
  if (!column) return std::nullopt;
  return Term{*column, parse_selection(text.substr(equals + 1))};
}

/// Says what is wrong with a text that is no term.
[[noreturn]] void refuse_term(std::string_view text, const Table& table) {
  const std::size_t sign = std::min(find_unescaped(text, '='), text.find_first_of("<>"));
  if (sign == nowhere) throw InputError(in_quotes(text) + " needs a value or a range, as in sex=f or age<30");
  const std::string name = unescape(text.substr(0, sign));
  if (name.ends_with('!')) throw InputError("there is no !=; list the other values, as in race=a|b");
  if (is_number(name)) throw InputError("write a range with the column first, as in age>=30&age<40");
  table.column(name);
  throw InputError(in_quotes(text) + " is no range; compare the column with one number, as in age>=30&age<40");
}

}  // namespace

Selector read_selector(std::string_view text, const Table& table, const HasValue& has_value) {
  const auto known = [&](std::string_view part) {
    std::optional<Term> term = read_values_term(part, table);
    const auto exists = [&](const std::string& value) { return has_value(term->column, value); };
    return term && std::ranges::all_of(term->selection.values, exists) ? term : read_range(part, table);
  };
  // A value that no row has may hold an &, but not what looks like another term.
  const auto plausible = [&](std::string_view part) -> std::optional<Term> {
    if (auto term = known(part)) return term;
    const std::size_t next = part.find('&', find_unescaped(part, '='));
    if (next != nowhere && has_operator(part.substr(next))) return std::nullopt;
    return read_values_term(part, table);
  };
  if (Selector terms = cut_into_terms(text, known); !terms.empty()) return terms;
  if (Selector terms = cut_into_terms(text, plausible); !terms.empty()) return terms;
  for (std::size_t end = text.find('&'); end != nowhere; end = text.find('&')) {
    const std::string_view part = text.substr(0, end);
    if (has_operator(part) && !plausible(part)) refuse_term(part, table);
    text.remove_prefix(end + 1);
  }
  refuse_term(text, table);
}

Selector each_value_of(std::string_view names, const Table& table) {
  Selector terms = cut_into_terms(names, [&](std::string_view name) -> std::optional<Term> {
    const auto column = table.find_column(name);
    if (!column) return std::nullopt;
    return Term{*column, {true, {}}};
  });
  if (!terms.empty()) return terms;
  for (const std::string& name : split_at('&', names)) terms.push_back({table.column(name), {true, {}}});
  return terms;
}

std::vector<std::string> split_column_lists(const Table& table, const std::vector<std::string>& lists) {
  std::vector<std::string> names;
  for (const std::string& list : lists) {
    std::string_view bare = list;
    take_question_mark(bare);
    const bool is_one = table.find_column(list) || table.find_column(bare);
    for (const std::string& name : is_one ? std::vector{list} : split_at(',', list)) names.push_back(name);
  }
  return names;
}

}  // namespace fairset::ranking
