#include "reductions/src/ranking/solver/attainable.hpp"

#include <algorithm>

#include "reductions/src/ranking/search/completion.hpp"
#include "reductions/src/ranking/search/time_share.hpp"

namespace fairset::ranking {
namespace {

using As = Treatment::As;

/// Shares of the time that is left: for asking whether the eased rules can all hold, and for the least violation.
constexpr double share_for_eased_rules = 0.3;
constexpr double share_for_violation = 0.5;

/// Lowers each soft minimum to what its group can supply under its own hard rules, and raises each maximum likewise.
/// That takes the same amount off the violation of every ranking, and it is usually all of it.
std::vector<Rule> eased_rules(const Problem& problem, Treatment treatment) {
  auto hard = rules_by_group(problem, problem.rules);
  for (auto& own : hard) std::erase_if(own, [&](const Rule* rule) { return treatment.of(*rule) != As::hard; });
  std::vector<Rule> rules = problem.rules;
  for (Rule& rule : rules) {
    if (treatment.of(rule) != As::soft || rule.window > 0 || !problem.can_bind(rule, problem.top)) continue;
    const int members = problem.groups[rule.group].size;
    const int others = static_cast<int>(problem.size()) - members;
    const Limits reach = limits_of(hard[rule.group], problem.top, others);
    std::vector<int> table(rule.last);
    for (int prefix = rule.first; prefix <= rule.last; ++prefix) {
      table[prefix - 1] = rule.is_minimum ? std::min({rule.limit(prefix), reach.high[prefix - 1], members})
                                          : std::max({rule.limit(prefix), reach.low[prefix - 1], prefix - others});
    }
    rule.table = std::make_shared<const std::vector<int>>(std::move(table));
  }
  return rules;
}

Model without_best_effort(Model model) {
  for (Band& band : model.bands) {
    if (!band.is_best_effort) continue;
    static_cast<Limits&>(band) = Limits(model.top);
    band.cost = 0;
  }
  return model;
}

/// Makes one member too few or too many under a firm rule cost more than all that this ranking does to the others.
void put_firm_rules_first(Model& model, const Sequence& sequence) {
  const std::vector<std::int64_t> excesses = model.excesses(sequence);
  std::int64_t cost = 1;
  for (std::size_t band = 0; band < excesses.size(); ++band)
    cost += model.bands[band].is_best_effort ? excesses[band] : 0;
  for (Band& band : model.bands) {
    if (!band.is_hard() && !band.is_best_effort) band.cost = cost;
  }
}

}  // namespace

Attainable find_attainable(const Problem& problem, bool relax, const Options& options, const Stop& stop) {
  const std::vector<Item> candidates = shortlist(problem);
  const bool is_call = problem.objective == Objective::call;
  const Treatment strict{As::hard, is_call ? As::watched : As::hard};
  const Treatment lenient{relax ? As::soft : As::hard, is_call ? As::watched : As::soft};
  if (std::ranges::none_of(problem.rules, [&](const Rule& rule) { return lenient.of(rule) == As::soft; })) {
    return {Model(problem, candidates, problem.rules, problem.top, strict), {}};
  }

  const std::vector<Rule> rules = eased_rules(problem, lenient);
  Errand errand;
  errand.seed = options.seed;
  Model model(problem, candidates, rules, problem.top, strict);
  Completion all_met = complete(problem, model, errand, time_share(stop, options, share_for_eased_rules));
  if (!all_met.sequence.empty()) return {std::move(model), std::move(all_met.sequence)};

  model = Model(problem, candidates, rules, problem.top, lenient);
  Completion least =
      complete(problem, without_best_effort(model), errand, time_share(stop, options, share_for_violation));
  if (least.sequence.empty() && !least.proven) least = complete(problem, without_best_effort(model), errand, stop);
  if (least.sequence.empty()) return {std::move(model), {}, least.proven ? Status::infeasible : Status::unknown};
  if (std::ranges::any_of(model.bands, &Band::is_best_effort)) {
    put_firm_rules_first(model, least.sequence);
    errand.start = least.sequence;
    least = complete(problem, model, errand, time_share(stop, options, share_for_violation));
  }
  const std::int64_t doubt =
      model.violation(least.sequence) - std::max<std::int64_t>(least.least, all_met.proven ? 1 : 0);
  return {std::move(model), std::move(least.sequence), doubt > 0 ? Status::feasible : Status::optimal, doubt};
}

}  // namespace fairset::ranking
