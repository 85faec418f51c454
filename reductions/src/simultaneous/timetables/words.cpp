#include "reductions/src/simultaneous/timetables/words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace fairset::timetabling {
namespace {

using Kind = simultaneous::Obstacle::Kind;

/// "a, b and c"
std::string in_a_row(const std::vector<std::string>& names, const char* conjunction) {
  if (names.size() < 2) return names.empty() ? "" : names.front();
  return fmt::format("{} {} {}", fmt::join(names.begin(), names.end() - 1, ", "), conjunction, names.back());
}

std::string name_events(const Instance& instance, const std::vector<Event>& events) {
  std::vector<std::string> names;
  names.reserve(events.size());
  for (Event event : events) names.emplace_back(instance.events.label(event));
  return in_a_row(names, "and");
}

std::string name_slots(const Instance& instance, const std::vector<Slot>& slots) {
  std::vector<std::string> names;
  names.reserve(slots.size());
  for (Slot slot : slots) names.push_back(instance.slot_name(slot));
  return in_a_row(names, "or");
}

std::string headline(const Instance& instance, const simultaneous::Obstacle& obstacle) {
  const simultaneous::Problem& problem = instance.problem;
  std::string slots = instance.wants_fewest ? "any number of slots" : counted(problem.value_count, "slot");
  if (instance.slot_names.size() == 1) slots += fmt::format(" (named {})", instance.slot_name(0));
  if (obstacle.kind == Kind::rooms) {
    return fmt::format("{} events need a room each, and {} of {} can hold only {}", problem.variable_count(), slots,
                       counted(problem.rooms, "room"), problem.value_count * problem.rooms);
  }
  const std::string events = name_events(instance, obstacle.variables);
  if (obstacle.kind == Kind::other) return fmt::format("{} cannot all be placed in {}", events, slots);
  return fmt::format("every two of {} share a person, so these {} events cannot fit in {}", events,
                     obstacle.variables.size(), slots);
}

}  // namespace

std::string counted(std::size_t count, const std::string& noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::vector<std::string> describe_conflict(const Instance& instance, const simultaneous::Explanation& explanation) {
  const simultaneous::Obstacle& obstacle = explanation.obstacle;
  std::vector<std::string> lines{headline(instance, obstacle)};
  if (obstacle.kind == Kind::rooms) return lines;
  if (explanation.needs_rooms) lines.push_back("each slot has " + counted(instance.problem.rooms, "room"));
  for (Event event : obstacle.variables) {
    const auto& allowed = instance.problem.allowed[event];
    if (obstacle.kind == Kind::clique || !allowed || allowed->size() == instance.problem.value_count) continue;
    lines.push_back(
        fmt::format("{} is allowed only in slot {}", instance.events.label(event), name_slots(instance, *allowed)));
  }
  for (std::size_t set : explanation.sets) {
    std::vector<Event> shared;
    std::ranges::set_intersection(instance.problem.sets[set], obstacle.variables, std::back_inserter(shared));
    lines.push_back(
        fmt::format("{} has {}", instance.people.label(instance.person_of_set[set]), name_events(instance, shared)));
  }
  return lines;
}

std::string describe_bound(const Instance& instance, std::size_t bound, const simultaneous::Obstacle& obstacle) {
  const std::vector<Event>& events = obstacle.variables;
  if (bound == 1) return "there is an event to place";
  if (obstacle.kind == Kind::clique)
    return fmt::format("every two of {} share a person", name_events(instance, events));
  if (obstacle.kind == Kind::rooms) {
    return fmt::format("there are {} events, and each slot has {}", instance.events.size(),
                       counted(instance.problem.rooms, "room"));
  }
  if (events.size() == 1) {
    return fmt::format("{} is not allowed before slot {}", instance.events.label(events.front()), bound);
  }
  return fmt::format("an exhaustive search found no timetable with {}", counted(bound - 1, "slot"));
}

}  // namespace fairset::timetabling
