#include "reductions/src/ranking/search/completion.hpp"

#include <algorithm>
#include <cmath>

#include "reductions/src/ranking/search/counts.hpp"
#include "reductions/src/ranking/search/search.hpp"

namespace fairset::ranking {

Completion complete(const Problem& problem, Model model, const Errand& errand, const Stop& stop) {
  if (is_plainly_infeasible(model)) return {{}, true};
  if (model.violation(model.sorted) == 0) return {model.sorted, true};
  model.forget_scores();
  if (model.is_by_counts && !suits_the_search(model)) return complete_by_counts(model, errand, stop);

  Goal goal;
  goal.start = errand.start;
  goal.seed = errand.seed;
  goal.effort = model.is_by_counts ? std::min(errand.effort, effort_before_counting) : errand.effort;
  if (errand.allowance >= 0) {
    goal.least = -static_cast<double>(errand.allowance) - 0.5;
    goal.is_enough = [](const Found& found) { return !found.sequence.empty(); };
  }
  Found found = search(problem, model, goal, stop);
  const bool is_settled = found.proven || (errand.allowance >= 0 && !found.sequence.empty());
  if (model.is_by_counts && !is_settled) {
    Errand further = errand;
    further.start = std::move(found.sequence);
    return complete_by_counts(model, further, stop);
  }
  Completion completion{std::move(found.sequence), found.proven};
  if (!completion.sequence.empty()) {
    completion.least = std::llround(found.proven ? -found.value : std::max(0.0, std::ceil(-found.bound - found.slack)));
  }
  return completion;
}

}  // namespace fairset::ranking
