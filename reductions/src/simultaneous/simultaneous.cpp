// Simultaneous matchings (Kutz, Elbassioni, Katriel and Mahajan). A bipartite graph joins variables to the values that
// they may take, and the chosen edges must form a matching within each of some sets of variables. So each edge is a
// vertex; a hyperedge of capacity 1 holds the edges of one variable, and another those from one set to one value. The
// perfect version gives every variable's hyperedge the floor 1.
#include <fmt/core.h>

#include <map>

#include "fairset/field.hpp"
#include "reductions/src/registry/built_in.hpp"

namespace fairset {
namespace {

class SimultaneousEncoding : public Encoding {
 public:
  explicit SimultaneousEncoding(const Field& problem) : is_perfect_(problem.flag("perfect", false)) {
    for (const Field& variable : problem["variables"].list()) add_variable(variable);
    for (const Field& set : problem["sets"].list()) add_set(set);
    graph_ = builder_.build();
  }

  const Hypergraph& hypergraph() const override { return graph_; }

  std::string describe(EdgeId edge) const override {
    if (edge < variables_.size()) {
      const auto options = graph_.members(edge);
      std::string text = fmt::format("{} takes {} of ", variables_.text(edge), is_perfect_ ? "one" : "at most one");
      for (VertexId option : options) text += (option == options[0] ? "" : ", ") + values_.text(options_[option].value);
      return options.empty() ? text + "no values at all" : text;
    }
    const Clash clash = clashes_[edge - variables_.size()];
    return fmt::format("within {}, at most one takes {}", set_names_[clash.set], values_.text(clash.value));
  }

  nlohmann::json decode(std::span<const VertexId> solution) const override {
    auto chosen = nlohmann::json::array();
    for (VertexId vertex : solution) {
      const Option option = options_[vertex];
      chosen.push_back({{"variable", variables_.json(option.variable)}, {"value", values_.json(option.value)}});
    }
    return chosen;
  }

 private:
  struct Option {
    std::size_t variable;
    std::size_t value;
  };
  struct Clash {
    std::size_t set;
    std::size_t value;
  };

  void add_variable(const Field& field) {
    field.allow({"id", "values"});
    const std::size_t variable = variables_.add(field["id"]);
    std::vector<VertexId>& options = options_of_.emplace_back();
    Ids listed("value");
    for (const Field& value : field["values"].list()) {
      const Field id = value.main_value({"id", "weight"});
      listed.add(id);
      options_.push_back({variable, values_.find_or_add(id)});
      options.push_back(builder_.add_vertex(value.number("weight", 1)));
    }
    builder_.add_edge(options, 1, is_perfect_ ? 1 : 0);
  }

  void add_set(const Field& field) {
    std::map<std::size_t, std::vector<VertexId>> by_value;
    for (const Field& member : field.main_value({"members", "name"}).list()) {
      for (VertexId option : options_of_[variables_.find(member)]) by_value[options_[option].value].push_back(option);
    }
    for (const auto& [value, options] : by_value) {
      if (options.size() < 2) continue;
      builder_.add_edge(options, 1);
      clashes_.push_back({set_names_.size(), value});
    }
    set_names_.push_back(field.text("name", fmt::format("set {}", set_names_.size() + 1)));
  }

  bool is_perfect_;
  Ids variables_{"variable"};
  Ids values_{"value"};
  std::vector<std::string> set_names_;
  std::vector<Option> options_;                    // by vertex
  std::vector<std::vector<VertexId>> options_of_;  // by variable
  std::vector<Clash> clashes_;                     // by hyperedge, after those of the variables
  HypergraphBuilder builder_;
  Hypergraph graph_;
};

class SimultaneousReduction : public Reduction {
 public:
  std::string name() const override { return "simultaneous"; }
  std::string summary() const override {
    return "Give variables values that differ within each set: timetables, Sudoku";
  }
  std::unique_ptr<Encoding> encode(const nlohmann::json& problem) const override {
    return std::make_unique<SimultaneousEncoding>(Field(problem, {"variables", "sets", "perfect"}));
  }
};

}  // namespace

std::unique_ptr<Reduction> simultaneous_reduction() { return std::make_unique<SimultaneousReduction>(); }

}  // namespace fairset
