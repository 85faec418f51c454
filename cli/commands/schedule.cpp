#include "commands/command.hpp"
#include "fairset/timetable.hpp"
#include "output/output.hpp"
#include "output/running_search.hpp"

namespace fairset::cli {
namespace {

class ScheduleCommand : public Command {
 public:
  About about() const override {
    return {"schedule", "Give every event a slot, so that nobody has two at once",
            "fairset schedule enrolments.csv --slots 21"};
  }

  void declare() override {
    fairset::declare(settings, request_, options_);
    output_.declare(settings, {.table = true, .certificate = true, .report = true});
  }

  Verdict run() override {
    output_.prepare(settings, {request_.hypergraph});
    Timetable timetable = schedule(request_, RunningSearch(options_, output_.quiet()).options());
    return output_.deliver(settings, present(request_, std::move(timetable)));
  }

 private:
  ScheduleRequest request_;
  Options options_;
  Output output_;
};

}  // namespace

std::unique_ptr<Command> schedule_command() { return std::make_unique<ScheduleCommand>(); }

}  // namespace fairset::cli
