#include <fmt/format.h>

#include "evidence/src/reports/presenter.hpp"
#include "fairset/verify.hpp"

namespace fairset {
namespace evidence {
namespace {

class VerificationPresenter : public Presenter {
 public:
  explicit VerificationPresenter(Verification found) : found_(std::move(found)) {}

  Verdict verdict() const override { return found_.valid ? Verdict::answered : Verdict::violation_found; }
  std::vector<std::string> warnings() const override { return found_.warnings; }
  std::optional<std::string> text(const std::string& /*path*/) const override { return summary(); }

  std::string summary() const override {
    if (!found_.valid) return "Not valid: " + found_.cause + ".\n";
    std::string text = "Valid. The inputs are unchanged.\n";
    for (const Verification::Claim& claim : found_.claims) {
      if (claim.query) text += fmt::format("Query {}:\n", *claim.query);
      text += claim.text + "\n";
    }
    return text;
  }

  Json json() const override {
    if (!found_.valid) return {{"version", 1}, {"valid", false}, {"cause", found_.cause}};
    Json results = Json::array();
    for (const Verification::Claim& claim : found_.claims) {
      Json& entry = results.emplace_back(Json{{"status", to_string(claim.status)}, {"confirmed", claim.confirmed}});
      if (claim.status != Status::infeasible && claim.status != Status::unknown) {
        entry.update(
            Json{{"objective", claim.objective}, {"bound", claim.bound}, {"confirmed_bound", claim.confirmed_bound}});
      }
      if (claim.query) entry["query"] = *claim.query;
    }
    return {{"version", 1}, {"valid", true}, {"results", std::move(results)}};
  }

 private:
  Verification found_;
};

}  // namespace
}  // namespace evidence

Presentation present(Verification verification) {
  return Presentation(std::make_shared<evidence::VerificationPresenter>(std::move(verification)));
}

}  // namespace fairset
