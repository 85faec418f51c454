#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <stdexcept>

#include "core/src/methods/methods.hpp"
#include "fairset/error.hpp"
#include "fairset/hypergraph_file.hpp"
#include "fairset/timetable.hpp"
#include "reductions/src/registry/search_flags.hpp"
#include "reductions/src/simultaneous/fewest.hpp"
#include "reductions/src/simultaneous/timetables/words.hpp"

namespace fairset {
namespace timetabling {
namespace {

using simultaneous::Encoded;
using simultaneous::Obstacle;
using simultaneous::Problem;

constexpr std::array<std::string_view, 3> algorithms = {"auto", "greedy", "exact"};
constexpr const char* too_large =
    "there are too many clashes and slots to search beyond a greedy pass; split the events";
/// Evening out takes a step for each event and slot, and is left out past so many.
constexpr std::size_t most_steps_to_even_out = 100'000'000;

void check_options(const Options& options) {
  if (std::ranges::count(algorithms, options.algorithm) == 0) {
    throw InputError(fmt::format("there is no algorithm '{}' for timetables; use one of {}", options.algorithm,
                                 fmt::join(algorithms, ", ")));
  }
  check_limits(options);
}

NamedHypergraph named_hypergraph(const Instance& instance, const Problem& problem) {
  if (is_too_large_to_encode(problem)) throw InputError("the hypergraph is too large to write; leave out --hypergraph");
  const Encoded encoded(problem, true);
  NamedHypergraph named{encoded.graph()};
  named.vertex_names.reserve(named.graph.vertex_count());
  for (VertexId vertex : named.graph.vertices()) {
    const Encoded::Option option = encoded.option(vertex);
    named.vertex_names.push_back(
        {fmt::format("{}@{}", instance.events.label(option.variable), instance.slot_name(option.value))});
  }
  named.edge_names.reserve(named.graph.edge_count());
  for (EdgeId edge : named.graph.edges()) {
    const Encoded::Rule rule = encoded.rule(edge);
    if (rule.kind == Encoded::Rule::Kind::variable) {
      named.edge_names.push_back({std::string(instance.events.label(rule.index))});
      continue;
    }
    const std::string_view owner =
        rule.kind == Encoded::Rule::Kind::set ? instance.people.label(instance.person_of_set[rule.index]) : "rooms";
    named.edge_names.push_back({fmt::format("{}@{}", owner, instance.slot_name(rule.value))});
  }
  return named;
}

class Scheduler {
 public:
  Scheduler(const ScheduleRequest& request, const Options& options)
      : request_(request), options_(options), stop_(options), solved_(std::make_shared<Solved>()) {
    solved_->instance = read_instance(request, timetable_.warnings);
    timetable_.details = solved_;
  }

  Timetable run() {
    instance().wants_fewest ? use_fewest_slots() : use_given_slots();
    return std::move(timetable_);
  }

 private:
  const Instance& instance() const { return solved_->instance; }

  void use_given_slots() {
    const Problem& problem = instance().problem;
    export_hypergraph(problem);
    timetable_.slots = problem.value_count;
    timetable_.bound = static_cast<double>(problem.variable_count());
    simultaneous::Attempt attempt(problem, options_, stop_);
    attempt.run(floors::endless);
    timetable_.algorithm = attempt.algorithm();
    if (attempt.is_too_large()) timetable_.warnings.emplace_back(too_large);
    if (const auto& obstacle = attempt.obstacle()) refuse(*obstacle);
    if (const auto& values = attempt.values()) accept(problem, *values, timetable_.bound);
  }

  void use_fewest_slots() {
    const auto report = [this](const simultaneous::Fewest& best) {
      if (options_.progress) options_.progress({-static_cast<double>(best.count), -static_cast<double>(best.bound)});
    };
    const simultaneous::Fewest best = simultaneous::find_fewest(instance().problem, options_, stop_, report);
    timetable_.algorithm = best.algorithm;
    if (best.is_too_large) timetable_.warnings.emplace_back(too_large);
    if (!best.values) {
      if (best.obstacle) refuse(*best.obstacle);
      if (!request_.hypergraph.empty())
        timetable_.warnings.emplace_back("without a number of slots, no hypergraph is written");
      return;
    }
    timetable_.slots = best.count;
    timetable_.slots_bound = best.bound;
    timetable_.bound = -static_cast<double>(best.bound);
    if (best.obstacle) {
      timetable_.slots_bound_reason = describe_bound(instance(), best.bound, *best.obstacle);
    }
    solved_->witnesses = best.clique;
    const Problem problem = with_values(instance().problem, best.count);
    accept(problem, *best.values, -static_cast<double>(best.count));
    export_hypergraph(problem);
  }

  void accept(const Problem& problem, std::vector<Slot> slots, double objective) {
    // The first timetable found tends to crowd the early slots, and may leave the last ones empty.
    if (problem.variable_count() * problem.value_count <= most_steps_to_even_out) {
      std::vector<Event> events(slots.size());
      std::iota(events.rbegin(), events.rend(), 0);
      simultaneous::place_in_order(problem, events, simultaneous::Preference::emptiest, slots);
    }
    if (const auto fault = find_fault(instance(), slots)) throw std::logic_error("internal error: " + *fault);
    timetable_.objective = objective;
    timetable_.status = objective == timetable_.bound ? Status::optimal : Status::feasible;
    if (timetable_.status == Status::optimal) timetable_.guarantee = 1;
    timetable_.solution.reserve(slots.size());
    for (Event event = 0; event < slots.size(); ++event) {
      timetable_.solution.push_back({std::string(instance().events.label(event)), instance().slot_name(slots[event])});
    }
    solved_->slots = std::move(slots);
  }

  void refuse(const Obstacle& obstacle) {
    const simultaneous::Explanation explanation = explain(instance().problem, obstacle, options_, stop_);
    timetable_.status = Status::infeasible;
    timetable_.bound = -std::numeric_limits<double>::infinity();
    timetable_.conflict = describe_conflict(instance(), explanation);
    if (explanation.obstacle.kind != Obstacle::Kind::rooms) solved_->witnesses = explanation.obstacle.variables;
  }

  void export_hypergraph(const Problem& problem) {
    if (request_.hypergraph.empty()) return;
    const auto warnings = write_hypergraph(request_.hypergraph, named_hypergraph(instance(), problem));
    timetable_.warnings.insert(timetable_.warnings.end(), warnings.begin(), warnings.end());
    stop_ = Stop(options_);  // writing is no part of the search
  }

  const ScheduleRequest& request_;
  const Options& options_;
  Stop stop_;
  std::shared_ptr<Solved> solved_;
  Timetable timetable_;
};

}  // namespace
}  // namespace timetabling

Timetable schedule(const ScheduleRequest& request, const Options& options) {
  timetabling::check_options(options);
  return timetabling::Scheduler(request, options).run();
}

void declare(Settings& settings, ScheduleRequest& request, Options& options) {
  settings.table("enrolments", request.enrolments, "A table of person and event; - is standard input");
  settings.topic("Slots");
  settings
      .text("--slots", "N|NAME,...|fewest", request.slots,
            "Slots 1 to N, slots with these names, or as few as can be found")
      .is_required = true;
  settings.table("--allowed", request.allowed,
                 "A table of event and slot: an event listed there takes one of its slots");
  settings.count("--rooms", request.rooms, 1, unlimited - 1, "At most this many events in a slot");
  settings.topic("Columns");
  settings.text("--person-column", "COL", request.person_column, "The column of people (default: the first)");
  settings.text("--events", "COL,...", request.events,
                "The columns of events (default: the second). 'exam*' is all that start so; cells may list several, "
                "split at ';'");
  settings.reading_flags();
  declare_search(settings, options, {timetabling::algorithms.begin(), timetabling::algorithms.end()});
  settings.topic("Output");
  settings
      .text("--hypergraph", "FILE", request.hypergraph, "Also write the problem's hypergraph, in a format of 'convert'")
      .values = nullptr;
}

}  // namespace fairset
