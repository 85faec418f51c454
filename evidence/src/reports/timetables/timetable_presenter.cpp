#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "evidence/src/reports/html/bars.hpp"
#include "evidence/src/reports/presenter.hpp"
#include "reductions/src/simultaneous/timetables/words.hpp"

namespace fairset {
namespace evidence {
namespace {

using timetabling::counted;
using timetabling::Event;
using timetabling::Slot;

/// The summary shows so many lines of a conflict; the JSON and the report have them all.
constexpr std::size_t most_conflict_lines = 30;
/// More slots are drawn without their names.
constexpr std::size_t most_named_slots = 60;
/// A workbook has no sheet of people if that would have more rows.
constexpr std::size_t most_people_rows = 500'000;

class TimetablePresenter : public Presenter {
 public:
  TimetablePresenter(ScheduleRequest request, Timetable timetable)
      : request_(std::move(request)),
        timetable_(std::move(timetable)),
        solved_(*timetable_.details),
        instance_(solved_.instance),
        slots_(timetable_.has_answer() ? timetable_.slots : 0) {
    if (!timetable_.has_answer()) return;
    for (Event event = 0; event < solved_.slots.size(); ++event) {
      slots_[solved_.slots[event]].events.push_back(instance_.events.label(event));
    }
    for (const auto& events : instance_.events_of) {
      enrolments_ += events.size();
      for (Event event : events) ++slots_[solved_.slots[event]].people;
    }
  }

  Verdict verdict() const override { return verdict_of(timetable_); }
  std::vector<std::string> warnings() const override { return timetable_.warnings; }
  std::string summary() const override { return describe(most_conflict_lines); }

  Json json() const override {
    Json json = outcome_json(timetable_, timetable_.conflict);
    Json& solution = json["solution"];
    for (const ScheduledEvent& placed : timetable_.solution) {
      Json& entry = solution.emplace_back();
      entry["event"] = placed.event;
      entry["slot"] = placed.slot;
    }
    if (instance_.wants_fewest) {
      const bool is_known = timetable_.has_answer();
      json["slots"] = is_known ? Json(timetable_.slots) : Json();
      json["slots_bound"] = is_known ? Json(timetable_.slots_bound) : Json();
      json["slots_bound_reason"] = is_known ? Json(timetable_.slots_bound_reason) : Json();
    }
    return json;
  }

  std::vector<OutputTable> tables() const override {
    if (!timetable_.has_answer()) return {};
    std::vector<OutputTable> tables{{"Timetable", [this](RowWriter& out) { write_events(out); }},
                                    {"Slots", [this](RowWriter& out) { write_slots(out); }}};
    if (enrolments_ <= most_people_rows) tables.push_back(further_tables().front());
    return tables;
  }

  std::vector<OutputTable> further_tables() const override {
    if (!timetable_.has_answer()) return {};
    return {{"People", [this](RowWriter& out) { write_people(out); }}};
  }

  std::string report() const override {
    html::Page page("Timetable", request_.enrolments.name() + ".");
    std::vector<html::Page::Tile> tiles{{std::to_string(instance_.events.size()), "events"},
                                        {std::to_string(instance_.people.size()), "people"}};
    if (timetable_.slots > 0) tiles.push_back({std::to_string(timetable_.slots), "slots"});
    if (timetable_.slots_bound > 0) tiles.push_back({std::to_string(timetable_.slots_bound), "slots are needed"});
    page.tiles(tiles);
    page.paragraph(describe(timetable_.conflict.size()));
    if (timetable_.has_answer()) add_slots(page);
    if (!timetable_.warnings.empty()) {
      page.heading("Warnings");
      page.list(timetable_.warnings);
    }
    return page.finish();
  }

  Certificate certificate() const override {
    ScheduleRequest request = request_;
    Options options;
    Settings settings;
    declare(settings, request, options);
    nlohmann::json evidence;
    nlohmann::json& events = evidence["events"] = nlohmann::json::array();
    for (Event event : solved_.witnesses) events.push_back(instance_.events.label(event));
    return {"schedule", settings, make_claim(json(), std::move(evidence))};
  }

 private:
  struct Use {
    std::vector<std::string_view> events;
    std::size_t people = 0;
  };

  std::string describe(std::size_t most_lines) const {
    if (timetable_.status == Status::unknown) {
      return fmt::format("No timetable was found, and it is not proven that none exists. Try {}.\n",
                         instance_.wants_fewest ? "--algorithm auto or a longer --time-limit"
                                                : "more slots, --slots fewest, or a longer --time-limit");
    }
    if (timetable_.status == Status::infeasible) {
      std::vector<std::string> lines = timetable_.conflict;
      if (lines.size() > most_lines) {
        lines.resize(most_lines);
        lines.push_back(fmt::format("and {} more, which --json lists", timetable_.conflict.size() - most_lines));
      }
      return describe_outcome(timetable_, lines);
    }
    const std::size_t people = instance_.people.size();
    std::string text =
        fmt::format("Placed {} in {}, with no clash for {} (method: {}).\n", counted(instance_.events.size(), "event"),
                    counted(timetable_.slots, "slot"),
                    people == 1 ? "the one person" : fmt::format("any of {} people", people), timetable_.algorithm);
    if (!instance_.wants_fewest) return text;
    if (timetable_.status == Status::optimal) {
      return text + fmt::format("Proven optimal: fewer slots cannot do, as {}.\n", timetable_.slots_bound_reason);
    }
    return text + fmt::format("Fewer may do. At least {} are needed, as {}.\n", timetable_.slots_bound,
                              timetable_.slots_bound_reason);
  }

  void write_events(RowWriter& out) const {
    write_row(out, {"event", "slot"});
    for (const ScheduledEvent& placed : timetable_.solution) write_row(out, {placed.event, placed.slot});
  }

  void write_slots(RowWriter& out) const {
    write_row(out, {"slot", "events", "people"});
    for (Slot slot = 0; slot < slots_.size(); ++slot) {
      out.cell(instance_.slot_name(slot));
      out.number(static_cast<double>(slots_[slot].events.size()));
      out.number(static_cast<double>(slots_[slot].people));
      out.end_row();
    }
  }

  void write_people(RowWriter& out) const {
    write_row(out, {"person", "slot", "event"});
    for (std::uint32_t person = 0; person < instance_.events_of.size(); ++person) {
      std::vector<Event> events = instance_.events_of[person];
      std::ranges::sort(events, {}, [this](Event event) { return solved_.slots[event]; });
      for (Event event : events) {
        out.cell(instance_.people.label(person));
        out.cell(timetable_.solution[event].slot);
        out.cell(timetable_.solution[event].event);
        out.end_row();
      }
    }
  }

  void add_slots(html::Page& page) const {
    const auto busiest = static_cast<double>(std::ranges::max_element(slots_, {}, &Use::people)->people);
    std::vector<html::Bar> bars;
    std::vector<std::vector<std::string>> rows;
    for (Slot slot = 0; slot < slots_.size(); ++slot) {
      const Use& use = slots_[slot];
      const std::string people = std::to_string(use.people);
      bars.push_back({instance_.slot_name(slot), static_cast<double>(use.people) / busiest, people});
      rows.push_back({instance_.slot_name(slot), people, fmt::format("{}", fmt::join(use.events, ", "))});
    }
    page.heading("People in each slot");
    page.figures({{"", "", bars.size() > most_named_slots ? html::profile(bars) : html::bar_chart(bars)}});
    page.heading("Events in each slot");
    page.table({{"Slot"}, {"People", true}, {"Events"}}, rows, rows.size());
  }

  ScheduleRequest request_;
  Timetable timetable_;
  const timetabling::Solved& solved_;
  const timetabling::Instance& instance_;
  std::vector<Use> slots_;
  std::size_t enrolments_ = 0;
};

}  // namespace
}  // namespace evidence

Presentation present(ScheduleRequest request, Timetable timetable) {
  if (!timetable.details) throw InputError("only a timetable that `schedule` returned can be presented");
  return Presentation(std::make_shared<evidence::TimetablePresenter>(std::move(request), std::move(timetable)));
}

}  // namespace fairset
