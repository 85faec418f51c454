#include "reductions/src/ranking/solver/pairs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "fairset/error.hpp"

namespace fairset::ranking {
namespace {

constexpr std::size_t most_pairs = 10'000'000;

/// The most items of a type that the prefix ending at a position can hold.
int room(const Model& model, const Type& type, int position) {
  int most = static_cast<int>(type.items.size());
  for (std::uint32_t band : std::span(type.bands).first(model.is_soft() ? 1 : type.bands.size())) {
    most = std::min(most, model.bands[band].high[position]);
  }
  return most;
}

/// With general values any item of a type may come first. But of those worth most at a position, one more than the
/// other positions can hold is enough: one of them is always free.
std::vector<Item> best_at(const Problem& problem, const Model& model, const Type& type, int position) {
  if (room(model, type, position) == 0) return {};
  std::vector<Item> items = type.items;
  const auto end = items.begin() + room(model, type, model.top - 1);
  std::ranges::nth_element(items, end, {}, [&](Item item) { return std::pair(-problem.value(item, position), item); });
  items.erase(end, items.end());
  return items;
}

/// Whether the limits at a position say more than those of its neighbours imply.
bool is_essential(const Band& band, int at) {
  if (at + 1 == std::ssize(band.low)) return true;
  return (band.high[at] <= at && band.high[at] < band.high[at + 1]) || band.low[at] > (at > 0 ? band.low[at - 1] : 0);
}

/// A limit that may be broken at a cost. Extra vertices stand in for missing members, or fill the room above a maximum
/// and must make way. Returns the offset that this adds.
double add_soft_limit(HypergraphBuilder& builder, std::span<const VertexId> pairs, const Band& band, int at,
                      double cost) {
  const int above = at + 1 - band.high[at];
  const int stand_ins = std::min(band.low[at], at + 1);
  if (above == 0 && stand_ins == 0) return 0;
  std::vector<VertexId> members(pairs.begin(), pairs.end());
  for (int extra = 0; extra < above + stand_ins; ++extra)
    members.push_back(builder.add_vertex(above > 0 ? cost : -cost));
  builder.add_edge(members, at + 1, stand_ins);
  return cost * (above + band.low[at] - stand_ins);
}

}  // namespace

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

PairGraph::PairGraph(const Problem& problem, const Model& model, std::vector<Pair> vertices, Positions positions)
    : top(model.top), pairs(std::move(vertices)) {
  const auto merit = [&](const Pair& pair) {
    return problem.values.empty() ? problem.scores[pair.item] : problem.value(pair.item, pair.position);
  };
  double least = 0;
  for (const Pair& pair : pairs) least = std::min(least, merit(pair));
  raised = positions == Positions::may_stay_empty && least < 0;

  HypergraphBuilder builder;
  std::vector<std::vector<VertexId>> by_position(top);
  std::vector<std::vector<VertexId>> by_band(model.bands.size());
  std::map<Item, std::vector<VertexId>> by_item;
  for (const Pair& pair : pairs) {
    const VertexId vertex =
        builder.add_vertex((merit(pair) - (raised ? 1.001 * least : 0)) * model.weights[pair.position]);
    by_position[pair.position].push_back(vertex);
    by_item[pair.item].push_back(vertex);
    for (std::uint32_t band : std::span(model.types[pair.type].bands).subspan(1)) by_band[band].push_back(vertex);
  }
  for (const auto& members : by_position) builder.add_edge(members, 1, positions == Positions::filled ? 1 : 0);
  for (std::uint32_t band = 1; band < model.bands.size(); ++band) {
    const Band& limits = model.bands[band];
    const std::span<const VertexId> members = by_band[band];
    std::size_t listed = 0;
    std::optional<EdgeId> shorter;
    for (int at = 0; at < top; ++at) {
      const std::size_t count =
          std::ranges::partition_point(members, [&](VertexId vertex) { return pairs[vertex].position <= at; }) -
          members.begin();
      if (model.is_soft()) {
        offset += add_soft_limit(builder, members.first(count), limits, at, model.penalty * model.scale);
      } else if (is_essential(limits, at)) {
        const EdgeId edge = builder.add_edge(members.subspan(listed, count - listed),
                                             limits.high[at] > at ? unlimited : limits.high[at], limits.low[at]);
        if (shorter) builder.nest(*shorter, edge);
        shorter = edge;
        listed = count;
        prefixes.push_back({band, at + 1});
      }
    }
  }
  for (const auto& [item, members] : by_item) builder.add_edge(members, 1);
  graph = builder.build();
}

std::vector<Item> PairGraph::ranking(std::span<const VertexId> solution) const {
  std::vector<Item> items(top, nobody);
  for (VertexId vertex : solution) {
    if (vertex < pairs.size()) items[pairs[vertex].position] = pairs[vertex].item;
  }
  return items;
}

}  // namespace fairset::ranking
