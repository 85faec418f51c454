// Timetables: every event gets one slot, and nobody has two events in a slot. docs/timetables.md describes the tables.
//
//     const fairset::Timetable exams = fairset::schedule({fairset::read_table("enrolments.csv"), "21"});
//     for (const auto& [event, slot] : exams.solution) std::cout << event << ',' << slot << '\n';
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "fairset/solve.hpp"
#include "fairset/table.hpp"

namespace fairset::timetabling {
struct Solved;
}

#pragma GCC visibility push(default)
namespace fairset {

class Presentation;
class Settings;

struct ScheduleRequest {
  Table enrolments;                   ///< a person and an event in each row
  std::string slots = {};             ///< a number of slots, their names separated by commas, or "fewest"
  std::optional<Table> allowed = {};  ///< an event and a slot in each row: the event takes one of those listed for it
  int rooms = unlimited;              ///< the most events in a slot
  std::string person_column = {};     ///< if empty, the first column
  /// The columns that name events, separated by commas; "exam*" is all that start so. Their cells may be blank, or list
  /// several split at ';'. If empty, the second column names one.
  std::string events = {};
  std::string hypergraph = {};  ///< a file to write the problem to, as the engine sees it
};

struct ScheduledEvent {
  std::string event;
  std::string slot;
};

/// With the slots given, the objective is the number of events, and any timetable is optimal. With "fewest" it is minus
/// the number of slots, and the bound is minus `slots_bound`.
struct Timetable : Outcome {
  std::vector<ScheduledEvent> solution;  ///< in the order of the events' first rows
  std::size_t slots = 0;                 ///< how many there are or, with "fewest", are used
  std::size_t slots_bound = 0;           ///< with "fewest": the fewest that are not ruled out
  std::string slots_bound_reason;        ///< with "fewest": why
  std::vector<std::string> conflict;     ///< if infeasible: the events to blame, and what ties them together
  std::vector<std::string> warnings;
  std::shared_ptr<const timetabling::Solved> details;  ///< private to the library
};

/// The algorithm is auto, greedy or exact. Throws InputError.
Timetable schedule(const ScheduleRequest& request, const Options& options = {});

/// See settings.hpp.
void declare(Settings& settings, ScheduleRequest& request, Options& options);
/// See presentation.hpp. Its tables are "Timetable", "Slots" and "People".
Presentation present(ScheduleRequest request, Timetable timetable);

}  // namespace fairset
#pragma GCC visibility pop
