#include "reductions/src/simultaneous/encoded.hpp"

#include <algorithm>
#include <numeric>

namespace fairset::simultaneous {

bool is_too_large_to_encode(const Problem& problem) {
  // An incidence takes about 40 bytes in a search, and setting one up cannot be stopped.
  constexpr std::size_t most_incidences = 30'000'000;
  std::size_t incidences = 0;
  for (Variable variable = 0; variable < problem.variable_count(); ++variable) {
    incidences += 2 * problem.option_count(variable);
  }
  for (const Set& set : problem.sets) {
    for (Variable variable : set) incidences += problem.option_count(variable);
  }
  return incidences > most_incidences;
}

Encoded::Encoded(const Problem& problem, bool is_perfect, std::span<const double> weights) : starts_{0} {
  HypergraphBuilder builder;
  std::vector<VertexId> members;
  for (Variable variable = 0; variable < problem.variable_count(); ++variable) {
    members.clear();
    for (std::size_t place = 0; place < problem.option_count(variable); ++place) {
      members.push_back(builder.add_vertex(weights.empty() ? 1 : weights[options_.size()]));
      options_.push_back({variable, problem.option(variable, place)});
    }
    starts_.push_back(options_.size());
    builder.add_edge(members, 1, is_perfect ? 1 : 0);
    rules_.push_back({Rule::Kind::variable, variable, no_value});
  }

  std::vector<std::vector<VertexId>> by_value(problem.value_count);
  std::vector<Value> met;
  const auto add_limits = [&](const Set& set, int capacity, Rule::Kind kind, std::uint32_t index) {
    for (Variable variable : set) {
      for (std::uint32_t vertex = starts_[variable]; vertex < starts_[variable + 1]; ++vertex) {
        const Value value = options_[vertex].value;
        if (by_value[value].empty()) met.push_back(value);
        by_value[value].emplace_back(vertex);
      }
    }
    if (!std::ranges::is_sorted(met)) std::ranges::sort(met);
    for (Value value : met) {
      if (std::ssize(by_value[value]) > capacity) {
        builder.add_edge(by_value[value], capacity);
        rules_.push_back({kind, index, value});
      }
      by_value[value].clear();
    }
    met.clear();
  };
  for (std::uint32_t set = 0; set < problem.sets.size(); ++set) add_limits(problem.sets[set], 1, Rule::Kind::set, set);
  if (problem.rooms != unlimited) {
    Set everyone(problem.variable_count());
    std::iota(everyone.begin(), everyone.end(), 0);
    add_limits(everyone, problem.rooms, Rule::Kind::rooms, 0);
  }
  graph_ = builder.build();
}

VertexId Encoded::vertex(Variable variable, Value value) const {
  std::uint32_t vertex = starts_[variable];
  while (options_[vertex].value != value) ++vertex;
  return VertexId(vertex);
}

std::vector<VertexId> Encoded::solution(std::span<const Value> values) const {
  std::vector<VertexId> vertices;
  vertices.reserve(values.size());
  for (Variable variable = 0; variable < values.size(); ++variable) {
    vertices.push_back(vertex(variable, values[variable]));
  }
  return vertices;
}

std::vector<Value> Encoded::values(std::span<const VertexId> solution) const {
  std::vector<Value> values(starts_.size() - 1, no_value);
  for (VertexId vertex : solution) values[options_[vertex].variable] = options_[vertex].value;
  return values;
}

}  // namespace fairset::simultaneous
