#include "reductions/src/ranking/solver/conflict.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "reductions/src/ranking/search/search.hpp"

namespace fairset::ranking {

Conflict find_conflict(const Problem& problem, const Options& options, const Stop& stop) {
  Options with_grace = options;
  with_grace.time_limit = stop.remaining() + 0.2;
  const Stop grace(with_grace);
  const std::vector<Item> candidates = shortlist(problem);
  const auto is_infeasible = [&](const std::vector<Rule>& rules, int length) {
    if (grace.reached()) return false;
    Model model(problem, candidates, rules, length);
    model.forget_scores();
    const Found found = search(problem, model, {{}, options.seed, 3e7, false, nullptr}, grace);
    return found.proven && found.sequence.empty();
  };

  Conflict conflict{problem.rules, problem.top};
  for (int fillable = 0; fillable + 1 < conflict.prefix;) {
    const int length = std::min(2 * fillable + 1, (fillable + conflict.prefix) / 2);  // short trials are the cheap ones
    (is_infeasible(conflict.rules, length) ? conflict.prefix : fillable) = length;
  }
  std::vector<Rule>& rules = conflict.rules;
  std::erase_if(rules, [&](const Rule& rule) { return !problem.can_bind(rule, conflict.prefix); });
  for (std::size_t chunk = rules.size(); chunk > 1;) {
    chunk = (chunk + 1) / 2;
    for (std::size_t end = rules.size(); end > 0 && !grace.reached();) {
      const std::size_t begin = end - std::min(chunk, end);
      std::vector<Rule> rest = rules;
      rest.erase(rest.begin() + begin, rest.begin() + end);
      if (is_infeasible(rest, conflict.prefix)) rules = std::move(rest);
      end = begin;
    }
  }
  return conflict;
}

std::vector<std::string> describe(const Problem& problem, const Conflict& conflict) {
  std::vector<std::string> sentences;
  for (const Rule& rule : conflict.rules) {
    const Group& group = problem.groups[rule.group];
    const int prefix = std::min(conflict.prefix, rule.last);
    const int limit = rule.limit(prefix);
    const int others = static_cast<int>(problem.size()) - group.size;
    std::string sentence = fmt::format("{} {} {} of the top {}", group.name,
                                       rule.is_minimum ? "needs" : "may have at most", limit, prefix);
    if (rule.is_minimum && group.size < limit) sentence += fmt::format(", and {} has {}", problem.source, group.size);
    if (!rule.is_minimum && others < prefix - limit) {
      sentence += fmt::format(", and {} has {} other row{}", problem.source, others, others == 1 ? "" : "s");
    }
    sentences.push_back(fmt::format("{} ({})", sentence, rule.text));
  }
  return sentences;
}

}  // namespace fairset::ranking
