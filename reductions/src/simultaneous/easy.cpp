#include "reductions/src/simultaneous/easy.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace fairset::simultaneous {
namespace {

constexpr std::size_t variables_between_checks = 64;

/// A time limit of 0 still leaves time for a small problem.
bool is_time_to_stop(std::size_t step, const Stop& stop) {
  constexpr std::size_t always_done = 1024;
  return step >= always_done && step % variables_between_checks == 0 && stop.reached();
}

std::optional<std::vector<std::size_t>> count_neighbours(const Problem& problem, Neighbours& neighbours,
                                                         const Stop& stop) {
  std::vector<std::size_t> degrees(problem.variable_count());
  for (Variable variable = 0; variable < degrees.size(); ++variable) {
    if (is_time_to_stop(variable, stop)) return std::nullopt;
    degrees[variable] = neighbours.of(variable).size();
  }
  return degrees;
}

/// A heap of the variables that have no value yet, in which one can rise.
class Urgency {
 public:
  /// The least is the most urgent.
  using Key = std::tuple<std::int64_t /*values left*/, std::int64_t /*minus neighbours*/, Variable>;

  explicit Urgency(std::vector<Key> keys) : heap_(std::move(keys)), places_(heap_.size()) {
    std::ranges::sort(heap_);
    for (std::size_t place = 0; place < heap_.size(); ++place) places_[variable_at(place)] = place;
  }

  void lose_value(Variable variable) {
    std::size_t place = places_[variable];
    --std::get<0>(heap_[place]);
    for (; place > 0 && heap_[place] < heap_[(place - 1) / 2]; place = (place - 1) / 2)
      exchange(place, (place - 1) / 2);
  }

  Variable pop() {
    const Variable first = variable_at(0);
    exchange(0, heap_.size() - 1);
    heap_.pop_back();
    for (std::size_t place = 0, child = 1; child < heap_.size(); place = child, child = 2 * place + 1) {
      if (child + 1 < heap_.size() && heap_[child + 1] < heap_[child]) ++child;
      if (heap_[place] < heap_[child]) break;
      exchange(place, child);
    }
    return first;
  }

 private:
  Variable variable_at(std::size_t place) const { return std::get<2>(heap_[place]); }
  void exchange(std::size_t one, std::size_t other) {
    std::swap(heap_[one], heap_[other]);
    std::swap(places_[variable_at(one)], places_[variable_at(other)]);
  }

  std::vector<Key> heap_;
  std::vector<std::size_t> places_;
};

}  // namespace

std::optional<std::vector<Value>> place_greedily(const Problem& problem, const Stop& stop) {
  Neighbours neighbours(problem);
  const auto degrees = count_neighbours(problem, neighbours, stop);
  if (!degrees) return std::nullopt;
  const std::size_t count = problem.variable_count();
  std::vector<Value> values(count, no_value);
  std::vector<int> loads(problem.value_count);
  std::vector<std::vector<bool>> blocked(count);  // as far as the highest value of a neighbour
  std::vector<Urgency::Key> keys(count);
  for (Variable variable = 0; variable < count; ++variable) {
    keys[variable] = {static_cast<std::int64_t>(problem.option_count(variable)),
                      -static_cast<std::int64_t>((*degrees)[variable]), variable};
  }
  Urgency urgency(std::move(keys));
  for (std::size_t placed = 0; placed < count;) {
    const Variable variable = urgency.pop();
    for (std::size_t place = 0; place < problem.option_count(variable) && values[variable] == no_value; ++place) {
      const Value value = problem.option(variable, place);
      const bool is_blocked = value < blocked[variable].size() && blocked[variable][value];
      if (!is_blocked && loads[value] < problem.rooms) values[variable] = value;
    }
    const Value value = values[variable];
    if (value == no_value || is_time_to_stop(++placed, stop)) return std::nullopt;
    ++loads[value];
    for (Variable other : neighbours.of(variable)) {
      if (values[other] != no_value) continue;
      if (blocked[other].size() <= value) blocked[other].resize(value + 1);
      if (blocked[other][value]) continue;
      blocked[other][value] = true;
      const auto& allowed = problem.allowed[other];
      if (allowed && std::find(allowed->begin(), allowed->end(), value) == allowed->end()) continue;
      urgency.lose_value(other);
    }
  }
  return values;
}

Peeled peel(const Problem& problem, const Stop& stop) {
  Neighbours neighbours(problem);
  const std::size_t count = problem.variable_count();
  std::vector<bool> is_easy(count);
  Peeled peeled;
  if (auto degrees = count_neighbours(problem, neighbours, stop); degrees && count > 0 && problem.rooms > 0) {
    const std::size_t most_full = (count - 1) / problem.rooms;
    const auto review = [&](Variable variable) {
      if (is_easy[variable] || (*degrees)[variable] + most_full >= problem.option_count(variable)) return;
      is_easy[variable] = true;
      peeled.easy.push_back(variable);
    };
    for (Variable variable = 0; variable < count; ++variable) review(variable);
    for (std::size_t next = 0; next < peeled.easy.size() && !is_time_to_stop(next, stop); ++next) {
      for (Variable other : neighbours.of(peeled.easy[next])) {
        --(*degrees)[other];
        review(other);
      }
    }
  }
  std::ranges::reverse(peeled.easy);
  for (Variable variable = 0; variable < count; ++variable) {
    if (!is_easy[variable]) peeled.hard.push_back(variable);
  }
  return peeled;
}

void place_in_order(const Problem& problem, std::span<const Variable> order, Preference preference,
                    std::vector<Value>& values) {
  Neighbours neighbours(problem);
  std::vector<int> loads(problem.value_count);
  for (Value value : values) {
    if (value != no_value) ++loads[value];
  }
  std::vector<std::size_t> blocked_in_step(problem.value_count);
  std::size_t step = 0;
  for (Variable variable : order) {
    ++step;
    for (Variable other : neighbours.of(variable)) {
      if (values[other] != no_value) blocked_in_step[values[other]] = step;
    }
    Value& best = values[variable];
    if (best != no_value) --loads[best];
    for (std::size_t place = 0; place < problem.option_count(variable); ++place) {
      if (best != no_value && (preference == Preference::first || loads[best] == 0)) break;
      const Value value = problem.option(variable, place);
      if (blocked_in_step[value] != step && loads[value] < (best == no_value ? problem.rooms : loads[best]))
        best = value;
    }
    ++loads[best];
  }
}

}  // namespace fairset::simultaneous
