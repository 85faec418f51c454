#include "reductions/src/ranking/rules/rule_parser.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset::ranking {
namespace {

constexpr auto absent = std::string_view::npos;

bool starts_escape(std::string_view text, std::size_t at) {
  return text[at] == '\\' && at + 1 < text.size() && std::string_view("\\=|*,").find(text[at + 1]) != absent;
}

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

double parse_ratio(std::string_view text) {
  double ratio = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), ratio);
  if (error != std::errc() || end != text.data() + text.size() || !(ratio > 0 && ratio <= 1)) {
    throw InputError("--discount geometric:R needs a ratio above 0 and at most 1, as in geometric:0.9");
  }
  return ratio;
}

}  // namespace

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

ParsedRule parse_rule(std::string_view text) {
  const std::size_t equals = find_unescaped(text, '=');
  const std::size_t colon = text.rfind(':');
  if (equals == absent || colon == absent || colon < equals) {
    throw InputError("write a rule as COLUMN=VALUE:AMOUNT, as in sex=f:40%, sex=f:3, sex=f:3@10 or school=*:2");
  }
  const std::string_view limit = text.substr(colon + 1);
  const std::size_t at = limit.find('@');
  return {unescape(text.substr(0, equals)), parse_selection(text.substr(equals + 1, colon - equals - 1)),
          parse_amount(limit.substr(0, at)),
          at == absent ? std::nullopt : std::optional(parse_top(limit.substr(at + 1)))};
}

std::vector<double> position_weights(std::string_view discount, int top) {
  const std::string name = fold(discount.substr(0, discount.find(':')));
  const bool has_ratio = discount.find(':') != absent;
  std::vector<double> weights(top, 1.0);
  if (name == "geometric") {
    const double ratio = parse_ratio(has_ratio ? trim(discount.substr(discount.find(':') + 1)) : "?");
    for (int position = 0; position < top; ++position) weights[position] = std::pow(ratio, position);
  } else if (name == "log" && !has_ratio) {
    for (int position = 0; position < top; ++position) weights[position] = 1 / std::log2(position + 2.0);
  } else if (name == "linear" && !has_ratio) {
    for (int position = 0; position < top; ++position) weights[position] = static_cast<double>(top - position) / top;
  } else if (name != "none" || has_ratio) {
    throw InputError(fmt::format("there is no discount {}; use log, linear, none or geometric:R", in_quotes(discount)));
  }
  return weights;
}

}  // namespace fairset::ranking
