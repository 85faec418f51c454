// A timetable is checked person by person. Its evidence is a list of events: if every two share a person, they need a
// slot each.
#include <fmt/format.h>

#include <algorithm>

#include "evidence/src/certificates/judge.hpp"
#include "evidence/src/certificates/recheck.hpp"
#include "reductions/src/simultaneous/timetables/instance.hpp"

namespace fairset::evidence {
namespace {

timetabling::Event find_event(const timetabling::Instance& instance, const Field& name) {
  if (const auto event = instance.events.find(name.text())) return *event;
  throw Violation(fmt::format("nobody is enrolled in {}", name.text()));
}

std::vector<timetabling::Slot> read_timetable(const timetabling::Instance& instance, const Field& solution) {
  std::vector<timetabling::Slot> slots(instance.events.size(), simultaneous::no_value);
  for (const Field& entry : solution.list()) {
    const auto slot = instance.find_slot(entry["slot"].text());
    if (!slot) throw Violation("there is no slot " + entry["slot"].text());
    timetabling::Slot& own = slots[find_event(instance, entry["event"])];
    if (own != simultaneous::no_value) throw Violation(entry["event"].text() + " is placed twice");
    own = *slot;
  }
  const auto missing = std::find(slots.begin(), slots.end(), simultaneous::no_value);
  if (missing == slots.end()) return slots;
  throw Violation(fmt::format("{} has no slot", instance.events.label(missing - slots.begin())));
}

/// The events of the evidence, as a problem of their own, if every two of them share a person.
std::optional<simultaneous::Problem> read_clique(const timetabling::Instance& instance, const Field& claim) {
  std::vector<timetabling::Event> events;
  for (const Field& name : claim["evidence"]["events"].list()) events.push_back(find_event(instance, name));
  std::ranges::sort(events);
  events.erase(std::unique(events.begin(), events.end()), events.end());
  simultaneous::Problem clique = restrict_to(instance.problem, events);
  simultaneous::Neighbours neighbours(clique);
  for (timetabling::Event event = 0; event < events.size(); ++event) {
    if (neighbours.of(event).size() + 1 < events.size()) return std::nullopt;
  }
  return clique;
}

/// What the clique, the rooms and the allowed slots each demand. More than there are, if the clique cannot fit.
std::size_t slots_needed(const timetabling::Instance& instance, const Field& claim) {
  const simultaneous::Problem& problem = instance.problem;
  std::size_t needed = (problem.variable_count() + problem.rooms - 1) / problem.rooms;
  for (const auto& allowed : problem.allowed) {
    if (allowed) needed = std::max<std::size_t>(needed, allowed->front() + 1);
  }
  const auto clique = read_clique(instance, claim);
  if (!clique) return needed;
  std::vector<bool> is_open(problem.value_count);
  for (const auto& allowed : clique->allowed) {
    if (!allowed) return std::max(needed, clique->variable_count());
    for (timetabling::Slot slot : *allowed) is_open[slot] = true;
  }
  const auto open = static_cast<std::size_t>(std::count(is_open.begin(), is_open.end(), true));
  return open < clique->variable_count() ? problem.value_count + 1 : std::max(needed, clique->variable_count());
}

std::string describe_fewest(std::size_t used, std::size_t needed, std::size_t claimed) {
  std::string text = needed >= used ? "\nConfirmed: fewer slots cannot do, so it is optimal."
                                    : fmt::format("\nConfirmed: at least {} slots are needed.", needed);
  if (claimed > needed) text += fmt::format("\nNot confirmed: that {} are needed was proven by a search.", claimed);
  return text;
}

}  // namespace

Verification::Claim recheck_schedule(const Checker& checker) {
  ScheduleRequest request;
  Options options;
  Settings settings;
  declare(settings, request, options);
  checker.load(settings);
  const timetabling::Instance instance = timetabling::read_instance(request, checker.warnings);
  const Field& claim = checker.certificate;
  const std::size_t needed = slots_needed(instance, claim);
  if (!has_solution(claim)) {
    const bool is_refuted = needed > instance.problem.value_count;
    Recount found{claim};
    if (is_refuted) found.bound = -std::numeric_limits<double>::infinity();
    Verification::Claim judged = judge(found);
    if (is_refuted && judged.status == Status::infeasible) {
      judged.text = "Confirmed: no timetable exists, as some events need more slots or rooms than they have.";
    }
    return judged;
  }

  const std::vector<timetabling::Slot> slots = read_timetable(instance, claim["solution"]);
  if (const auto fault = find_fault(instance, slots)) throw Violation(*fault);
  std::string text = "Confirmed: every event has a slot, nobody has two events at once, and every other rule is met.";
  Recount found{claim};
  found.objective = found.bound = static_cast<double>(slots.size());
  if (instance.wants_fewest) {
    const auto used = static_cast<std::size_t>(claim["slots"].count());
    const auto claimed = static_cast<std::size_t>(claim["slots_bound"].count());
    if (*std::ranges::max_element(slots) >= used) throw Violation(fmt::format("it uses more than {} slots", used));
    if (claim["bound"].number() != -static_cast<double>(claimed)) throw Violation("the bound is not minus slots_bound");
    found.objective = -static_cast<double>(used);
    found.bound = -static_cast<double>(needed);
    text += describe_fewest(used, needed, claimed);
  }
  Verification::Claim judged = judge(found);
  judged.text = std::move(text);
  return judged;
}

}  // namespace fairset::evidence
