#include "reductions/src/simultaneous/problem.hpp"

#include <numeric>

namespace fairset::simultaneous {

Problem restrict_to(const Problem& problem, std::span<const Variable> variables) {
  constexpr Variable absent = -1;
  Problem part{problem.value_count, {}, {}, problem.rooms};
  std::vector<Variable> local(problem.variable_count(), absent);
  part.allowed.reserve(variables.size());
  for (Variable variable : variables) {
    local[variable] = part.allowed.size();
    part.allowed.push_back(problem.allowed[variable]);
  }
  Set members;
  for (const Set& set : problem.sets) {
    members.clear();
    for (Variable variable : set) {
      if (local[variable] != absent) members.push_back(local[variable]);
    }
    if (members.size() > 1) part.sets.push_back(members);
  }
  return part;
}

Problem with_values(Problem problem, std::size_t count) {
  problem.value_count = count;
  for (auto& values : problem.allowed) {
    if (values) std::erase_if(*values, [&](Value value) { return value >= count; });
  }
  return problem;
}

Neighbours::Neighbours(const Problem& problem)
    : problem_(problem), starts_(problem.variable_count() + 1), is_listed_(problem.variable_count()) {
  for (const Set& set : problem.sets) {
    for (Variable variable : set) ++starts_[variable];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  sets_.resize(starts_.back());
  for (std::size_t set = problem.sets.size(); set-- > 0;) {
    for (Variable variable : problem.sets[set]) sets_[--starts_[variable]] = set;
  }
}

const std::vector<Variable>& Neighbours::of(Variable variable) {
  list_.clear();
  is_listed_[variable] = 1;
  for (std::uint32_t place = starts_[variable]; place < starts_[variable + 1]; ++place) {
    for (Variable other : problem_.sets[sets_[place]]) {
      if (is_listed_[other] != 0) continue;
      is_listed_[other] = 1;
      list_.push_back(other);
    }
  }
  is_listed_[variable] = 0;
  for (Variable other : list_) is_listed_[other] = 0;
  return list_;
}

}  // namespace fairset::simultaneous
