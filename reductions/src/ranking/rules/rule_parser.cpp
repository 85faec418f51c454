#include "reductions/src/ranking/rules/rule_parser.hpp"

#include <fmt/format.h>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset::ranking {
namespace {

constexpr auto absent = std::string_view::npos;

bool starts_escape(std::string_view text, std::size_t at) {
  return text[at] == '\\' && at + 1 < text.size() && std::string_view("\\=|*,").find(text[at + 1]) != absent;
}

}  // namespace

std::size_t find_unescaped(std::string_view text, char wanted) {
  for (std::size_t at = 0; at < text.size(); at += starts_escape(text, at) ? 2 : 1) {
    if (text[at] == wanted) return at;
  }
  return absent;
}

std::string unescape(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (starts_escape(text, at)) ++at;
    plain += text[at];
  }
  return std::string(trim(plain));
}

std::vector<std::string> split_at(char separator, std::string_view text) {
  std::vector<std::string> parts;
  while (true) {
    const std::size_t end = find_unescaped(text, separator);
    parts.push_back(unescape(text.substr(0, end)));
    if (end == absent) return parts;
    text.remove_prefix(end + 1);
  }
}

std::string escape_value(std::string_view value) {
  if (value == "*") return "\\*";
  std::string escaped;
  for (char letter : value) {
    if (letter == '|' || letter == '\\') escaped += '\\';
    escaped += letter;
  }
  return escaped;
}

Selection parse_selection(std::string_view text) {
  if (trim(text) == "*") return {true, {}};
  return {false, split_at('|', text)};
}

int parse_top(std::string_view text) {
  const auto wrong = [&] {
    return InputError(
        fmt::format("{} is not a number of positions; give one from 1 to {}", in_quotes(text), longest_ranking));
  };
  std::optional<Amount> amount;
  try {
    amount = parse_amount(text);
  } catch (const InputError&) {
    throw wrong();
  }
  const std::int64_t top = amount->numerator();
  if (amount->is_share() || top < 1 || top > static_cast<std::int64_t>(longest_ranking)) throw wrong();
  return static_cast<int>(top);
}

bool take_question_mark(std::string_view& text) {
  text = trim(text);
  if (!text.ends_with('?')) return false;
  text = trim(text.substr(0, text.size() - 1));
  return true;
}

ParsedRule parse_rule(std::string_view text) {
  ParsedRule rule;
  rule.is_best_effort = take_question_mark(text);
  const std::size_t colon = text.rfind(':');
  if (colon == absent || text.find_first_of("=<>") > colon) {
    throw InputError(
        "write a rule as COLUMN=VALUE:AMOUNT, as in sex=f:40%, sex=f:3, sex=f:3@10 or school=*:2, and in quotes if it "
        "has any of & < > | * ?");
  }
  rule.group = text.substr(0, colon);
  std::string_view limit = text.substr(colon + 1);
  if (limit.find('?') != absent) throw InputError("the ? of a best-effort rule goes last, as in sex=f:40%@10?");
  const auto take_length = [&](char mark) -> std::optional<int> {
    const std::size_t at = limit.find(mark);
    if (at == absent) return std::nullopt;
    const int length = parse_top(limit.substr(at + 1));
    limit = limit.substr(0, at);
    return length;
  };
  rule.top = take_length('@');
  rule.window = take_length('/');
  rule.amount = parse_amount(limit);
  return rule;
}

}  // namespace fairset::ranking
