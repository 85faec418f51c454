// A timetable as a simultaneous matching: events are variables, slots are values, and each person's events are a set.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fairset/timetable.hpp"
#include "formats/src/table/dictionary.hpp"
#include "reductions/src/simultaneous/problem.hpp"

namespace fairset::timetabling {

using Event = simultaneous::Variable;
using Slot = simultaneous::Value;

struct Instance {
  IdIndex people;
  IdIndex events;
  IdIndex slot_names;  ///< empty if the slots are numbered
  bool wants_fewest = false;
  std::vector<simultaneous::Set> events_of;  ///< for each person, ascending
  /// People with the same events share a set. For the fewest slots, it has more slots than any timetable needs.
  simultaneous::Problem problem;
  std::vector<std::uint32_t> person_of_set;  ///< the first who has it

  std::string slot_name(Slot slot) const;
  std::optional<Slot> find_slot(std::string_view name) const;
};

/// Throws InputError.
Instance read_instance(const ScheduleRequest& request, std::vector<std::string>& warnings);

/// A rule that the timetable breaks, in words. It has a slot of the instance for each event.
std::optional<std::string> find_fault(const Instance& instance, std::span<const Slot> slots);

/// What a Timetable keeps for its presentation.
struct Solved {
  Instance instance;
  std::vector<Slot> slots;  ///< for each event, if there is a timetable
  /// The events of the conflict or, for the fewest slots, those of the largest clique.
  std::vector<Event> witnesses;
};

}  // namespace fairset::timetabling
