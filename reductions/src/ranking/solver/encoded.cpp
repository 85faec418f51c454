#include "reductions/src/ranking/solver/encoded.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <unordered_map>

#include "fairset/error.hpp"

namespace fairset::ranking {
namespace {

Attainable attainable_sum(const Problem& problem, bool relax, const Options& options, const Stop& stop) {
  if (problem.objective != Objective::sum) {
    throw InputError("a hypergraph can only state the greatest sum; leave out --objective, or ask for no hypergraph");
  }
  Attainable attainable = find_attainable(problem, relax, options, stop);
  if (!attainable.model.has_soft_bands() || attainable.status == Status::optimal) return attainable;
  if (attainable.status != Status::infeasible) {
    throw InputError(
        "the hypergraph needs the rules' least violation, which was not proven in time; raise --time-limit");
  }
  std::vector<Rule> firm = problem.rules;
  std::erase_if(firm, [](const Rule& rule) { return rule.is_best_effort; });
  return {Model(problem, shortlist(problem), firm, problem.top), {}};
}

}  // namespace

Encoded::Encoded(const Problem& problem, const Options& options, const Stop& stop, bool relax)
    : problem_(problem),
      attainable_(attainable_sum(problem, relax, options, stop)),
      pairs_(problem, attainable_.model, all_pairs(problem, attainable_.model), PairGraph::Positions::filled,
             attainable_.known) {}

std::optional<Pair> Encoded::pair(VertexId vertex) const {
  return vertex < pairs_.pairs.size() ? std::optional(pairs_.pairs[vertex]) : std::nullopt;
}

std::string Encoded::describe(EdgeId edge, const std::function<std::string(Item)>& id) const {
  const std::size_t top = problem_.top;
  if (edge < top) return fmt::format("position {} holds exactly one item", edge + 1);
  if (edge >= top + pairs_.prefixes.size()) {
    const std::size_t index = edge - top - pairs_.prefixes.size();
    if (index >= pairs_.items.size()) return "the rules are broken no more than they must be";
    return fmt::format("item {} takes at most one position", id(pairs_.items[index]));
  }
  const auto [number, length] = pairs_.prefixes[edge - top];
  const Band& band = attainable_.model.bands[number];
  std::string rules;
  for (const Rule& rule : problem_.rules) {
    if (rule.group != band.group || (band.window > 0 && rule.window != band.window) || rules.ends_with(rule.text))
      continue;
    if (!rules.empty()) rules += ", ";
    rules += rule.text;
  }
  const Group& group = problem_.groups[band.group];
  const std::string limits = band.window > 0 ? fmt::format("at most {} of positions {} to {}", band.high[length - 1],
                                                           std::max(1, length + 1 - band.window), length)
                                             : fmt::format("at least {} and at most {} of the top {}",
                                                           band.low[length - 1], band.high[length - 1], length);
  return fmt::format("{}, with {} items, has {}{} ({})", group.name, group.size, limits,
                     band.is_hard() ? "" : ", but for its slack", rules);
}

std::optional<std::vector<VertexId>> Encoded::solution(std::span<const Item> ranking) const {
  std::vector<VertexId> vertices;
  Sequence sequence;
  for (std::size_t vertex = 0; vertex < pairs_.pairs.size(); ++vertex) {
    const Pair& pair = pairs_.pairs[vertex];
    if (ranking[pair.position] != pair.item) continue;
    vertices.emplace_back(vertex);
    sequence.push_back(pair.type);
  }
  if (std::ssize(vertices) != problem_.top) return std::nullopt;
  pairs_.slack.complete(sequence, vertices);
  std::sort(vertices.begin(), vertices.end());
  return vertices;
}

// A limit with no hyperedge follows from a neighbour with the same number, whose price then serves at least as well: a
// maximum's from a longer prefix, a minimum's from a shorter one.
bool Encoded::add_price(const RankPrices::Limit& limit, std::span<const std::uint32_t> bands,
                        std::vector<double>& prices) const {
  const auto length = static_cast<int>(limit.prefix);
  if (length < 1 || length > problem_.top) return false;
  std::optional<std::uint32_t> tightest;
  for (std::uint32_t number : bands) {
    const Band& band = attainable_.model.bands[number];
    if (!band.is_hard() || static_cast<std::size_t>(band.window) != limit.window) continue;
    if (!tightest || band.high.back() < attainable_.model.bands[*tightest].high.back()) tightest = number;
  }
  if (!tightest) return false;
  const Band& band = attainable_.model.bands[*tightest];
  if (limit.price < 0 && band.low[length - 1] == 0) return true;
  if (limit.price > 0 && band.high[length - 1] >= length) {  // it only says that the positions hold one item each
    for (int at = 0; at < length; ++at) prices[at] += limit.price;
    return true;
  }
  auto edge =
      std::ranges::lower_bound(pairs_.prefixes, std::pair(*tightest, length), {},
                               [](const PairGraph::Prefix& prefix) { return std::pair(prefix.band, prefix.length); });
  if (limit.price < 0 && edge->length > length) --edge;
  prices[problem_.top + (edge - pairs_.prefixes.begin())] += limit.price;
  return true;
}

/// Charges each item its profit, less the K-th largest, which the positions take over.
void Encoded::price_items(std::vector<double>& prices) const {
  const std::size_t first_item = problem_.top + pairs_.prefixes.size();
  std::vector<double> charges = prices;  // with those of the hyperedges that each is nested in
  for (std::size_t edge = first_item; edge-- > 0;) {
    if (const auto parent = graph().parent(EdgeId(edge))) charges[edge] += charges[*parent];
  }
  std::vector<double> profits(pairs_.items.size(), -infinity);
  for (std::size_t index = 0; index < profits.size(); ++index) {
    for (VertexId vertex : graph().members(EdgeId(first_item + index))) {
      double profit = graph().weight(vertex);
      for (EdgeId edge : graph().edges_of(vertex)) profit -= charges[edge];
      profits[index] = std::max(profits[index], profit);
    }
  }
  std::vector<double> largest = profits;
  std::ranges::nth_element(largest, largest.begin() + problem_.top - 1, std::greater());
  const double last_taken = largest[problem_.top - 1];
  for (int at = 0; at < problem_.top; ++at) prices[at] += last_taken;
  for (std::size_t index = 0; index < profits.size(); ++index) {
    prices[first_item + index] = std::max(0.0, profits[index] - last_taken);
  }
}

std::vector<double> Encoded::prices(const RankPrices& prices) const {
  if (std::ssize(prices.positions) != problem_.top || std::ssize(pairs_.items) < problem_.top) return {};
  std::unordered_map<std::string_view, std::vector<std::uint32_t>> bands_named;
  for (std::uint32_t band = 1; band < attainable_.model.bands.size(); ++band) {
    bands_named[problem_.groups[attainable_.model.bands[band].group].name].push_back(band);
  }
  std::vector<double> by_edge = prices.positions;
  by_edge.resize(graph().edge_count());
  for (const RankPrices::Limit& limit : prices.limits) {
    if (!add_price(limit, bands_named[limit.group], by_edge)) return {};
  }
  price_items(by_edge);
  return by_edge;
}

std::vector<EdgeId> Encoded::edges_of(const Conflict& conflict) const {
  std::set<std::pair<std::uint32_t, int>> blamed;
  for (const Rule& rule : conflict.rules) blamed.emplace(rule.group, rule.window);
  std::vector<EdgeId> edges;
  for (std::size_t index = 0; index < pairs_.prefixes.size(); ++index) {
    const auto [number, length] = pairs_.prefixes[index];
    const Band& band = attainable_.model.bands[number];
    if (length >= conflict.prefix && blamed.erase({band.group, band.window}) > 0)
      edges.emplace_back(problem_.top + index);
  }
  return edges;
}

}  // namespace fairset::ranking
