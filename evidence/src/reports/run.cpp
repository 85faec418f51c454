#include "fairset/run.hpp"

#include <fmt/format.h>

#include "evidence/src/reports/presenter.hpp"
#include "fairset/flags.hpp"

namespace fairset {
namespace evidence {
namespace {

class RunPresenter : public Presenter {
 public:
  RunPresenter(RunRequest request, DecodedResult result) : request_(std::move(request)), result_(std::move(result)) {}

  Verdict verdict() const override { return verdict_of(result_); }
  std::vector<std::string> warnings() const override { return result_.warnings; }
  std::string summary() const override { return describe_outcome(result_, result_.conflict) + result_.note; }

  /// Valid JSON that is also easy to read and to grep: a list has an element on each line.
  std::optional<std::string> text(const std::string& /*path*/) const override {
    if (!result_.has_answer()) return std::nullopt;
    const nlohmann::json& solution = result_.solution;
    if (!solution.is_array() || solution.empty()) return solution.dump(2) + "\n";
    std::string text;
    for (const auto& element : solution) text += fmt::format("{}\n  {}", text.empty() ? '[' : ',', element.dump());
    return text + "\n]\n";
  }

  Json json() const override {
    Json json = outcome_json(result_, result_.conflict);
    json["solution"] = result_.solution;
    for (const auto& detail : result_.details.items()) json[detail.key()] = detail.value();
    return json;
  }

  Certificate certificate() const override {
    RunRequest request{request_.reduction};
    Options options;
    Settings settings;
    declare(settings, request, options);
    nlohmann::json evidence = result_.evidence;
    if (evidence.is_null()) {
      const std::vector<std::uint32_t> vertices(result_.vertices.begin(), result_.vertices.end());
      evidence = {{"vertices", vertices}, {"prices", result_.prices}};
    }
    Certificate certificate("run", settings, make_claim(json(), std::move(evidence)));
    certificate.add_input("file", request_.source);
    return certificate;
  }

 private:
  RunRequest request_;
  DecodedResult result_;
};

}  // namespace
}  // namespace evidence

Presentation present(RunRequest request, DecodedResult result) {
  return Presentation(std::make_shared<evidence::RunPresenter>(std::move(request), std::move(result)));
}

}  // namespace fairset
