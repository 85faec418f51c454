#include "reductions/src/simultaneous/timetables/instance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "fairset/error.hpp"
#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/number.hpp"

namespace fairset::timetabling {
namespace {

constexpr std::size_t most_slots = 10'000;
/// So many rows are looked at to tell whether a further column names events too.
constexpr std::size_t rows_sampled = 1000;

std::vector<std::string_view> split_at(char separator, std::string_view text) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.push_back(trim(text.substr(start, end - start)));
    start = end + 1;
  }
  return parts;
}

/// A whole number from 1 to `most`, which a spreadsheet may have saved as 3.0.
std::optional<std::size_t> slot_number(std::string_view text, std::size_t most) {
  const std::string digits = fold(text);
  std::size_t number = 0;
  if (!is_digits(digits)) return std::nullopt;
  std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return number >= 1 && number <= most ? std::optional(number) : std::nullopt;
}

bool is_headed(const Table& table, std::size_t column, std::initializer_list<std::string_view> words) {
  const std::string header = fold(table.header()[column]);
  return std::ranges::any_of(words, [&](std::string_view word) { return header.starts_with(word); });
}

void need_two_columns(const Table& table, const char* what) {
  if (table.header().size() >= 2) return;
  throw InputError(table.name(), 0,
                   fmt::format("this file has one column, but needs {}; is --delimiter needed?", what));
}

class InstanceReader {
 public:
  InstanceReader(const ScheduleRequest& request, std::vector<std::string>& warnings)
      : request_(request), table_(request.enrolments), warnings_(warnings) {}

  Instance read() {
    read_slots();
    if (request_.rooms < 1) throw InputError("--rooms must be 1 or more");
    instance_.problem.rooms = request_.rooms;
    read_enrolments();
    make_sets();
    instance_.problem.allowed.resize(instance_.events.size());
    if (request_.allowed) read_allowed(*request_.allowed);
    if (instance_.wants_fewest) instance_.problem.value_count = highest_allowed_ + 2 * instance_.events.size();
    return std::move(instance_);
  }

 private:
  void read_slots() {
    const std::string_view text = trim(request_.slots);
    if (text.empty()) throw InputError("--slots is needed: a number, names separated by commas, or fewest");
    instance_.wants_fewest = fold(text) == "fewest";
    std::size_t& count = instance_.problem.value_count;
    count = most_slots;
    if (instance_.wants_fewest) return;
    if (text.find(',') == std::string_view::npos && is_number(text)) {
      count = slot_number(text, most_slots).value_or(0);
      if (count > 0) return;
      throw InputError(fmt::format("--slots {} is not a whole number from 1 to {}", in_quotes(text), most_slots));
    }
    for (const std::string_view name : split_at(',', text)) {
      if (name.empty()) throw InputError(fmt::format("--slots {} has a blank name; remove a comma", in_quotes(text)));
      if (instance_.slot_names.find(name)) {
        throw InputError(fmt::format("--slots names {} twice; keep one", in_quotes(name)));
      }
      instance_.slot_names.add(name);
    }
    count = instance_.slot_names.size();
    if (count > most_slots) throw InputError(fmt::format("--slots names more than {} slots", most_slots));
  }

  std::vector<std::size_t> named_event_columns() const {
    if (const auto whole = table_.find_column(request_.events)) return {*whole};
    std::vector<std::size_t> columns;
    for (const std::string_view name : split_at(',', request_.events)) {
      const std::size_t before = columns.size();
      if (name.ends_with('*') && !table_.find_column(name)) {
        const std::string start = fold(name.substr(0, name.size() - 1));
        for (std::size_t column = 0; column < table_.header().size(); ++column) {
          if (is_headed(table_, column, {start})) columns.push_back(column);
        }
      }
      if (columns.size() == before) columns.push_back(table_.column(name));
    }
    return columns;
  }

  void read_enrolments() {
    need_two_columns(table_, "a person and then an event");
    if (table_.row_count() == 0) throw InputError(table_.name(), 0, "has no enrolments; add a row for each");
    const bool names_events = !request_.events.empty();
    std::vector<std::size_t> columns = names_events ? named_event_columns() : std::vector<std::size_t>();
    std::size_t person = request_.person_column.empty() ? 0 : table_.column(request_.person_column);
    while (request_.person_column.empty() && std::ranges::count(columns, person) > 0) ++person;
    if (!names_events) columns = {person == 1 ? 0U : 1U};
    std::erase(columns, person);
    if (columns.empty() || person == table_.header().size()) {
      throw InputError(table_.name(), 0,
                       "people and events need different columns; check --person-column and --events");
    }

    const std::vector<std::uint32_t> people = instance_.people.add_all(table_, person, warnings_);
    instance_.events_of.resize(instance_.people.size());
    names_events ? read_lists(people, columns) : read_pairs(people, columns.front());
    if (instance_.events.size() == 0) throw InputError(table_.name(), 0, "names no event; check --events");
    // A header is rarely also an id, and losing a row could hide a clash.
    const auto is_event = [this](std::size_t column) { return instance_.events.find(table_.header()[column]); };
    if (!names_events && (is_event(columns.front()) || instance_.people.find(table_.header()[person]))) {
      refuse_header(table_);
    }
    if (!names_events) warn_of_other_layouts(person, columns.front());
  }

  static void refuse_header(const Table& table) {
    if (!table.options().header) return;
    throw InputError(
        table.name(), 0,
        fmt::format("its first row ({}, {}) looks like data, not a header; add a header, or give --no-header",
                    in_quotes(table.header()[0]), in_quotes(table.header()[1])));
  }

  void read_pairs(const std::vector<std::uint32_t>& people, std::size_t column) {
    const std::vector<std::uint32_t> events = instance_.events.add_all(table_, column, warnings_);
    for (std::size_t row = 0; row < events.size(); ++row) instance_.events_of[people[row]].push_back(events[row]);
  }

  /// The cells are first laid out one event to a row, so that they are read just as such a table would be.
  void read_lists(const std::vector<std::uint32_t>& people, const std::vector<std::size_t>& columns) {
    for (std::size_t column : columns) check_calculated(table_, column);
    std::vector<std::uint32_t> owners;
    std::vector<std::string_view> names;
    for (std::size_t row = 0; row < table_.row_count(); ++row) {
      for (std::size_t column : columns) {
        for (const std::string_view name : split_at(';', table_.cell(row, column))) {
          if (name.empty()) continue;
          owners.push_back(people[row]);
          names.push_back(name);
        }
      }
    }
    const Table listed(table_.name(), {request_.events}, names.size(),
                       [&](std::size_t row, std::size_t /*column*/) { return names[row]; });
    const std::vector<std::uint32_t> events = instance_.events.add_all(listed, 0, warnings_);
    for (std::size_t row = 0; row < events.size(); ++row) instance_.events_of[owners[row]].push_back(events[row]);
  }

  void warn_of_other_layouts(std::size_t person, std::size_t event) {
    const auto warn = [this](const std::string& text) { warnings_.push_back(table_.name() + ": " + text); };
    const bool looks_swapped = is_headed(table_, person, {"event", "exam", "course", "module", "subject", "talk"}) &&
                               is_headed(table_, event, {"person", "student", "pupil", "candidate", "attendee"});
    if (looks_swapped && request_.person_column.empty()) {
      warn(fmt::format("{} is read as the people and {} as the events; to swap them, give --person-column {}",
                       column_title(table_, person), column_title(table_, event), in_quotes(table_.header()[event])));
    }
    for (Event id = 0; id < instance_.events.size(); ++id) {
      const std::string_view name = instance_.events.label(id);
      if (name.find(';') == std::string_view::npos) continue;
      warn(fmt::format("{} is read as one event; to split such cells at ';', give --events {}", in_quotes(name),
                       in_quotes(table_.header()[event])));
      break;
    }
    for (std::size_t column = 0; column < table_.header().size(); ++column) {
      if (column == person || column == event || !names_other_events(column, event)) continue;
      warn(fmt::format("{} seems to name events too, but is not read; name all such columns with --events",
                       column_title(table_, column)));
      break;
    }
  }

  /// Whether it is headed like the events' column, as exam2 beside exam1, or mostly holds their names.
  bool names_other_events(std::size_t column, std::size_t event) const {
    const auto stem = [this](std::size_t of) {
      const std::string header = fold(table_.header()[of]);
      return header.substr(0, header.find_last_not_of("0123456789 _") + 1);
    };
    if (!stem(event).empty() && stem(event) == stem(column)) return true;
    int balance = 0;
    for (std::size_t row = 0; row < std::min(rows_sampled, table_.row_count()); ++row) {
      const std::string_view cell = table_.cell(row, column);
      if (cell.empty()) continue;
      balance += !is_number(cell) && cell != table_.cell(row, event) && instance_.events.find(cell) ? 1 : -1;
    }
    return balance > 0;
  }

  void make_sets() {
    std::vector<std::uint32_t>& people = instance_.person_of_set;
    std::vector<simultaneous::Set>& events_of = instance_.events_of;
    for (std::uint32_t person = 0; person < events_of.size(); ++person) {
      simultaneous::Set& events = events_of[person];
      std::ranges::sort(events);
      events.erase(std::unique(events.begin(), events.end()), events.end());
      if (events.size() > 1) people.push_back(person);
    }
    std::ranges::stable_sort(people, [&](std::uint32_t a, std::uint32_t b) { return events_of[a] < events_of[b]; });
    const auto are_alike = [&](std::uint32_t a, std::uint32_t b) { return events_of[a] == events_of[b]; };
    people.erase(std::unique(people.begin(), people.end(), are_alike), people.end());
    std::ranges::sort(people);
    instance_.problem.sets.reserve(people.size());
    for (std::uint32_t person : people) instance_.problem.sets.push_back(events_of[person]);
  }

  void read_allowed(const Table& table) {
    need_two_columns(table, "an event and then a slot");
    const bool is_slot_first =
        is_headed(table, 0, {"slot"}) && table.row_count() > 0 && !instance_.events.find(table.cell(0, 0));
    const std::size_t of_events = is_slot_first ? 1 : 0;
    if (instance_.events.find(table.header()[0])) refuse_header(table);
    check_calculated(table, 1 - of_events);
    const std::vector<std::uint32_t> events = instance_.events.lookup(table, of_events, warnings_);
    for (std::size_t row = 0; row < events.size(); ++row) {
      auto& allowed = instance_.problem.allowed[events[row]];
      if (!allowed) allowed.emplace();
      const std::string_view cell = table.cell(row, 1 - of_events);
      for (const std::string_view name : instance_.find_slot(cell) ? std::vector{cell} : split_at(';', cell)) {
        if (name.empty() && !allowed->empty() && cell.ends_with(';')) continue;
        const auto slot = instance_.find_slot(name);
        if (!slot) throw InputError(table.name(), table.line(row), describe_unknown_slot(name));
        allowed->push_back(*slot);
        highest_allowed_ = std::max<std::size_t>(highest_allowed_, *slot + 1);
      }
    }
    for (auto& allowed : instance_.problem.allowed) {
      if (!allowed) continue;
      std::ranges::sort(*allowed);
      allowed->erase(std::unique(allowed->begin(), allowed->end()), allowed->end());
    }
  }

  std::string describe_unknown_slot(std::string_view name) const {
    if (name.empty()) return "the slot is blank; fill it in, or remove the event's rows to allow it every slot";
    const std::string unknown = fmt::format("there is no slot {}; ", in_quotes(name));
    if (instance_.slot_names.size() > 0) return unknown + instance_.slot_names.suggest(name);
    if (instance_.wants_fewest) return unknown + "with --slots fewest the slots are numbered from 1";
    return unknown +
           fmt::format("the slots are 1 to {}, unless --slots lists their names", instance_.problem.value_count);
  }

  const ScheduleRequest& request_;
  const Table& table_;
  std::vector<std::string>& warnings_;
  Instance instance_;
  std::size_t highest_allowed_ = 0;
};

}  // namespace

std::string Instance::slot_name(Slot slot) const {
  return slot_names.size() > 0 ? std::string(slot_names.label(slot)) : std::to_string(slot + 1);
}

std::optional<Slot> Instance::find_slot(std::string_view name) const {
  if (slot_names.size() > 0) return slot_names.find(name);
  const auto number = slot_number(name, problem.value_count);
  return number ? std::optional<Slot>(*number - 1) : std::nullopt;
}

Instance read_instance(const ScheduleRequest& request, std::vector<std::string>& warnings) {
  return InstanceReader(request, warnings).read();
}

std::optional<std::string> find_fault(const Instance& instance, std::span<const Slot> slots) {
  const simultaneous::Problem& problem = instance.problem;
  std::vector<int> loads(problem.value_count);
  for (Event event = 0; event < slots.size(); ++event) {
    const auto& allowed = problem.allowed[event];
    if (allowed && !std::binary_search(allowed->begin(), allowed->end(), slots[event])) {
      return fmt::format("{} is not allowed in slot {}", instance.events.label(event),
                         instance.slot_name(slots[event]));
    }
    if (++loads[slots[event]] > problem.rooms) {
      return fmt::format("slot {} has more events than rooms", instance.slot_name(slots[event]));
    }
  }
  struct Use {
    std::size_t person = -1;
    Event event = 0;
  };
  std::vector<Use> last_uses(problem.value_count);
  for (std::uint32_t person = 0; person < instance.events_of.size(); ++person) {
    for (Event event : instance.events_of[person]) {
      Use& use = last_uses[slots[event]];
      if (use.person == person) {
        return fmt::format("{} has both {} and {} in slot {}", instance.people.label(person),
                           instance.events.label(use.event), instance.events.label(event),
                           instance.slot_name(slots[event]));
      }
      use = {person, event};
    }
  }
  return std::nullopt;
}

}  // namespace fairset::timetabling
