// Simultaneous matchings (Kutz, Elbassioni, Katriel and Mahajan). A bipartite graph joins variables to the values that
// they may take, and the chosen edges must form a matching within each of some sets of variables. In a timetable the
// variables are events, the values slots, and each person's events a set.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "fairset/hypergraph.hpp"

namespace fairset::simultaneous {

using Variable = std::uint32_t;
using Value = std::uint32_t;
using Set = std::vector<Variable>;  ///< no variable twice

inline constexpr Value no_value = -1;

struct Problem {
  std::size_t value_count = 0;
  /// For each variable the values that it may take, or nothing if it may take any.
  std::vector<std::optional<std::vector<Value>>> allowed;
  std::vector<Set> sets;
  int rooms = unlimited;  ///< how many variables may take one value

  std::size_t variable_count() const { return allowed.size(); }
  std::size_t option_count(Variable variable) const {
    return allowed[variable] ? allowed[variable]->size() : value_count;
  }
  /// The value that a variable lists in this place.
  Value option(Variable variable, std::size_t place) const {
    return allowed[variable] ? (*allowed[variable])[place] : static_cast<Value>(place);
  }
};

/// The problem on these variables, numbered in this order, without the sets that then have fewer than two.
Problem restrict_to(const Problem& problem, std::span<const Variable> variables);

/// The problem with only its first `count` values.
Problem with_values(Problem problem, std::size_t count);

/// Finds the variables that share a set with a given one. It lists no pairs, which a large set has too many of.
class Neighbours {
 public:
  explicit Neighbours(const Problem& problem);

  /// Each once. The list lasts until the next call.
  const std::vector<Variable>& of(Variable variable);

 private:
  const Problem& problem_;
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> sets_;  // variable after variable
  std::vector<std::uint8_t> is_listed_;
  std::vector<Variable> list_;
};

}  // namespace fairset::simultaneous
