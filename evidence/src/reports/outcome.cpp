#include "evidence/src/reports/outcome.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

namespace fairset::evidence {
namespace {

nlohmann::ordered_json number_or_null(bool known, double value) {
  return known && std::isfinite(value) ? nlohmann::ordered_json(value) : nlohmann::ordered_json();
}

}  // namespace

nlohmann::ordered_json outcome_json(const Outcome& outcome, const std::vector<std::string>& conflict) {
  nlohmann::ordered_json json;
  json["version"] = 1;
  json["status"] = to_string(outcome.status);
  json["objective"] = number_or_null(outcome.has_answer(), outcome.objective);
  json["bound"] = number_or_null(outcome.status != Status::infeasible, outcome.bound);
  json["gap"] = number_or_null(outcome.has_answer(), outcome.gap());
  json["algorithm"] = outcome.algorithm;
  json["guarantee"] = number_or_null(outcome.guarantee.has_value(), outcome.guarantee.value_or(0));
  json["solution"] = nlohmann::ordered_json::array();
  if (outcome.status == Status::infeasible) json["conflict"] = conflict;
  return json;
}

std::string value_text(double value) {
  constexpr double large = 1e9;
  return std::abs(value) < large ? fmt::format("{:.12g}", value) : fmt::format("{}", value);
}

std::string gap_as_percent(double gap) {
  const double step = std::pow(10.0, std::floor(std::log10(gap * 100)) - 1);
  return fmt::format("{:.6g}%", std::ceil(gap * 100 / step - 1e-9) * step);
}

std::string describe_outcome(const Outcome& outcome, const std::vector<std::string>& conflict) {
  if (outcome.status == Status::unknown) {
    return "No answer was found, and it is not proven that none exists. Try --algorithm auto or a longer "
           "--time-limit.\n";
  }
  if (outcome.status == Status::infeasible) {
    std::string text = "The rules cannot all be met (proven). In conflict:\n";
    for (const std::string& rule : conflict) text += "  " + rule + "\n";
    return text;
  }
  if (outcome.status == Status::optimal) {
    return fmt::format("Proven optimal: value {} (method: {}).\n", value_text(outcome.objective), outcome.algorithm);
  }
  std::string text =
      fmt::format("Value {}; no answer can exceed {}", value_text(outcome.objective), value_text(outcome.bound));
  if (outcome.gap() > 0 && std::isfinite(outcome.gap())) {
    text += ", so this is within " + gap_as_percent(outcome.gap()) + " of the best";
  }
  return text + fmt::format(" (method: {}).\n", outcome.algorithm);
}

Verdict verdict_of(const Outcome& outcome) {
  if (outcome.status == Status::infeasible) return Verdict::proven_infeasible;
  return outcome.has_answer() ? Verdict::answered : Verdict::no_answer;
}

}  // namespace fairset::evidence
