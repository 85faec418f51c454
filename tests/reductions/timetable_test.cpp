#include "fairset/timetable.hpp"

#include <algorithm>
#include <bit>
#include <nlohmann/json.hpp>
#include <string>
#include <utility>
#include <vector>

#include "core/src/support/random.hpp"
#include "fairset/registry.hpp"
#include "reductions/src/simultaneous/cliques.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/catch.hpp"

namespace {

using namespace fairset;

/// A small timetable, and a backtracking oracle for it. Events are the letters from A.
struct Exams {
  explicit Exams(std::uint64_t seed) {
    Random random(seed);
    const int count = random.between(3, 9);
    slots = random.between(2, 4);
    if (seed % 3 == 0) rooms = random.between(2, 3);
    allowed.resize(count);
    for (int event = 0; event < count; ++event) {
      people.push_back({event});
      if (seed % 2 == 0 && random.below(2) == 0) allowed[event] = {random.between(1, slots), random.between(1, slots)};
    }
    for (int extra = random.between(count / 2, 2 * count); extra > 0; --extra) {
      std::vector<int>& events = people.emplace_back(random.below(6) == 0 ? 3 : 2);
      for (int& event : events) event = random.between(0, count - 1);
    }
  }

  static std::string name(int event) { return {static_cast<char>('A' + event)}; }

  ScheduleRequest request(const std::string& wanted) const {
    std::vector<std::vector<std::string>> enrolments;
    for (std::size_t person = 0; person < people.size(); ++person) {
      for (int event : people[person]) enrolments.push_back({"p" + std::to_string(person), name(event)});
    }
    std::vector<std::vector<std::string>> rows;
    for (int event = 0; event < std::ssize(allowed); ++event) {
      for (int slot : allowed[event]) rows.push_back({name(event), std::to_string(slot)});
    }
    return {Table("e", {"person", "event"}, enrolments), wanted, Table("a", {"event", "slot"}, rows), rooms};
  }

  /// Slot 0 is none.
  bool fits(const std::vector<int>& slot_of, int event, int slot) const {
    if (!allowed[event].empty() && std::ranges::count(allowed[event], slot) == 0) return false;
    if (std::ranges::count(slot_of, slot) >= rooms) return false;
    return std::ranges::none_of(people, [&](const std::vector<int>& events) {
      return std::ranges::count(events, event) > 0 &&
             std::ranges::any_of(events, [&](int other) { return slot_of[other] == slot; });
    });
  }

  bool can_place(std::vector<int> events, int slot_count, std::vector<int> slot_of = {}) const {
    if (events.empty()) return true;
    slot_of.resize(allowed.size());
    const int event = events.back();
    events.pop_back();
    const int highest = std::max(slots, *std::ranges::max_element(slot_of));  // later slots are all alike
    for (int slot = 1; slot <= std::min(slot_count, highest + 1); ++slot) {
      if (!fits(slot_of, event, slot)) continue;
      slot_of[event] = slot;
      if (can_place(events, slot_count, slot_of)) return true;
      slot_of[event] = 0;
    }
    return false;
  }

  std::vector<int> events_named_in(const std::string& text) const {
    std::vector<int> events;
    for (int event = 0; event < std::ssize(allowed); ++event) {
      if (text.find(name(event)) != std::string::npos) events.push_back(event);
    }
    return events;
  }
  std::vector<int> all() const { return events_named_in("ABCDEFGHI"); }

  void check(const Timetable& timetable) const {
    std::vector<int> slot_of(allowed.size());
    REQUIRE(timetable.solution.size() == allowed.size());
    for (int event : all()) {
      const int slot = std::stoi(timetable.solution[event].slot);
      REQUIRE(timetable.solution[event].event == name(event));
      REQUIRE((slot >= 1 && std::cmp_less_equal(slot, timetable.slots) && fits(slot_of, event, slot)));
      slot_of[event] = slot;
    }
  }

  nlohmann::json as_json() const {
    nlohmann::json problem{{"perfect", true}, {"sets", people}, {"rooms", rooms}};
    for (int event : all()) {
      std::vector<int> values;
      for (int slot = 1; slot <= slots; ++slot) {
        if (allowed[event].empty() || std::ranges::count(allowed[event], slot) > 0) values.push_back(slot);
      }
      problem["variables"].push_back({{"id", event}, {"values", values}});
    }
    return problem;
  }

  int slots = 0;
  int rooms = unlimited;
  std::vector<std::vector<int>> people;
  std::vector<std::vector<int>> allowed;
};

Options patient(const char* algorithm = "auto") {
  Options options;
  options.algorithm = algorithm;
  options.time_limit = 600;
  return options;
}

}  // namespace

TEST_CASE("a timetable is found just if there is one, and a conflict has no event to spare", "[timetable]") {
  int conflicts = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    const Exams exams(seed);
    const Timetable timetable =
        schedule(exams.request(std::to_string(exams.slots)), patient(seed % 7 == 0 ? "exact" : "auto"));
    REQUIRE(timetable.status == (exams.can_place(exams.all(), exams.slots) ? Status::optimal : Status::infeasible));
    if (timetable.has_answer()) {
      exams.check(timetable);
      continue;
    }
    const std::vector<int> blamed = exams.events_named_in(timetable.conflict.front());
    if (blamed.empty()) {
      REQUIRE(std::ssize(exams.all()) > std::int64_t{exams.slots} * exams.rooms);
      continue;
    }
    ++conflicts;
    // Only the people that it names count.
    Exams told = exams;
    told.people.clear();
    for (const std::string& line : timetable.conflict) {
      if (line.starts_with('p')) told.people.push_back(exams.people[std::stoi(line.substr(1))]);
    }
    REQUIRE_FALSE(told.can_place(blamed, exams.slots));
    if (timetable.conflict.front().starts_with("every two")) continue;
    for (int event : blamed) {
      std::vector<int> rest = blamed;
      std::erase(rest, event);
      if (exams.rooms == unlimited) REQUIRE(exams.can_place(rest, exams.slots));
    }
  }
  CHECK(conflicts > 60);
}

TEST_CASE("the fewest slots are those of backtracking", "[timetable]") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    const Exams exams(seed);
    const Timetable timetable = schedule(exams.request("fewest"), patient(seed % 7 == 0 ? "exact" : "auto"));
    REQUIRE(timetable.status == (exams.can_place(exams.all(), 20) ? Status::optimal : Status::infeasible));
    if (!timetable.has_answer()) continue;
    exams.check(timetable);
    REQUIRE(timetable.slots_bound == timetable.slots);
    REQUIRE_FALSE(exams.can_place(exams.all(), static_cast<int>(timetable.slots) - 1));
  }
}

TEST_CASE("a simultaneous matching agrees with backtracking, and names true conflicts", "[timetable]") {
  const Registry registry;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    const Exams exams(seed);
    const auto encoding = registry.find("simultaneous").encode(exams.as_json());
    REQUIRE(run(*encoding, patient()).has_answer() == exams.can_place(exams.all(), exams.slots));
    const Result result = encoding->solve(patient());
    if (result.has_answer() || encoding->hypergraph().vertex_count() > 14) continue;
    REQUIRE_FALSE(testing::can_meet(encoding->hypergraph(), result.conflict));
  }
}

TEST_CASE("cliques hold just the clashes of the sets, and the largest is found", "[timetable]") {
  const Stop stop(patient());
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Random random(seed);
    constexpr simultaneous::Variable count = 11;
    simultaneous::Problem problem{3, {count, std::nullopt}, {}};
    for (int sets = random.between(5, 45); sets > 0; --sets) {
      simultaneous::Set set{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
      random.shuffle(set);
      problem.sets.emplace_back(set.begin(), set.begin() + (sets % 8 == 0 ? 3 : 2));
    }
    const auto masks_of = [](const std::vector<simultaneous::Set>& sets) {
      std::vector<unsigned> masks(count);
      for (const auto& set : sets) {
        for (auto one : set) {
          for (auto other : set) masks[one] |= 1U << other;
        }
      }
      return masks;
    };
    const std::vector<unsigned> masks = masks_of(problem.sets);
    REQUIRE(masks_of(merge_into_cliques(problem, stop)) == masks);
    const auto is_clique = [&](unsigned members) {
      for (simultaneous::Variable one = 0; one < count; ++one) {
        if (((members >> one) & 1) != 0 && (masks[one] & members) != members) return false;
      }
      return true;
    };
    int largest = 0;
    for (unsigned members = 0; members < 1U << count; ++members) {
      if (is_clique(members)) largest = std::max(largest, std::popcount(members));
    }
    unsigned found = 0;
    for (auto variable : find_clique(problem, floors::endless, stop)) found |= 1U << variable;
    REQUIRE((is_clique(found) && std::popcount(found) == largest));
  }
}
