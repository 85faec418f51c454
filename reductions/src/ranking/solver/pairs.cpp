#include "reductions/src/ranking/solver/pairs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "fairset/error.hpp"

namespace fairset::ranking {
namespace {

constexpr std::size_t most_pairs = 10'000'000;
constexpr double most_listed_incidences = 1e8;

/// With general values any item of a type may come first. But of those worth most at a position, one more than the
/// other positions can hold is enough: one of them is always free.
std::vector<Item> best_at(const Problem& problem, const Model& model, const Type& type, int position) {
  if (room(model, type, position) == 0) return {};
  std::vector<Item> items = type.items;
  const auto end = items.begin() + room(model, type, model.top - 1);
  std::ranges::nth_element(items, end, {},
                           [&](Item item) { return std::pair(-problem.value(item, position), problem.tie(item)); });
  items.erase(end, items.end());
  return items;
}

/// Whether the limits at a position say more than those of its neighbours imply.
bool is_essential(const Band& band, int at) {
  const bool is_last = at + 1 == std::ssize(band.low);
  if (!band.is_hard()) return band.low[at] > 0 || band.high[at] <= at;
  if (is_last) return true;
  if (band.window > 0) return at + 1 >= band.window;
  return (band.high[at] <= at && band.high[at] < band.high[at + 1]) || band.low[at] > (at > 0 ? band.low[at - 1] : 0);
}

}  // namespace

int room(const Model& model, const Type& type, int position) {
  int most = static_cast<int>(type.items.size());
  for (std::uint32_t number : type.bands) {
    const Band& band = model.bands[number];
    if (!band.is_hard()) continue;
    const int windows = band.window > 0 ? position / band.window + 1 : 1;
    most = std::min(most, windows * band.high[position]);
  }
  return most;
}

std::optional<std::vector<Pair>> list_pairs(const Problem& problem, const Model& model, std::size_t most,
                                            const PairFilter& keep) {
  std::vector<Pair> pairs;
  for (std::uint32_t number = 0; number < model.types.size(); ++number) {
    const Type& type = model.types[number];
    for (int position = 0; position < model.top; ++position) {
      if (!problem.values.empty()) {
        for (Item item : best_at(problem, model, type, position)) pairs.push_back({item, number, position});
      } else {
        for (int rank = room(model, type, position) - 1; rank >= 0; --rank) {
          if (!keep || keep(number, rank, position)) pairs.push_back({type.items[rank], number, position});
        }
      }
      if (pairs.size() > most) return std::nullopt;
    }
  }
  std::ranges::sort(pairs, [&](const Pair& a, const Pair& b) {
    return a.position != b.position ? a.position < b.position : problem.precedes(a.item, b.item);
  });
  return pairs;
}

std::vector<Pair> all_pairs(const Problem& problem, const Model& model) {
  if (auto pairs = list_pairs(problem, model, most_pairs)) return std::move(*pairs);
  throw InputError(
      fmt::format("the engine would need more than {} (item, position) pairs; lower --top, or use 'fairset "
                  "rank' with --score and --algorithm auto",
                  most_pairs));
}

Slack::Slack(const Model& model, const Sequence& least_broken) : model_(&model) {
  if (!model.has_soft_bands()) return;
  const std::vector<std::int64_t> excesses = model.excesses(least_broken);
  for (std::size_t band = 0; band < excesses.size(); ++band) {
    budgets_[model.bands[band].is_best_effort ? 1 : 0] += excesses[band];
  }
}

void Slack::add_limit(HypergraphBuilder& builder, std::span<const VertexId> members, std::uint32_t band, int at) {
  const Band& limits = model_->bands[band];
  const bool is_minimum = limits.low[at] > 0;
  const int positions = limits.window > 0 ? std::min(at + 1, limits.window) : at + 1;
  const int worst = is_minimum ? limits.low[at] : std::max(0, positions - limits.high[at]);
  const auto size = static_cast<int>(std::min<std::int64_t>(worst, budgets_[limits.is_best_effort ? 1 : 0]));
  Limit limit{band, at, {}, {}};
  std::vector<VertexId> all(members.begin(), members.end());
  for (int extra = 0; extra < size; ++extra) {
    limit.slack.push_back(builder.add_vertex(0));
    all.push_back(is_minimum ? limit.slack.back() : limit.stand_ins.emplace_back(builder.add_vertex(0)));
  }
  builder.add_edge(all, is_minimum ? unlimited : limits.high[at] + size, limits.low[at]);
  limits_.push_back(std::move(limit));
}

void Slack::finish(HypergraphBuilder& builder) const {
  std::array<std::vector<VertexId>, 2> rationed;
  for (const Limit& limit : limits_) {
    for (std::size_t index = 0; index < limit.stand_ins.size(); ++index) {
      builder.add_edge({limit.slack[index], limit.stand_ins[index]}, 1, 1);
    }
    std::vector<VertexId>& own = rationed[model_->bands[limit.band].is_best_effort ? 1 : 0];
    own.insert(own.end(), limit.slack.begin(), limit.slack.end());
  }
  for (std::size_t kind = 0; kind < rationed.size(); ++kind) {
    if (rationed[kind].empty()) continue;
    builder.add_edge(rationed[kind], static_cast<int>(std::min<std::int64_t>(budgets_[kind], unlimited)));
  }
}

void Slack::complete(const Sequence& sequence, std::vector<VertexId>& solution) const {
  const std::vector<std::vector<int>> counts = model_->counts(sequence);
  for (const Limit& limit : limits_) {
    const Band& band = model_->bands[limit.band];
    const int excess = band.excess(limit.at, band.load(counts[limit.band], limit.at));
    for (int index = 0; index < std::ssize(limit.slack); ++index) {
      if (index < excess) solution.push_back(limit.slack[index]);
      if (index >= excess && !limit.stand_ins.empty()) solution.push_back(limit.stand_ins[index]);
    }
  }
}

bool can_list(const Model& model, std::span<const Pair> pairs) {
  double incidences = 0;
  for (const Pair& pair : pairs) {
    const int later = model.top - pair.position;
    for (std::uint32_t number : model.types[pair.type].bands) {
      const Band& band = model.bands[number];
      incidences += band.window > 0 ? std::min(band.window, later) : band.is_hard() ? 0 : later;
    }
  }
  return incidences <= most_listed_incidences;
}

PairGraph::PairGraph(const Problem& problem, const Model& model, std::vector<Pair> vertices, Positions positions,
                     const Sequence& least_broken)
    : top(model.top), pairs(std::move(vertices)), slack(model, least_broken) {
  if (!can_list(model, pairs)) {
    throw InputError(
        "the windows and the rules that may be broken are too large to list for the engine; lower --top, or use "
        "'fairset rank' with --score and --algorithm auto");
  }
  const auto merit = [&](const Pair& pair) {
    return problem.values.empty() ? problem.scores[pair.item] : problem.value(pair.item, pair.position);
  };
  double least = 0;
  for (const Pair& pair : pairs) least = std::min(least, merit(pair));
  raised = positions == Positions::may_stay_empty && least < 0;

  HypergraphBuilder builder;
  std::vector<std::vector<VertexId>> by_position(top);
  std::vector<std::vector<VertexId>> by_band(model.bands.size());
  std::map<std::uint32_t, std::vector<VertexId>> by_item;  // in the order of ties, which that of the rows leaves alone
  for (const Pair& pair : pairs) {
    const VertexId vertex =
        builder.add_vertex((merit(pair) - (raised ? 1.001 * least : 0)) * model.weights[pair.position]);
    by_position[pair.position].push_back(vertex);
    by_item[problem.tie(pair.item)].push_back(vertex);
    for (std::uint32_t band : std::span(model.types[pair.type].bands).subspan(1)) by_band[band].push_back(vertex);
  }
  for (const auto& members : by_position) builder.add_edge(members, 1, positions == Positions::filled ? 1 : 0);
  for (std::uint32_t band = 1; band < model.bands.size(); ++band) {
    const Band& limits = model.bands[band];
    const std::span<const VertexId> members = by_band[band];
    std::size_t listed = 0;
    std::optional<EdgeId> shorter;
    const auto within = [&](int length) -> std::size_t {
      return std::ranges::partition_point(members, [&](VertexId vertex) { return pairs[vertex].position < length; }) -
             members.begin();
    };
    for (int at = 0; at < top; ++at) {
      if (!is_essential(limits, at)) continue;
      prefixes.push_back({band, at + 1});
      if (limits.window > 0) listed = within(at + 1 - limits.window);
      const std::span<const VertexId> own = members.subspan(listed, within(at + 1) - listed);
      if (!limits.is_hard()) {
        slack.add_limit(builder, own, band, at);
        continue;
      }
      const EdgeId edge = builder.add_edge(own, limits.high[at] > at ? unlimited : limits.high[at],
                                           positions == Positions::filled ? limits.low[at] : 0);
      if (limits.window > 0) continue;
      if (shorter) builder.nest(*shorter, edge);
      shorter = edge;
      listed += own.size();
    }
  }
  for (const auto& [tie, members] : by_item) {
    builder.add_edge(members, 1);
    items.push_back(pairs[members.front()].item);
  }
  slack.finish(builder);
  graph = builder.build();
}

std::vector<Item> PairGraph::ranking(std::span<const VertexId> solution) const {
  std::vector<Item> ranked(top, nobody);
  for (VertexId vertex : solution) {
    if (vertex < pairs.size()) ranked[pairs[vertex].position] = pairs[vertex].item;
  }
  return ranked;
}

}  // namespace fairset::ranking
