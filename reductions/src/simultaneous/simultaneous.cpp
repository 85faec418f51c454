// Simultaneous matchings as a JSON problem.
#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "core/src/floors/clauses.hpp"
#include "core/src/methods/engine.hpp"
#include "core/src/methods/methods.hpp"
#include "core/src/model/part.hpp"
#include "fairset/field.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/registry/built_in.hpp"
#include "reductions/src/simultaneous/obstacle.hpp"

namespace fairset {
namespace simultaneous {
namespace {

/// Where variables may be left out, the attempt to leave out none gets so much work.
constexpr floors::Work work_to_place_all = 500 * floors::millisecond;
constexpr floors::Work work_to_thin_conflict = 300 * floors::millisecond;

/// A JSON problem, with its names.
struct Stated {
  explicit Stated(const Field& field) : is_perfect(field.flag("perfect", false)) {
    for (const Field& variable : field["variables"].list()) add_variable(variable);
    for (const Field& set : field["sets"].list()) add_set(set);
    problem.value_count = values.size();
    problem.rooms = field.count("rooms", unlimited);
  }

  void add_variable(const Field& field) {
    field.allow({"id", "values"});
    const std::size_t variable = variables.add(field["id"]);
    std::vector<Value>& allowed = problem.allowed.emplace_back().emplace();
    for (const Field& value : field["values"].list()) {
      const Field id = value.main_value({"id", "weight"});
      allowed.push_back(values.find_or_add(id));
      last_listed_by.resize(values.size());
      if (std::exchange(last_listed_by[allowed.back()], variable + 1) == variable + 1) {
        id.fail(fmt::format("the value {} is listed twice; keep one", in_quotes(id.id())));
      }
      weights.push_back(value.number("weight", 1));
    }
  }

  void add_set(const Field& field) {
    Set& set = problem.sets.emplace_back();
    for (const Field& member : field.main_value({"members", "name"}).list()) set.push_back(variables.find(member));
    std::ranges::sort(set);
    set.erase(std::unique(set.begin(), set.end()), set.end());
    const auto name = field.find("name");
    set_names.push_back(name ? std::optional(name->text()) : std::nullopt);
  }

  bool is_perfect;
  Problem problem;
  std::vector<double> weights;
  Ids variables{"variable"};
  Ids values{"value"};
  std::vector<std::optional<std::string>> set_names;
  std::vector<std::size_t> last_listed_by;  // for each value a variable, from 1
};

class SimultaneousEncoding : public Encoding {
 public:
  explicit SimultaneousEncoding(const Field& problem)
      : stated_(problem), encoded_(stated_.problem, stated_.is_perfect, stated_.weights) {}

  const Hypergraph& hypergraph() const override { return encoded_.graph(); }

  std::string describe(EdgeId edge) const override {
    const Encoded::Rule rule = encoded_.rule(edge);
    if (rule.kind == Encoded::Rule::Kind::rooms) {
      return fmt::format("at most {} take {}, for lack of rooms", stated_.problem.rooms,
                         stated_.values.text(rule.value));
    }
    if (rule.kind == Encoded::Rule::Kind::set) {
      return fmt::format("within {}, at most one takes {}",
                         stated_.set_names[rule.index].value_or(fmt::format("set {}", rule.index + 1)),
                         stated_.values.text(rule.value));
    }
    const auto options = hypergraph().members(edge);
    std::string text =
        fmt::format("{} takes {} of ", stated_.variables.text(rule.index), stated_.is_perfect ? "one" : "at most one");
    for (VertexId option : options) {
      text += option == options[0] ? "" : ", ";
      text += stated_.values.text(encoded_.option(option).value);
    }
    return options.empty() ? text + "no values at all" : text;
  }

  nlohmann::json decode(std::span<const VertexId> solution) const override {
    auto chosen = nlohmann::json::array();
    for (VertexId vertex : solution) {
      const Encoded::Option option = encoded_.option(vertex);
      chosen.push_back(
          {{"variable", stated_.variables.json(option.variable)}, {"value", stated_.values.json(option.value)}});
    }
    return chosen;
  }

  Result solve(const Options& options) const override {
    const bool is_unweighted = std::ranges::all_of(stated_.weights, [](double weight) { return weight == 1; });
    if (options.algorithm != "auto" || is_flow() || !(is_unweighted || stated_.is_perfect)) {
      return Encoding::solve(options);
    }
    check_limits(options);
    const Stop stop(options);
    Attempt attempt(stated_.problem, options, stop);
    attempt.run(stated_.is_perfect ? floors::endless : work_to_place_all);
    const auto& values = attempt.values();
    const auto& obstacle = attempt.obstacle();
    Result result;
    if (values && is_unweighted) {
      result = complete_result(*values);
    } else if (obstacle && stated_.is_perfect) {
      result.status = Status::infeasible;
      result.bound = -std::numeric_limits<double>::infinity();
      result.conflict = conflict_of(explain(stated_.problem, *obstacle, options, stop), stop);
    } else if (values || !stated_.is_perfect || attempt.is_too_large()) {
      return solve_from(hypergraph(), stop.for_the_rest(options),
                        values ? encoded_.solution(*values) : std::vector<VertexId>());
    } else if (is_unweighted) {
      result.bound = static_cast<double>(stated_.problem.variable_count());
    }
    result.algorithm = attempt.algorithm();
    return result;
  }

 private:
  /// Whether no variable is in two sets.
  bool is_flow() const {
    std::vector<bool> is_in_set(stated_.problem.variable_count());
    for (const Set& set : stated_.problem.sets) {
      for (Variable variable : set) {
        if (is_in_set[variable]) return false;
        is_in_set[variable] = true;
      }
    }
    return true;
  }

  /// A price of 1 on each variable proves that nothing beats giving each a value.
  Result complete_result(const std::vector<Value>& values) const {
    Result result;
    result.status = Status::optimal;
    result.objective = result.bound = static_cast<double>(values.size());
    result.guarantee = 1;
    result.solution = encoded_.solution(values);
    result.prices.assign(values.size(), 1);
    result.prices.resize(hypergraph().edge_count());
    return result;
  }

  std::vector<EdgeId> conflict_of(const Explanation& explanation, const Stop& stop) const {
    const std::vector<Variable>& variables = explanation.obstacle.variables;
    Cut cut;
    for (Variable variable : variables) {
      const auto options = hypergraph().members(cut.edges.emplace_back(variable));
      cut.vertices.insert(cut.vertices.end(), options.begin(), options.end());
    }
    for (EdgeId edge : hypergraph().edges()) {
      const Encoded::Rule rule = encoded_.rule(edge);
      const bool is_named = rule.kind == Encoded::Rule::Kind::set
                                ? std::binary_search(explanation.sets.begin(), explanation.sets.end(), rule.index)
                                : rule.kind == Encoded::Rule::Kind::rooms && explanation.needs_rooms;
      if (is_named) cut.edges.push_back(edge);
    }
    const Part part = extract(hypergraph(), std::move(cut));
    if (explanation.obstacle.kind != Obstacle::Kind::other) return part.edges;
    const auto core = floors::find_core(part.graph, all_edges(part.graph), work_to_thin_conflict, stop);
    if (!core) return part.edges;
    std::vector<EdgeId> conflict;
    conflict.reserve(core->edges.size());
    for (EdgeId edge : core->edges) conflict.push_back(part.edges[edge]);
    return conflict;
  }

  Stated stated_;
  Encoded encoded_;
};

class SimultaneousReduction : public Reduction {
 public:
  std::string name() const override { return "simultaneous"; }
  std::string summary() const override {
    return "Give variables values that differ within each set: timetables, Sudoku";
  }
  std::unique_ptr<Encoding> encode(const nlohmann::json& problem) const override {
    return std::make_unique<SimultaneousEncoding>(Field(problem, {"variables", "sets", "perfect", "rooms"}));
  }
};

}  // namespace
}  // namespace simultaneous

std::unique_ptr<Reduction> simultaneous_reduction() { return std::make_unique<simultaneous::SimultaneousReduction>(); }

}  // namespace fairset
