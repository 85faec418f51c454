#include "commands/command.hpp"
#include "fairset/flags.hpp"
#include "fairset/simulation.hpp"
#include "output/output.hpp"
#include "output/running_search.hpp"

namespace fairset::cli {
namespace {

class SimulateCommand : public Command {
 public:
  About about() const override {
    return {"simulate", "Replay a matching instance online, and compare each policy with the offline bound",
            "fairset simulate choices.csv --items students.csv --platforms courses.csv --quotas quotas.csv --runs 20"};
  }

  void declare() override {
    fairset::declare(settings, request_, options_);
    output_.declare(settings, {.table = true});
  }

  Verdict run() override {
    output_.prepare(settings, {request_.arrivals}, request_.orders);
    Simulation simulation = simulate(request_, RunningSearch(options_, output_.quiet()).options());
    return output_.deliver(settings, present(std::move(simulation)));
  }

 private:
  SimulationRequest request_;
  Options options_;
  Output output_;
};

}  // namespace

std::unique_ptr<Command> simulate_command() { return std::make_unique<SimulateCommand>(); }

}  // namespace fairset::cli
