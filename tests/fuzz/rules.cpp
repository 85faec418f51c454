// The one-line languages: ranking rules, discounts, and the arrivals of online allocation.
#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "reductions/src/online/arrival_json.hpp"
#include "reductions/src/ranking/rules/rule_book.hpp"
#include "reductions/src/ranking/rules/rule_parser.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace fairset::fuzz {
namespace {

constexpr int top = 3;

void apply_rule(const std::string& text, unsigned choice) {
  static const Table table("table", {"sex", "tags", "a=b"}, {{"f", "x|y", "*"}, {"m", "y", "1:2"}, {"F", "", "é"}});
  RankRules rules;
  rules.tags = {"tags"};
  const auto kinds = {&rules.min, &rules.max, &rules.proportional, &rules.fair_test};
  kinds.begin()[choice & 3]->push_back(text);
  std::vector<std::string> warnings;
  const auto absent = (choice & 4) != 0 ? ranking::Absent::empty_group : ranking::Absent::mistake;
  ranking::Problem problem;
  problem.top = top;
  problem.rows = {0, 1, 2};
  ranking::RuleBook(table, rules, top, absent, warnings).apply(problem);
  for (const ranking::Rule& rule : problem.rules) require(rule.group < problem.groups.size() && rule.last <= top);
  ranking::idle_rule_warnings(problem);
}

void check_discount(std::string_view text) {
  const std::vector<double> weights = ranking::position_weights(text, top);
  require(std::is_sorted(weights.rbegin(), weights.rend()) && weights.back() >= 0 && std::isfinite(weights.front()));
}

/// What the journal writes of an arrival reads back the same.
void check_arrival(std::string_view line) {
  const auto rewrite = [](std::string_view text) {
    Arrival item;
    std::vector<std::string> unknown_keys;
    online::read_arrival(online::parse_object(text), item, unknown_keys);
    std::string written = "{";
    online::write_members(item, written);
    return written + "}";
  };
  const std::string written = rewrite(line);
  require(rewrite(written) == written);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::string_view input = as_text(data, size);
  const unsigned choice = take_choice(input);
  const TextFile file = as_file(input);
  unless_refused([&] { apply_rule(std::string(input), choice); });
  unless_refused([&] { check_discount(file.text()); });
  unless_refused([&] { check_arrival(file.text()); });
  return 0;
}

}  // namespace fairset::fuzz
