#include "evidence/src/reports/matching/match_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "evidence/src/reports/outcome.hpp"
#include "reductions/src/matching/figures.hpp"
#include "reductions/src/matching/model/explain.hpp"

namespace fairset::evidence {
namespace {

using namespace matching;

constexpr std::size_t most_names_told = 10;

std::string describe_ranks(const std::vector<std::size_t>& profile) {
  std::vector<std::string> parts;
  const std::size_t told = std::min(profile.size(), most_ranks_told);
  parts.reserve(told + 1);
  for (std::size_t rank = 1; rank <= told; ++rank)
    parts.push_back(fmt::format("{} choice {}", ordinal(rank), profile[rank - 1]));
  if (told < profile.size()) {
    parts.push_back(
        fmt::format("later {}", std::accumulate(profile.begin() + most_ranks_told, profile.end(), std::size_t{0})));
  }
  return parts.empty() ? "" : fmt::format("Obtained: {}.\n", fmt::join(parts, ", "));
}

std::string describe_placement(const MatchView& view) {
  const Problem& problem = view.problem();
  const std::vector<int> partners = view.partners(item_side);
  std::vector<std::string> unmatched;
  std::size_t partly = 0;
  for (std::uint32_t item = 0; item < partners.size(); ++item) {
    if (partners[item] == 0) unmatched.emplace_back(problem.id(item_side, item));
    if (partners[item] > 0 && partners[item] < problem.parties[item_side].capacities[item]) ++partly;
  }
  std::string text =
      fmt::format("Matched {} of {} items, in {} pairs; {} unmatched", partners.size() - unmatched.size(),
                  partners.size(), view.matching.solution.size(), unmatched.size());
  text += partly > 0 ? fmt::format(", and {} with fewer platforms than they could take.\n", partly) : ".\n";
  text += describe_ranks(view.matching.profile);
  if (problem.is_ranked && !unmatched.empty())
    text += fmt::format("Got nothing: {}.\n", first_few(unmatched, most_names_told));
  if (!view.matching.cancelled.empty())
    text += fmt::format("Cancelled: {}.\n", first_few(view.matching.cancelled, most_names_told));
  if (view.request.keep) {
    text += fmt::format("Kept {} of the {} earlier pairs.\n", measure(Goal::kept, problem, view.pairs()).front(),
                        problem.earlier_pairs);
  }
  return text;
}

}  // namespace

std::string ordinal(std::size_t number) {
  constexpr std::array endings{"th", "st", "nd", "rd"};
  const bool is_regular = number % 10 >= endings.size() || number % 100 / 10 == 1;
  return fmt::format("{}{}", number, endings[is_regular ? 0 : number % 10]);
}

std::string first_few(const std::vector<std::string>& names, std::size_t most) {
  const std::string list = fmt::format("{}", fmt::join(std::span(names).first(std::min(most, names.size())), ", "));
  return names.size() > most ? fmt::format("{} and {} more", list, names.size() - most) : list;
}

std::string describe_matching_outcome(const MatchView& view) {
  const Matching& matching = view.matching;
  if (!matching.shortage.empty()) return matching.shortage + '\n' + describe_outcome(matching, matching.conflict);
  const bool is_other_goal_open = matching.status == Status::feasible && !view.problem().wants_only_weight();
  if (!is_other_goal_open)
    return describe_outcome(matching, matching.conflict) + describe_goals(view.problem(), matching);
  std::string text = fmt::format("Not every goal is proven. Value {:.12g}", matching.objective);
  if (std::ranges::count(view.problem().goals, Goal::weight) > 0 && matching.gap() > 0 &&
      std::isfinite(matching.gap())) {
    text += fmt::format(", within {} of the most that the earlier goals allow", gap_as_percent(matching.gap()));
  }
  return text + fmt::format(" (method: {}).\n", matching.algorithm) + describe_goals(view.problem(), matching);
}

std::string price_unit(const Matching& matching) {
  return matching.priced_goal == name_of(Goal::weight) ? "" : " in the goal " + matching.priced_goal;
}

std::string summarise_matching(const MatchView& view) {
  constexpr std::size_t most_quotas_told = 5;
  std::string text = describe_matching_outcome(view);
  if (!view.matching.has_answer()) return text;
  text += describe_placement(view);
  const std::vector<Usage> costliest = costliest_quotas(view.model(), view.answer(), most_quotas_told);
  if (!costliest.empty()) {
    text += fmt::format("Costliest quotas, with their prices (easing one by a place gains up to about that{}):\n",
                        price_unit(view.matching));
  }
  for (const Usage& usage : costliest) {
    text += fmt::format("  {:>8.3g}  {}\n", std::abs(usage.price), describe(view.problem(), usage.of));
  }
  return text;
}

}  // namespace fairset::evidence
