#include "evidence/src/certificates/judge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/src/support/tolerance.hpp"

namespace fairset::evidence {
namespace {

/// A claim's own sums of decimals may be off by this share, where whole numbers may not.
constexpr double summing_error = 1e-12;

/// Compares numbers at the precision that the objective has.
class Scale {
 public:
  explicit Scale(const Recount& found)
      : tolerance_(found.tolerance.value_or(relative_tolerance * std::abs(found.objective))),
        is_exact_(found.tolerance == 0.0) {}

  /// For two numbers that the recount found.
  bool truly_exceeds(double first, double second) const { return first > second + tolerance_; }
  /// Where one of them is claimed.
  bool exceeds(double first, double second) const {
    const bool are_whole = first == std::floor(first) && second == std::floor(second);
    const double error = is_exact_ && are_whole ? 0 : summing_error * std::min(std::abs(first), std::abs(second));
    return first > second && first - second > std::max(tolerance_, error);
  }
  std::string spell(double number) const {
    return is_exact_ ? fmt::format("{}", number) : fmt::format("{:.12g}", number);
  }

 private:
  double tolerance_;
  bool is_exact_;
};

Verification::Claim judge_no_answer(const Recount& found, const std::string& status) {
  if (!found.claim["solution"].list().empty()) throw Violation("the status is " + status + ", but there is a solution");
  const bool confirmed = status == "unknown" || found.bound == -std::numeric_limits<double>::infinity();
  const char* text = status == "unknown" ? "No answer is claimed."
                     : confirmed         ? "Confirmed: no answer exists, as one rule cannot be met even alone."
                                         : "Not confirmed: that no answer exists was proven by a search.";
  return {.status = status == "unknown" ? Status::unknown : Status::infeasible, .confirmed = confirmed, .text = text};
}

Status status_named(const std::string& name) {
  for (const Status status :
       {Status::optimal, Status::feasible, Status::infeasible, Status::unknown, Status::relaxed}) {
    if (to_string(status) == name) return status;
  }
  throw Violation("there is no status " + name);
}

/// Adds to the verdict what the evidence proves of the claimed bound.
void judge_bound(const Recount& found, const Scale& scale, Verification::Claim& verdict) {
  const double objective = verdict.objective;
  const double bound = verdict.bound;
  const bool claims_optimum = verdict.status == Status::optimal;
  if (scale.exceeds(objective, bound)) {
    throw Violation(fmt::format("the bound {} is below the objective {}", bound, objective));
  }
  if (claims_optimum && scale.exceeds(bound, objective)) {
    throw Violation(fmt::format("the status is optimal, but the bound {} is above the objective {}", bound, objective));
  }

  const bool has_gap = scale.truly_exceeds(found.bound, found.objective);
  if (has_gap) {
    const double size = std::max(std::abs(found.bound), std::abs(found.objective));
    verdict.text += fmt::format("\nConfirmed: no answer is worth more than {} (a gap of {:.3g}%).",
                                scale.spell(found.bound), 100 * (found.bound - found.objective) / size);
  } else {
    verdict.text += "\nConfirmed: no answer is worth more, so it is optimal.";
  }
  verdict.confirmed = claims_optimum ? !has_gap : !scale.exceeds(found.bound, bound);
  if (verdict.confirmed) return;
  verdict.text +=
      fmt::format("\nNot confirmed: the tighter bound {}{}, which rests on the solver's search or guarantee.",
                  scale.spell(bound), claims_optimum ? " that makes it optimal" : "");
}

}  // namespace

Verification::Claim judge(const Recount& found) {
  const std::string status = found.claim["status"].text();
  if (!has_solution(found.claim)) return judge_no_answer(found, status);
  const Scale scale(found);
  const double objective = found.claim["objective"].number();
  if (scale.exceeds(objective, found.objective) || scale.exceeds(found.objective, objective)) {
    throw Violation(
        fmt::format("the objective is given as {}, but the solution is worth {}", objective, found.objective));
  }

  const double bound = found.claim.number("bound", std::numeric_limits<double>::infinity());
  Verification::Claim verdict{status_named(status), true, objective, bound, found.bound, std::nullopt, ""};
  verdict.text = fmt::format("Confirmed: the solution {} and is worth {}.",
                             status == "relaxed" ? "breaks just the rules that it lists" : "meets every rule",
                             scale.spell(found.objective));
  if (found.has_bound) judge_bound(found, scale, verdict);
  for (const std::string& claim : found.confirmed) verdict.text += fmt::format("\nConfirmed: {}", claim);
  for (const std::string& claim : found.unconfirmed) verdict.text += fmt::format("\nNot confirmed: {}", claim);
  verdict.confirmed = verdict.confirmed && found.unconfirmed.empty();
  return verdict;
}

}  // namespace fairset::evidence
