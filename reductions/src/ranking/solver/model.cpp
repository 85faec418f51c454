#include "reductions/src/ranking/solver/model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

#include "fairset/error.hpp"
#include "reductions/src/ranking/solver/precision.hpp"

namespace fairset::ranking {
namespace {

using GroupRules = std::vector<std::vector<const Rule*>>;

/// Bands × positions; each takes about 60 bytes in the search.
constexpr std::size_t most_limits = 30'000'000;
/// A step is used only while sums stay this many units from 0, so that reading decimals in binary cannot blur it.
constexpr double most_steps = 0x1p46;
/// Items that a type has room for at first; most types of a short ranking need no more.
constexpr std::size_t first_room = 8;
/// Ends the keys that stand for bands; those from here on stand for watched groups.
constexpr std::uint32_t first_watched_key = 1U << 31;

/// Numbers the profiles by the keys of their groups, as they are asked for.
class Merger {
 public:
  Merger(const Problem& problem, const std::vector<std::vector<std::uint32_t>>& keys_of_group)
      : problem_(problem), keys_of_group_(keys_of_group), numbers_(problem.profile_groups.size(), nobody) {}

  std::uint32_t number(Item item) {
    std::uint32_t& number = numbers_[problem_.profiles[item]];
    if (number == nobody) number = known_.try_emplace(keys(item), known_.size()).first->second;
    return number;
  }

  std::vector<std::uint32_t> keys(Item item) const {
    std::vector<std::uint32_t> keys;
    keys.reserve(problem_.groups_of(item).size() + 1);
    keys.push_back(0);
    for (std::uint32_t group : problem_.groups_of(item)) {
      keys.insert(keys.end(), keys_of_group_[group].begin(), keys_of_group_[group].end());
    }
    return keys;
  }

 private:
  const Problem& problem_;
  const std::vector<std::vector<std::uint32_t>>& keys_of_group_;
  std::vector<std::uint32_t> numbers_;
  std::map<std::vector<std::uint32_t>, std::uint32_t> known_;
};

/// The groups of the column that has most of them, if it has more than `top`, that ask for no member and allow one.
std::vector<bool> find_light_groups(const Problem& problem, const GroupRules& rules, int top) {
  std::vector<bool> light(rules.size());
  std::map<int, int> count_by_column;
  for (std::size_t group = 0; group < rules.size(); ++group) {
    light[group] = problem.groups[group].exclusive && !rules[group].empty() &&
                   std::ranges::all_of(rules[group], [](const Rule* rule) {
                     return !rule->is_minimum && rule->limit(rule->first) >= 1;
                   });
    if (light[group]) ++count_by_column[problem.groups[group].column];
  }
  const auto most = std::ranges::max_element(count_by_column, {}, [](const auto& entry) { return entry.second; });
  for (std::size_t group = 0; group < rules.size(); ++group) {
    light[group] = light[group] && most->second > top && problem.groups[group].column == most->first;
  }
  return light;
}

/// Drops an item once `top` better ones differ from it only in their light groups, and are each in another (or none):
/// in any ranking that holds it, one of those is free to take its place.
std::vector<Item> drop_replaceable(const Problem& problem, std::span<const Item> candidates, const GroupRules& rules,
                                   int top) {
  const std::vector<bool> light = find_light_groups(problem, rules, top);
  if (!problem.values.empty() || std::ranges::count(light, true) == 0) return {candidates.begin(), candidates.end()};
  std::vector<std::vector<std::uint32_t>> keys(rules.size());
  for (std::uint32_t group = 0; group < rules.size(); ++group) {
    if (!rules[group].empty() && !light[group]) keys[group] = {group + 1};
  }
  Merger merger(problem, keys);
  std::vector<int> substitutes;
  std::unordered_set<std::uint64_t> seen;
  std::vector<Item> kept;
  for (Item item : candidates) {
    const std::uint64_t rest = merger.number(item);
    if (rest == substitutes.size()) substitutes.push_back(0);
    if (substitutes[rest] >= top) continue;
    kept.push_back(item);
    const auto groups = problem.groups_of(item);
    const auto own = std::ranges::find_if(groups, [&](std::uint32_t group) { return light[group]; });
    if (own == groups.end() || seen.insert(rest << 32 | *own).second) ++substitutes[rest];
  }
  return kept;
}

Band& add_band(Model& model, Limits limits, std::uint32_t group, std::vector<std::uint32_t>& keys) {
  if (model.bands.size() * model.top > most_limits) {
    throw InputError(fmt::format(
        "the rules set more than {} limits (groups × positions); lower --top, or limit fewer groups", most_limits));
  }
  keys.push_back(static_cast<std::uint32_t>(model.bands.size()));
  return model.bands.emplace_back(Band{std::move(limits), group});
}

/// The limits of a rule that has a band to itself. A hard window also holds where the top cuts it short.
Limits own_limits(const Rule& rule, int top, bool is_hard) {
  Limits limits(top);
  if (rule.window == 0) {
    limits.add(rule);
    return limits;
  }
  const int most = rule.limit(rule.first);
  for (int at = is_hard ? 0 : rule.first - 1; at < top; ++at) limits.high[at] = std::min(at + 1, most);
  return limits;
}

/// Adds the bands that these items can break, and returns the keys of each group.
std::vector<std::vector<std::uint32_t>> add_bands(Model& model, const Problem& problem, std::span<const Item> items,
                                                  const GroupRules& rules, Treatment treatment) {
  using As = Treatment::As;
  std::vector<int> members(rules.size());
  for (Item item : items) {
    for (std::uint32_t group : problem.groups_of(item)) ++members[group];
  }
  Band everyone{Limits(model.top)};
  everyone.low = everyone.high;
  model.bands.push_back(everyone);
  std::vector<std::vector<std::uint32_t>> keys(rules.size());
  std::map<int, std::vector<std::uint32_t>> families;
  std::vector<const Rule*> hard;
  for (std::uint32_t group = 0; group < rules.size(); ++group) {
    const int others = static_cast<int>(problem.size()) - problem.groups[group].size;
    bool limits_prefixes = false;
    hard.clear();
    for (const Rule* rule : rules[group]) {
      const As as = treatment.of(*rule);
      if (as == As::watched) keys[group].push_back(first_watched_key + group);
      if (as == As::watched || (!rule->is_minimum && rule->limit(rule->first) >= members[group])) continue;
      model.is_by_counts = model.is_by_counts && rule->window == 0 && rule->first >= model.top;
      if (as == As::hard) {
        hard.push_back(rule);
        limits_prefixes = limits_prefixes || rule->window == 0 || others < model.top;
        if (rule->window == 0) continue;
      }
      Band& band = add_band(model, own_limits(*rule, model.top, as == As::hard), group, keys[group]);
      band.window = rule->window;
      band.cost = as == As::soft ? 1 : 0;
      band.is_best_effort = rule->is_best_effort;
    }
    if (!limits_prefixes) continue;
    const Band& band = add_band(model, limits_of(hard, model.top, others), group, keys[group]);
    if (problem.groups[group].exclusive && band.low.back() > 0) {
      families[problem.groups[group].column].push_back(keys[group].back());
    }
  }
  for (auto& [column, family] : families) {
    if (family.size() > 1) model.families.push_back(std::move(family));
  }
  return keys;
}

/// Puts the last score that plain sorting takes at 0, and the scores around it about 1 apart from end to end.
void choose_units(Model& model, const Problem& problem, std::span<const Item> items) {
  const auto score = [&](std::size_t rank) { return problem.scores[items[std::min(rank, items.size() - 1)]]; };
  model.shift = score(model.top - 1);
  const double range = score(0) - score(items.size());
  double spread = 0;
  for (std::size_t reach = 4 * std::size_t(model.top); spread == 0 && reach < 8 * items.size(); reach *= 2) {
    spread = score(model.top / 8) - score(reach);
  }
  model.scale = range == 0 ? 1 : spread == 0 ? range : std::max(spread, range * 1e-12);
}

}  // namespace

Model::Model(const Problem& problem, std::span<const Item> candidates, std::span<const Rule> rules, int length,
             Treatment treatment)
    : top(length),
      weights(problem.weights.begin(), problem.weights.begin() + length),
      total_weight(std::accumulate(weights.begin(), weights.end(), 0.0)) {
  GroupRules binding = rules_by_group(problem, rules);
  for (auto& own : binding) std::erase_if(own, [&](const Rule* rule) { return !problem.can_bind(*rule, top); });
  const std::vector<Item> kept = drop_replaceable(problem, candidates, binding, top);
  const auto keys_of_group = add_bands(*this, problem, kept, binding, treatment);

  Merger merger(problem, keys_of_group);
  order.reserve(kept.size());
  for (Item item : kept) {
    const std::uint32_t number = merger.number(item);
    if (number == types.size()) {
      types.push_back({{}, {}, merger.keys(item)});
      types.back().items.reserve(first_room);
      std::erase_if(types.back().bands, [](std::uint32_t key) { return key >= first_watched_key; });
    }
    Type& type = types[number];
    if (problem.values.empty() && std::ssize(type.items) == top) continue;
    type.items.push_back(item);
    order.push_back(item);
    if (std::ssize(sorted) < top) sorted.push_back(number);
  }
  take_scores(problem);
}

void Model::take_scores(const Problem& problem) {
  if (order.empty()) return;
  choose_units(*this, problem, order);
  for (Type& type : types) {
    type.scores.resize(type.items.size());
    std::ranges::transform(type.items, type.scores.begin(),
                           [&](Item item) { return (problem.scores[item] - shift) / scale; });
  }
  const double unit = objective_unit(problem, order);
  const double largest = std::max(std::abs(problem.scores[order.front()]), std::abs(problem.scores[order.back()]));
  step = largest * total_weight < unit * most_steps ? unit / scale : 0;
}

void Model::forget_scores() {
  for (Type& type : types) std::ranges::fill(type.scores, 0);
  std::ranges::fill(weights, 1);
  total_weight = top;
  shift = 0;
  scale = penalty = step = 1;
}

Model Model::after(const Sequence& prefix, std::vector<std::uint32_t>& numbers) const {
  const int filled = static_cast<int>(prefix.size());
  Model rest;
  rest.top = top - filled;
  rest.weights.resize(rest.top);
  rest.families = families;
  rest.is_by_counts = is_by_counts;
  const std::vector<std::vector<int>> before = counts(prefix);
  for (std::size_t number = 0; number < bands.size(); ++number) {
    const Band& band = bands[number];
    const auto count = [&](int length) { return length <= 0 ? 0 : before[number][std::min(length, filled) - 1]; };
    Band& left =
        rest.bands.emplace_back(Band{Limits(rest.top), band.group, band.window, band.cost, band.is_best_effort});
    for (int at = 0; at < rest.top; ++at) {
      const int held = count(filled) - (band.window > 0 ? count(filled + at + 1 - band.window) : 0);
      left.low[at] = std::max(0, band.low[filled + at] - held);
      left.high[at] = std::min(at + 1, band.high[filled + at] - held);
    }
  }
  std::vector<int> taken(types.size());
  for (std::uint32_t type : prefix) ++taken[type];
  numbers.clear();
  for (std::uint32_t number = 0; number < types.size(); ++number) {
    const Type& type = types[number];
    const int size = std::min(static_cast<int>(type.items.size()) - taken[number], rest.top);
    if (size == 0) continue;
    const auto first = type.items.begin() + taken[number];
    rest.sorted.resize(std::min<std::size_t>(rest.sorted.size() + size, rest.top), numbers.size());
    rest.types.push_back({{first, first + size}, std::vector<double>(size), type.bands});
    numbers.push_back(number);
  }
  rest.forget_scores();
  return rest;
}

Model Model::with_no_items() const {
  Model empty;
  empty.top = top;
  empty.weights = weights;
  empty.total_weight = total_weight;
  return empty;
}

bool Model::has_soft_bands() const { return !std::ranges::all_of(bands, &Band::is_hard); }

std::vector<int> Model::windows() const {
  std::vector<int> lengths;
  for (const Band& band : bands) {
    if (band.window > 0 && std::ranges::count(lengths, band.window) == 0) lengths.push_back(band.window);
  }
  return lengths;
}

std::vector<Item> Model::items(const Sequence& sequence) const {
  std::vector<int> taken(types.size());
  std::vector<Item> ranking;
  for (std::uint32_t type : sequence) ranking.push_back(types[type].items[taken[type]++]);
  return ranking;
}

Sequence Model::types_of(std::span<const Item> ranking) const {
  std::unordered_map<Item, std::size_t> position_of;
  for (Item item : ranking) position_of.emplace(item, position_of.size());
  Sequence sequence(ranking.size());
  for (std::uint32_t type = 0; type < types.size(); ++type) {
    for (Item item : types[type].items) {
      if (const auto found = position_of.find(item); found != position_of.end()) sequence[found->second] = type;
    }
  }
  return sequence;
}

std::vector<std::vector<int>> Model::counts(const Sequence& sequence) const {
  std::vector<std::vector<int>> counts(bands.size(), std::vector<int>(sequence.size()));
  for (std::size_t position = 0; position < sequence.size(); ++position) {
    for (std::uint32_t band : types[sequence[position]].bands) counts[band][position] = 1;
  }
  for (std::vector<int>& count : counts) std::partial_sum(count.begin(), count.end(), count.begin());
  return counts;
}

std::vector<std::int64_t> Model::excesses(const Sequence& sequence) const {
  std::vector<int> entries(bands.size() * top);
  for (int at = 0; at < top; ++at) {
    for (std::uint32_t band : types[sequence[at]].bands) entries[std::size_t{band} * top + at] = 1;
  }
  std::vector<std::int64_t> totals(bands.size());
  for (std::size_t number = 0; number < bands.size(); ++number) {
    const Band& band = bands[number];
    const int* const entered = &entries[number * top];
    for (int at = 0, load = 0; at < top; ++at) {
      load += entered[at] - (band.window > 0 && at >= band.window ? entered[at - band.window] : 0);
      totals[number] += band.excess(at, load);
    }
  }
  return totals;
}

std::int64_t Model::violation(const Sequence& sequence) const {
  const std::vector<std::int64_t> excess = excesses(sequence);
  std::int64_t total = 0;
  for (std::size_t band = 0; band < bands.size(); ++band) {
    if (excess[band] > 0 && bands[band].is_hard()) return broken;
    total += bands[band].cost * excess[band];
  }
  return total;
}

double Model::penalty_of(const Sequence& sequence) const {
  const std::int64_t total = violation(sequence);
  return total == broken ? infinity : penalty * static_cast<double>(total);
}

double Model::value(const Sequence& sequence) const {
  std::vector<int> taken(types.size());
  double sum = 0;
  for (int at = 0; at < top; ++at) sum += weights[at] * types[sequence[at]].scores[taken[sequence[at]]++];
  return sum - penalty_of(sequence);
}

}  // namespace fairset::ranking
