// Ranking for `fairset run`. The JSON becomes a table and a request, so that its rules mean what the command line's do.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "fairset/field.hpp"
#include "reductions/src/ranking/rules/reader.hpp"
#include "reductions/src/ranking/solver/conflict.hpp"
#include "reductions/src/ranking/solver/pairs.hpp"
#include "reductions/src/ranking/solver/solve.hpp"
#include "reductions/src/registry/built_in.hpp"

namespace fairset {
namespace ranking {
namespace {

using Rows = std::vector<std::vector<std::string>>;

/// In brackets, to keep it apart from the attributes.
const std::string score_column = "(score)";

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

struct Input {
  explicit Input(const Field& problem) {
    request.top = problem["top"].count();
    request.discount = problem.text("discount", request.discount);
    request.lower_is_better = problem.flag("lower_is_better", false);
    request.rules.min = texts(problem, "min");
    request.rules.max = texts(problem, "max");
    request.rules.proportional = texts(problem, "proportional");
    request.rules.fair_test = texts(problem, "fair_test");
    request.rules.alpha = problem.number("alpha", request.rules.alpha);
    const std::vector<Field> items = problem["items"].list();
    if (request.top < 1 || request.top > items.size()) {
      problem["top"].fail(fmt::format("expected a number from 1 to {}, the number of items", items.size()));
    }
    const bool has_values = items.front().find("values").has_value();
    for (const Field& item : items) add_item(item, has_values);
    for (auto& row : rows) row.resize(header.size());
    if (!has_values) {
      request.score = score_column;
      return;
    }
    std::vector<std::string> positions;
    while (positions.size() < request.top) positions.push_back(fmt::format("(value) {}", positions.size() + 1));
    request.values = Table("values", positions, values);
  }

  void add_item(const Field& item, bool has_values) {
    item.allow({"id", has_values ? "values" : "score", "attributes"});
    ids.add(item["id"]);
    rows.push_back({has_values ? "0" : number_cell(item["score"])});
    if (has_values) {
      std::vector<std::string>& cells = values.emplace_back();
      for (const Field& value : item["values"].list()) cells.push_back(number_cell(value));
      if (cells.size() < request.top)
        item["values"].fail(fmt::format("expected a value for each of {} positions", request.top));
      cells.resize(request.top);
    }
    const std::optional<Field> attributes = item.find("attributes");
    if (!attributes) return;
    if (!attributes->json().is_object()) attributes->fail(R"(expected an object, as in {"sex": "f"})");
    for (const auto& entry : attributes->json().items()) {
      if (const auto value = attributes->find(entry.key())) add_attribute(entry.key(), *value);
    }
  }

  void add_attribute(const std::string& name, const Field& value) {
    const auto [entry, is_new] = columns.try_emplace(name, header.size());
    if (is_new) header.push_back(name);
    rows.back().resize(header.size());
    std::string& cell = rows.back()[entry->second];
    if (!value.json().is_array()) {
      cell = attribute_cell(value);
      return;
    }
    for (const Field& tag : value.list()) cell += (cell.empty() ? "" : "|") + escape_value(attribute_cell(tag));
    if (std::ranges::count(request.rules.tags, name) == 0) request.rules.tags.push_back(name);
  }

  RankRequest request;
  Ids ids{"item"};
  std::vector<std::string> header{score_column};
  std::map<std::string, std::size_t> columns;
  Rows rows;
  Rows values;
};

class RankingEncoding : public Encoding {
 public:
  explicit RankingEncoding(Input input)
      : problem_(Reader(Table("items", input.header, input.rows), input.request).problem()),
        ids_(std::move(input.ids)),
        model_(problem_, shortlist(problem_), problem_.rules, problem_.top),
        encoded_(problem_, model_, all_pairs(problem_, model_), PairGraph::Positions::filled) {}

  const Hypergraph& hypergraph() const override { return encoded_.graph; }

  std::string describe(EdgeId edge) const override {
    const std::size_t top = problem_.top;
    if (edge < top) return fmt::format("position {} holds exactly one item", edge + 1);
    if (edge >= top + encoded_.prefixes.size()) {
      const Item item = encoded_.pairs[encoded_.graph.members(edge).front()].item;
      return fmt::format("item {} takes at most one position", ids_.text(item));
    }
    const auto [number, length] = encoded_.prefixes[edge - top];
    const Band& band = model_.bands[number];
    std::string rules;
    for (const Rule& rule : problem_.rules) {
      if (rule.group == band.group && !rules.ends_with(rule.text)) rules += (rules.empty() ? "" : ", ") + rule.text;
    }
    const Group& group = problem_.groups[band.group];
    return fmt::format("{}, with {} items, has at least {} and at most {} of the top {} ({})", group.name, group.size,
                       band.low[length - 1], band.high[length - 1], length, rules);
  }

  nlohmann::json decode(std::span<const VertexId> solution) const override {
    nlohmann::json places = nlohmann::json::array();
    for (Item item : encoded_.ranking(solution)) {
      places.push_back({{"rank", places.size() + 1}, {"id", item == nobody ? nlohmann::json() : ids_.json(item)}});
    }
    return places;
  }

  Result solve(const Options& options) const override {
    if (options.algorithm != "auto") return Encoding::solve(options);
    check_options(options);
    const Stop stop(options);
    const Answer answer = ranking::solve(problem_, options, stop);
    Result result;
    static_cast<Outcome&>(result) = answer;
    if (answer.status == Status::infeasible) result.conflict = edges_of(find_conflict(problem_, options, stop));
    if (!answer.has_answer()) return result;
    for (VertexId vertex : encoded_.graph.vertices()) {
      const Pair& pair = encoded_.pairs[vertex];
      if (answer.ranking[pair.position] == pair.item) result.solution.push_back(vertex);
    }
    // With general values, an answer that is not proven best may use a pair that no optimum needs.
    return std::ssize(result.solution) == problem_.top ? result : Encoding::solve(stop.for_subproblem(options));
  }

 private:
  /// For each group in the conflict, its first hyperedge that covers the prefix where the conflict shows.
  std::vector<EdgeId> edges_of(const Conflict& conflict) const {
    std::vector<bool> is_blamed(problem_.groups.size());
    for (const Rule& rule : conflict.rules) is_blamed[rule.group] = true;
    std::vector<EdgeId> edges;
    for (std::size_t index = 0; index < encoded_.prefixes.size(); ++index) {
      const auto [band, length] = encoded_.prefixes[index];
      if (length < conflict.prefix || !is_blamed[model_.bands[band].group]) continue;
      is_blamed[model_.bands[band].group] = false;
      edges.emplace_back(problem_.top + index);
    }
    return edges;
  }

  Problem problem_;
  Ids ids_;
  Model model_;
  PairGraph encoded_;
};

class RankingReduction : public Reduction {
 public:
  std::string name() const override { return "ranking"; }
  std::string summary() const override { return "Order the best K items, keeping every prefix within group quotas"; }
  std::unique_ptr<Encoding> encode(const nlohmann::json& problem) const override {
    return std::make_unique<RankingEncoding>(Input(Field(
        problem, {"items", "top", "min", "max", "proportional", "fair_test", "alpha", "discount", "lower_is_better"})));
  }
};

}  // namespace
}  // namespace ranking

std::unique_ptr<Reduction> ranking_reduction() { return std::make_unique<ranking::RankingReduction>(); }

}  // namespace fairset
