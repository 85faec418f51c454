#include "reductions/src/ranking/solver/conflict.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <optional>
#include <tuple>

#include "reductions/src/ranking/search/completion.hpp"

namespace fairset::ranking {
namespace {

/// A conflict is still looked for this many seconds after the time is up, and each trial gets this many steps.
constexpr double grace_seconds = 0.2;
constexpr double effort_per_trial = 3e7;
/// Fewer rules than this read as well one by one as in a count.
constexpr std::size_t fewest_counted = 2;
/// A count names up to this many of the user's rules.
constexpr std::size_t most_texts = 6;

/// Rules of one kind on the values of one column, which share no item.
struct Tally {
  std::map<std::uint32_t, const Rule*> rules;  ///< the tightest for each group
  int places = 0;                              ///< the positions that they all speak of
  std::int64_t total = 0;                      ///< the members that they need, or that they let in
  int others = 0;                              ///< for maximums, the items in none of the groups

  const Rule& any() const { return *rules.begin()->second; }
  bool is_impossible() const { return any().is_minimum ? total > places : total + others < places; }
};

int limit_at(const Rule& rule, int length) { return rule.limit(std::min(length, rule.last)); }

/// The first tally of rules that the first `length` positions cannot meet.
std::optional<Tally> find_tally(const Problem& problem, std::span<const Rule> rules, int length) {
  std::map<std::tuple<int, bool, int>, Tally> tallies;
  for (const Rule& rule : rules) {
    const Group& group = problem.groups[rule.group];
    const bool applies = rule.window > 0 || (rule.first <= length && length <= rule.last);
    if (!group.exclusive || !applies || (rule.is_minimum && limit_at(rule, length) == 0)) continue;
    const Rule*& tightest = tallies[{group.column, rule.is_minimum, rule.window}].rules[rule.group];
    if (tightest == nullptr || rule.excess(length, limit_at(*tightest, length)) > 0) tightest = &rule;
  }
  for (auto& [kind, tally] : tallies) {
    tally.places = tally.any().window > 0 ? std::min(length, tally.any().window) : length;
    tally.others = static_cast<int>(problem.size());
    for (const auto& [group, rule] : tally.rules) {
      const int size = problem.groups[group].size;
      tally.total += rule->is_minimum ? limit_at(*rule, length) : std::min(size, limit_at(*rule, length));
      tally.others -= size;
    }
    if (tally.rules.size() >= fewest_counted && tally.is_impossible()) return tally;
  }
  return std::nullopt;
}

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

/// "6 places, but 5 values of country at 1 each (--max country=*:1)"
std::string describe_tally(const Problem& problem, const Tally& tally, int length) {
  const int limit = limit_at(tally.any(), length);
  bool are_alike = true;
  std::vector<std::string_view> texts;
  for (const auto& [group, rule] : tally.rules) {
    are_alike = are_alike && limit_at(*rule, length) == limit;
    if (texts.size() <= most_texts && std::ranges::count(texts, rule->text) == 0) texts.emplace_back(rule->text);
  }
  if (texts.size() > most_texts) texts.back() = "…";
  std::string claim;
  if (tally.any().is_minimum) {
    claim = are_alike ? fmt::format("need {} each", limit) : fmt::format("need {} in all", tally.total);
  } else if (are_alike && tally.total == limit * std::ssize(tally.rules)) {
    claim = fmt::format("at {} each", limit);
  } else {
    claim = fmt::format("{}can fill only {}", are_alike ? fmt::format("at up to {} each ", limit) : "", tally.total);
  }
  if (!tally.any().is_minimum && tally.others > 0) {
    claim += fmt::format(", and {} has {}", problem.source, counted(tally.others, "other row"));
  }
  const std::string_view where = tally.any().window > 0 ? " in a row" : length < problem.top ? " at the top" : "";
  return fmt::format("{}{}, but {} values of {} {} ({})", counted(tally.places, "place"), where, tally.rules.size(),
                     problem.columns[problem.groups[tally.any().group].column], claim, fmt::join(texts, ", "));
}

std::string describe_rule(const Problem& problem, const Rule& rule, int length) {
  const Group& group = problem.groups[rule.group];
  const int prefix = std::min(length, rule.last);
  const int limit = rule.limit(prefix);
  const int others = static_cast<int>(problem.size()) - group.size;
  if (rule.is_inclusion) return fmt::format("{} must be in the top {}", counted(limit, "named row"), prefix);
  std::string sentence = fmt::format("{} {} {} of ", group.name, rule.is_minimum ? "needs" : "may have at most", limit);
  sentence += rule.window > 0 ? fmt::format("any {} in a row", rule.window) : fmt::format("the top {}", prefix);
  if (rule.is_minimum && group.size < limit) sentence += fmt::format(", and {} has {}", problem.source, group.size);
  Limits limits(prefix);
  limits.add(rule);
  if (!rule.is_minimum && others < prefix - limits.high.back()) {
    sentence += fmt::format(", and {} has {}", problem.source, counted(others, "other row"));
  }
  return sentence;
}

}  // namespace

bool is_overbooked(const Problem& problem, std::span<const Rule> rules, int length) {
  return find_tally(problem, rules, length).has_value();
}

Conflict find_conflict(const Problem& problem, const Options& options, const Stop& stop) {
  Options with_grace = options;
  with_grace.time_limit = stop.remaining() + grace_seconds;
  const Stop grace(with_grace);
  const std::vector<Item> candidates = shortlist(problem);
  Errand errand;
  errand.seed = options.seed;
  errand.effort = effort_per_trial;
  const auto is_infeasible = [&](const std::vector<Rule>& rules, int length) {
    if (is_overbooked(problem, rules, length)) return true;
    return !grace.reached() &&
           complete(problem, Model(problem, candidates, rules, length), errand, grace).is_impossible();
  };

  Conflict conflict{problem.rules, problem.top, {}};
  std::vector<Rule>& rules = conflict.rules;
  std::erase_if(rules, [](const Rule& rule) { return rule.is_best_effort; });
  for (int fillable = 0; fillable + 1 < conflict.prefix;) {
    const int length = std::min(2 * fillable + 1, (fillable + conflict.prefix) / 2);  // short trials are the cheap ones
    (is_infeasible(rules, length) ? conflict.prefix : fillable) = length;
  }
  if (const std::optional<Tally> tally = find_tally(problem, rules, conflict.prefix)) {
    Conflict by_count{{}, conflict.prefix, describe_tally(problem, *tally, conflict.prefix)};
    for (const auto& [group, rule] : tally->rules) by_count.rules.push_back(*rule);
    // A rule that fails by itself says more.
    const auto fails_alone = [&](const Rule& rule) {
      const int size = problem.groups[rule.group].size;
      return rule.is_minimum && limit_at(rule, conflict.prefix) > std::min(size, conflict.prefix);
    };
    if (std::ranges::none_of(by_count.rules, fails_alone)) return by_count;
  }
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
  if (!conflict.count.empty()) return {conflict.count};
  std::vector<std::string> sentences;
  sentences.reserve(conflict.rules.size());
  for (const Rule& rule : conflict.rules) {
    sentences.push_back(fmt::format("{} ({})", describe_rule(problem, rule, conflict.prefix), rule.text));
  }
  return sentences;
}

}  // namespace fairset::ranking
