// Ranking for `fairset run`. The JSON becomes a table and a request, so that its rules mean what the command line's do.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "fairset/field.hpp"
#include "reductions/src/ranking/encoding.hpp"

namespace fairset {
namespace ranking {
namespace {

using Rows = std::vector<std::vector<std::string>>;

// In brackets, to keep them apart from the attributes.
constexpr const char* id_column = "(id)";
constexpr const char* score_column = "(score)";

/// With an exponent, no reader can take the point for a thousands separator.
std::string number_cell(const Field& field) { return fmt::format("{:.17e}", field.number()); }

std::string attribute_cell(const Field& field) {
  if (field.json().is_null()) return "";
  if (field.json().is_boolean() || field.json().is_number()) return field.json().dump();
  return field.text();
}

std::vector<std::string> texts(const Field& problem, std::string_view key) {
  std::vector<std::string> list;
  for (const Field& field : problem.list(key)) list.push_back(field.text());
  return list;
}

/// Objects as the rows of a table, with a column for each key.
struct Records {
  std::string& cell(const std::string& name) {
    const auto [entry, is_new] = columns.try_emplace(name, header.size());
    if (is_new) header.push_back(name);
    rows.back().resize(header.size());
    return rows.back()[entry->second];
  }

  /// Adds an object's keys to the last row. The column of a list is added to `tags`.
  void add(const Field& object, std::vector<std::string>& tags) {
    if (!object.json().is_object()) object.fail(R"(expected an object, as in {"sex": "f"})");
    for (const auto& entry : object.json().items()) {
      const std::optional<Field> value = object.find(entry.key());
      if (!value) continue;
      std::string& text = cell(entry.key());
      if (!value->json().is_array()) {
        text = attribute_cell(*value);
        continue;
      }
      for (const Field& tag : value->list())
        text.append(text.empty() ? "" : "|").append(escape_value(attribute_cell(tag)));
      if (std::ranges::count(tags, entry.key()) == 0) tags.push_back(entry.key());
    }
  }

  Table table(const std::string& name) const {
    return {name, header, rows.size(), [&](std::size_t row, std::size_t column) {
              return column < rows[row].size() ? std::string_view(rows[row][column]) : std::string_view();
            }};
  }

  std::vector<std::string> header;
  std::map<std::string, std::size_t> columns;
  Rows rows;
};

std::size_t read_length(const Field& field, std::size_t most) {
  if (field.json() == "all") return RankRequest::all;
  const auto length = static_cast<std::size_t>(field.count());
  if (length >= 1 && length <= most) return length;
  field.fail(most == longest_ranking ? fmt::format("expected a number from 1 to {}", most)
                                     : fmt::format("expected a number from 1 to {}, the number of items", most));
}

struct Input {
  explicit Input(const Field& problem) {
    const std::vector<Field> items = problem["items"].list();
    if (const auto up_to = problem.find("up_to")) request.up_to = read_length(*up_to, longest_ranking);
    if (request.up_to == 0 || problem.find("top")) request.top = read_length(problem["top"], items.size());
    if (items.empty()) problem["items"].fail("expected at least one item");
    read_items(items);
    read_rules(problem);
    request.discount = problem.text("discount", request.discount);
    request.lower_is_better = problem.flag("lower_is_better", false);
    request.relax = problem.flag("relax", false);
    request.objective = problem.text("objective", request.objective);
    request.then = texts(problem, "then");
    request.ties = problem.text("ties", request.ties);
    if (const auto why = problem.find("why")) request.why = ids.text(ids.find(*why));
    if (const auto given = problem.find("seed")) {
      seed = given->json().is_number_unsigned() ? given->json().get<std::uint64_t>() : given->count();
    }
    if (!problem.find("join")) return;
    Records more;
    for (const Field& record : problem.list("join")) {
      more.rows.emplace_back();
      more.cell("id");  // the first column
      more.add(record, request.rules.tags);
      more.cell("id") = record["id"].id();
    }
    request.join = more.table("join");
  }

  void read_items(const std::vector<Field>& items) {
    const bool has_values = items.front().find("values").has_value();
    const bool has_scores =
        std::ranges::any_of(items, [](const Field& item) { return item.find("score").has_value(); });
    const std::size_t top = std::min(std::max(request.top, request.up_to), items.size());
    request.id = id_column;
    request.score = has_scores ? score_column : "";
    Rows values;
    for (const Field& item : items) {
      item.allow({"id", has_values ? "values" : "score", "attributes"});
      records.rows.emplace_back();
      records.cell(id_column) = ids.text(ids.add(item["id"]));
      if (const auto attributes = item.find("attributes")) records.add(*attributes, request.rules.tags);
      if (!has_values) {
        if (has_scores) records.cell(score_column) = number_cell(item["score"]);
        continue;
      }
      std::vector<std::string>& cells = values.emplace_back();
      for (const Field& value : item["values"].list()) cells.push_back(number_cell(value));
      if (cells.size() < top) item["values"].fail(fmt::format("expected a value for each of {} positions", top));
      cells.resize(top);
    }
    if (!has_values) return;
    std::vector<std::string> positions;
    while (positions.size() < top) positions.push_back(fmt::format("(value) {}", positions.size() + 1));
    request.values = Table("values", positions, values);
  }

  void read_rules(const Field& problem) {
    RankRules& rules = request.rules;
    rules.min = texts(problem, "min");
    rules.max = texts(problem, "max");
    rules.proportional = texts(problem, "proportional");
    rules.fair_test = texts(problem, "fair_test");
    rules.alpha = problem.number("alpha", rules.alpha);
    rules.window = texts(problem, "window");
    rules.reserve = texts(problem, "reserve");
    rules.priority = texts(problem, "priority");
    rules.round_min = problem.text("round_min", rules.round_min);
    rules.round_max = problem.text("round_max", rules.round_max);
    rules.ignore_blank = problem.flag("ignore_blank", false);
    for (const std::string& name : texts(problem, "tags")) rules.tags.push_back(name);
    // Only ids that exist, so that a problem never makes us read a file.
    for (const Field& id : problem.list("include")) rules.include.push_back(ids.text(ids.find(id)));
    for (const Field& id : problem.list("exclude")) rules.exclude.push_back(ids.text(ids.find(id)));
    if (problem.list("bounds").empty()) return;
    Records bounds;
    std::vector<std::string> unions;
    for (const Field& row : problem.list("bounds")) {
      row.allow({"attribute", "value", "top", "min", "max"});
      bounds.rows.emplace_back();
      bounds.cell("attribute") = row["attribute"].text();
      bounds.add(row, unions);
    }
    rules.bounds = bounds.table("bounds");
  }

  RankRequest request;
  std::optional<std::uint64_t> seed;
  Ids ids{"item"};
  Records records;
};

class RankingReduction : public Reduction {
 public:
  std::string name() const override { return "ranking"; }
  std::string summary() const override { return "Order the best K items, keeping every prefix within group quotas"; }
  std::unique_ptr<Encoding> encode(const nlohmann::json& problem) const override {
    Input input(Field(problem, {"items",        "top",       "up_to",    "min",       "max",
                                "proportional", "fair_test", "alpha",    "bounds",    "window",
                                "reserve",      "include",   "exclude",  "round_min", "round_max",
                                "ignore_blank", "tags",      "priority", "discount",  "lower_is_better",
                                "objective",    "then",      "ties",     "seed",      "join",
                                "relax",        "why"}));
    return std::make_unique<RankingEncoding>(input.records.table("items"), input.request, input.seed,
                                             std::move(input.ids));
  }
};

}  // namespace
}  // namespace ranking

std::unique_ptr<Reduction> ranking_reduction() { return std::make_unique<ranking::RankingReduction>(); }

}  // namespace fairset
