#include "evidence/src/certificates/judge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace fairset::evidence {
namespace {

/// Beyond the error of adding weights in another order.
bool exceeds(double first, double second) {
  return first > second && first - second >= 1e-9 * std::min(std::abs(first), std::abs(second));
}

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

}  // namespace

Verification::Claim judge(const Recount& found) {
  const std::string status = found.claim["status"].text();
  if (!has_solution(found.claim)) return judge_no_answer(found, status);
  const double objective = found.claim["objective"].number();
  const double bound = found.claim.number("bound", std::numeric_limits<double>::infinity());
  if (exceeds(objective, found.objective) || exceeds(found.objective, objective)) {
    throw Violation(
        fmt::format("the objective is given as {}, but the solution is worth {}", objective, found.objective));
  }
  if (exceeds(objective, bound))
    throw Violation(fmt::format("the bound {} is below the objective {}", bound, objective));
  if (status == "optimal" && exceeds(bound, objective)) {
    throw Violation(fmt::format("the status is optimal, but the bound {} is above the objective {}", bound, objective));
  }

  const bool confirmed = !exceeds(found.bound, bound);
  std::string text =
      fmt::format("Confirmed: the solution {} and is worth {:.12g}.\n",
                  status == "relaxed" ? "breaks just the rules that it lists" : "meets every rule", objective);
  if (exceeds(found.bound, objective)) {
    text += fmt::format("Confirmed: no answer is worth more than {:.12g} (a gap of {:.3g}%).", found.bound,
                        100 * (found.bound - objective) / std::max(std::abs(found.bound), std::abs(objective)));
  } else {
    text += "Confirmed: no answer is worth more, so it is optimal.";
  }
  if (!confirmed) {
    text +=
        fmt::format("\nNot confirmed: the tighter bound {:.12g}{}, which rests on the solver's search or guarantee.",
                    bound, status == "optimal" ? " that makes it optimal" : "");
  }
  return {status_named(status), confirmed, objective, bound, found.bound, std::nullopt, text};
}

}  // namespace fairset::evidence
