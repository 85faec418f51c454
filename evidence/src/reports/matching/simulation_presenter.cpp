#include <fmt/format.h>

#include "evidence/src/reports/presenter.hpp"
#include "fairset/simulation.hpp"

namespace fairset {
namespace evidence {
namespace {

Json policy_json(const Simulation::Policy& policy) {
  const auto or_null = [](std::optional<double> share) { return share ? Json(*share) : Json(); };
  return {{"policy", policy.name},
          {"objective", policy.mean_objective},
          {"ratio", policy.ratio},
          {"worst_ratio", policy.worst_ratio},
          {"best_ratio", policy.best_ratio},
          {"guarantee", or_null(policy.guarantee)},
          {"mean_guarantee", or_null(policy.mean_guarantee)}};
}

void write_policies(const Simulation& simulation, RowWriter& out) {
  const Json titles = policy_json({});
  for (const auto& member : titles.items()) out.cell(member.key());
  out.end_row();
  for (const Simulation::Policy& policy : simulation.policies) {
    const Json row = policy_json(policy);
    for (const auto& member : row.items()) {
      const Json& value = member.value();
      const int digits = member.key() == "objective" ? 10 : 4;
      out.cell(value.is_number() ? fmt::format("{:.{}g}", value.get<double>(), digits)
               : value.is_null() ? ""
                                 : value.get<std::string>());
    }
    out.end_row();
  }
}

class SimulationPresenter : public Presenter {
 public:
  explicit SimulationPresenter(Simulation simulation) : simulation_(std::move(simulation)) {}

  Verdict verdict() const override { return Verdict::answered; }
  std::vector<std::string> warnings() const override { return simulation_.warnings; }
  std::vector<OutputTable> tables() const override {
    return {{"Policies", [this](RowWriter& out) { write_policies(simulation_, out); }}};
  }

  std::string summary() const override {
    return fmt::format("Offline: {}Ratios are to the bound of {:.12g}, over {} order{}.\n",
                       describe_outcome(simulation_, {}), simulation_.bound, orders(), orders() == 1 ? "" : "s");
  }

  Json json() const override {
    Json json = outcome_json(simulation_, {});
    json.erase("solution");
    json["orders"] = orders();
    for (const Simulation::Policy& policy : simulation_.policies) {
      json["policies"].emplace_back(policy_json(policy))["objectives"] = policy.objectives;
    }
    return json;
  }

 private:
  std::size_t orders() const {
    return simulation_.policies.empty() ? 0 : simulation_.policies.front().objectives.size();
  }

  Simulation simulation_;
};

}  // namespace
}  // namespace evidence

Presentation present(Simulation simulation) {
  return Presentation(std::make_shared<evidence::SimulationPresenter>(std::move(simulation)));
}

}  // namespace fairset
