// What changes the set of pairs once the choices are read.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/src/text/fold.hpp"
#include "reductions/src/matching/groups.hpp"
#include "reductions/src/matching/input/cells.hpp"
#include "reductions/src/matching/input/reading.hpp"

namespace fairset::matching {
namespace {

/// Of items × platforms, for --unlisted. Solving takes about 100 bytes for each.
constexpr std::size_t most_unlisted_pairs = 50'000'000;

enum class IfUnknown : std::uint8_t { refuse, warn };

std::pair<std::uint32_t, std::uint32_t> members_of(const PairRule& rule) { return {rule.item, rule.platform}; }

void sort_and_merge(std::vector<PairRule>& rules) {
  std::ranges::stable_sort(rules, {}, members_of);
  const auto is_same = [](const PairRule& one, const PairRule& other) { return members_of(one) == members_of(other); };
  rules.erase(std::unique(rules.begin(), rules.end(), is_same), rules.end());
}

/// Sorted, and each pair once.
std::vector<PairRule> read_pair_table(const Reading& reading, const Table& table, std::array<IfUnknown, 2> if_unknown) {
  const std::array<std::size_t, 2> columns = reading.pair_columns(table);
  std::vector<PairRule> rules;
  std::size_t skipped = 0;
  std::string first_skipped;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    std::array<std::optional<std::uint32_t>, 2> members;
    for (Side side : {item_side, platform_side}) {
      const IdIndex& ids = reading.problem.parties[side].ids;
      const std::string_view id = table.cell(row, columns[side]);
      try {
        members[side] = ids.find(id);
      } catch (const InputError& error) {
        throw InputError(table.name(), table.line(row), error.what());
      }
      if (members[side]) continue;
      if (if_unknown[side] == IfUnknown::refuse || skipped++ == 0) {
        const std::optional<Table>& listing = reading.listing(side);
        const InputError error(table.name(), table.line(row),
                               fmt::format("the {} {} is not in {}; {}", noun(side), in_quotes(id),
                                           (listing ? *listing : reading.choices()).name(), ids.suggest(id)));
        if (if_unknown[side] == IfUnknown::refuse) throw InputError(error);
        first_skipped = error.what();
      }
      break;
    }
    if (members[item_side] && members[platform_side]) {
      rules.push_back(
          {*members[item_side], *members[platform_side], fmt::format("{}:{}", table.name(), table.line(row))});
    }
  }
  if (skipped > 0)
    reading.warnings.push_back(fmt::format("{} (such rows do nothing: {} in all)", first_skipped, skipped));
  sort_and_merge(rules);
  return rules;
}

/// The position in `rules`, which are sorted, of a pair.
std::optional<std::size_t> find_rule(const std::vector<PairRule>& rules, const Problem& problem, std::size_t pair) {
  const std::pair members(problem.member(item_side, pair), problem.member(platform_side, pair));
  const auto found = std::ranges::lower_bound(rules, members, {}, members_of);
  if (found == rules.end() || members_of(*found) != members) return std::nullopt;
  return found - rules.begin();
}

void add_unlisted(Reading& reading, double weight) {
  Problem& problem = reading.problem;
  if (problem.is_ranked ? !is_rank(weight) : !std::isfinite(weight)) {
    throw InputError(fmt::format("--unlisted: {} is not {}", weight,
                                 problem.is_ranked ? "a rank; give a whole number from 1" : "a finite weight"));
  }
  const std::size_t platforms = problem.size(platform_side);
  if (problem.size(item_side) * platforms > most_unlisted_pairs) {
    throw InputError(fmt::format("--unlisted would allow {} × {} pairs, past the limit of {}; list the pairs instead",
                                 problem.size(item_side), platforms, most_unlisted_pairs));
  }
  const auto pairs_of = positions_by_key(problem.parties[item_side].of_pair, problem.size(item_side));
  std::vector<std::uint32_t> listed_by(platforms, no_row);
  for (std::uint32_t item = 0; item < problem.size(item_side); ++item) {
    for (const std::uint32_t pair : pairs_of[item]) listed_by[problem.member(platform_side, pair)] = item;
    for (std::uint32_t platform = 0; platform < platforms; ++platform) {
      if (listed_by[platform] != item) reading.add_pair(item, platform, weight, no_row);
    }
  }
}

void read_forbidden(Reading& reading) {
  Problem& problem = reading.problem;
  if (reading.request.forbid) {
    // Without a listing, an unknown id may be of somebody who made no choice.
    const auto if_unknown = [&](Side side) { return reading.listing(side) ? IfUnknown::refuse : IfUnknown::warn; };
    problem.forbidden =
        read_pair_table(reading, *reading.request.forbid, {if_unknown(item_side), if_unknown(platform_side)});
  }
  for (std::size_t pair = 0; pair < problem.weights.size(); ++pair) {
    if (problem.weights[pair] != never) continue;
    problem.forbidden.push_back(
        {problem.member(item_side, pair), problem.member(platform_side, pair),
         fmt::format("{}:{}", reading.choices().name(), reading.choices().line(problem.row(pair)))});
  }
  sort_and_merge(problem.forbidden);
}

void drop_forbidden(Reading& reading) {
  const Problem& problem = reading.problem;
  if (problem.forbidden.empty()) return;
  std::vector<std::uint32_t> pairs;
  for (std::uint32_t pair = 0; pair < problem.pair_count(); ++pair) {
    if (find_rule(problem.forbidden, problem, pair)) pairs.push_back(pair);
  }
  reading.drop_pairs(pairs);
}

void weigh_ranks(Problem& problem) {
  problem.ranks.reserve(problem.weights.size());
  for (const double rank : problem.weights) {
    problem.ranks.push_back(rank == never ? 0 : static_cast<std::uint32_t>(rank));
    problem.largest_rank = std::max(problem.largest_rank, problem.ranks.back());
  }
  for (double& weight : problem.weights) weight = problem.largest_rank + 1 - weight;
}

void add_forced(Reading& reading, const Table& table) {
  Problem& problem = reading.problem;
  problem.forced = read_pair_table(reading, table, {IfUnknown::refuse, IfUnknown::refuse});
  std::vector<bool> is_listed(problem.forced.size());
  for (std::size_t pair = 0; pair < problem.pair_count(); ++pair) {
    if (const auto rule = find_rule(problem.forced, problem, pair)) is_listed[*rule] = true;
  }
  const bool is_weighted = problem.layout.kind != Layout::Kind::list || problem.layout.weight_column;
  std::vector<const PairRule*> added;
  for (std::size_t index = 0; index < is_listed.size(); ++index) {
    const PairRule& rule = problem.forced[index];
    if (is_listed[index] || problem.find_forbidden(rule.item, rule.platform) != nullptr) continue;
    reading.add_pair(rule.item, rule.platform, is_weighted ? 0 : 1, no_row);
    if (problem.is_ranked) problem.ranks.push_back(0);
    added.push_back(&rule);
  }
  if (added.empty()) return;
  reading.warnings.push_back(
      fmt::format("{}: the forced pair {}, {} is not among the choices, and weighs {} ({} in all)",
                  added.front()->source, in_quotes(problem.id(item_side, added.front()->item)),
                  in_quotes(problem.id(platform_side, added.front()->platform)), is_weighted ? 0 : 1, added.size()));
}

void mark_kept(Reading& reading, const Table& table) {
  Problem& problem = reading.problem;
  const std::vector<PairRule> earlier = read_pair_table(reading, table, {IfUnknown::warn, IfUnknown::warn});
  problem.earlier_pairs = earlier.size();
  problem.kept.resize(problem.pair_count());
  for (std::size_t pair = 0; pair < problem.pair_count(); ++pair) {
    problem.kept[pair] = find_rule(earlier, problem, pair).has_value();
  }
}

}  // namespace

void apply_pair_rules(Reading& reading) {
  const MatchRequest& request = reading.request;
  if (request.unlisted) add_unlisted(reading, *request.unlisted);
  read_forbidden(reading);
  // Before pairs are dropped, so that forbidding one changes no other's weight.
  if (reading.problem.is_ranked) weigh_ranks(reading.problem);
  drop_forbidden(reading);
  if (request.force) add_forced(reading, *request.force);
  if (request.keep) mark_kept(reading, *request.keep);
}

}  // namespace fairset::matching
