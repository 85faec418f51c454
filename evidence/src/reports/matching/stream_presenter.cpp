#include <fmt/format.h>

#include "evidence/src/reports/presenter.hpp"
#include "formats/src/text/text_file.hpp"
#include "reductions/src/online/stream.hpp"

namespace fairset {
namespace evidence {
namespace {

class StreamPresenter : public Presenter {
 public:
  explicit StreamPresenter(StreamLog log) : served_(std::move(log.details)) {}

  Verdict verdict() const override { return Verdict::answered; }
  std::optional<std::string> text(const std::string& /*path*/) const override { return served_->answers; }

  std::string summary() const override {
    const online::Registrar::Totals& totals = served_->registrar.totals();
    return fmt::format("Matched {} of {} items, in {} pairs of value {:.12g} (policy: {}).\n", totals.matched_items,
                       totals.items, totals.pairs, totals.weight, to_string(served_->registrar.policy())) +
           (served_->errors > 0 ? fmt::format("Lines answered with an error: {}.\n", served_->errors) : "");
  }

  Json json() const override {
    const online::Registrar& registrar = served_->registrar;
    Outcome outcome;
    outcome.status = Status::feasible;
    outcome.objective = registrar.totals().weight;
    outcome.algorithm = to_string(registrar.policy());
    Json json = outcome_json(outcome, {});
    for (std::uint32_t item = 0; item < registrar.totals().items; ++item) {
      for (const std::uint32_t platform : registrar.platforms(item)) {
        json["solution"].push_back({{"item", registrar.item_id(item)}, {"platform", registrar.platform_id(platform)}});
      }
    }
    json["errors"] = Json::array();
    for (Lines lines(served_->answers, ""); lines.next();) {
      if (lines.line().starts_with(R"({"error")")) json["errors"].push_back(Json::parse(lines.line()));
    }
    return json;
  }

 private:
  std::shared_ptr<const online::Served> served_;
};

}  // namespace
}  // namespace evidence

Presentation present(StreamLog log) {
  if (!log.details) throw InputError("only a log that `serve` returned can be presented");
  return Presentation(std::make_shared<evidence::StreamPresenter>(std::move(log)));
}

}  // namespace fairset
