#include "reductions/src/matching/model/explain.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/src/model/check.hpp"

namespace fairset::matching {
namespace {

std::vector<bool> mark_chosen(const Model& model, const Result& result) {
  std::vector<bool> chosen(model.graph().vertex_count());
  for (VertexId vertex : result.solution) chosen[vertex] = true;
  return chosen;
}

}  // namespace

std::vector<Usage> list_usage(const Model& model, const Result& result) {
  const std::vector<bool> chosen = mark_chosen(model, result);
  std::vector<Usage> usage;
  std::size_t edge = 0;
  for_each_class(model.problem(), model.lottery(),
                 [&](const Class& of, Limits limits, std::span<const VertexId> members) {
                   const bool has_price = edge < result.prices.size() && model.class_of(EdgeId(edge)) == of;
                   const double price = has_price ? result.prices[edge++] : 0;
                   if (of.is_item_capacity()) return;
                   const auto load = std::ranges::count_if(members, [&](VertexId vertex) { return chosen[vertex]; });
                   usage.push_back({of, limits, static_cast<int>(load), price});
                 });
  std::ranges::stable_sort(usage, {}, [&](const Usage& entry) {
    const bool is_shared = team_of(model.problem(), entry.of) != nullptr;
    return std::tuple(opposite(entry.of.side), is_shared, is_shared ? 0 : entry.of.owner,
                      entry.of.quota != Class::capacity);
  });
  return usage;
}

std::vector<Usage> costliest_quotas(const Model& model, const Result& result, std::size_t count) {
  const Hypergraph& graph = model.graph();
  const std::vector<int> loads = result.prices.empty() ? std::vector<int>() : count_loads(graph, result.solution);
  std::vector<Usage> priced;
  for (std::size_t index = 0; index < result.prices.size(); ++index) {
    const EdgeId edge(index);
    const double price = result.prices[edge];
    const bool is_tight = loads[edge] == (price > 0 ? graph.capacity(edge) : graph.floor(edge));
    const Class& of = model.class_of(edge);
    if (price == 0 || !is_tight || of.is_item_capacity() || of.quota == Class::min_size) continue;
    priced.push_back({of, {graph.floor(edge), graph.capacity(edge)}, loads[edge], price});
  }
  // A limit on a single item is seldom one that anybody can raise, so the platforms' come first.
  const auto end = priced.begin() + static_cast<std::ptrdiff_t>(std::min(count, priced.size()));
  std::ranges::partial_sort(priced, end, {}, [](const Usage& entry) {
    return std::tuple(opposite(entry.of.side), -std::abs(entry.price), entry.of);
  });
  return {priced.begin(), end};
}

Blockers::Blockers(const Model& model, const Result& result)
    : model_(model),
      loads_(count_loads(model.graph(), result.solution)),
      chosen_(mark_chosen(model, result)),
      is_optimal_(result.status == Status::optimal) {}

std::vector<Blockers::Refusal> Blockers::refusals(std::uint32_t item, std::uint32_t rank) const {
  const Hypergraph& graph = model_.graph();
  const Problem& problem = model_.problem();
  std::vector<VertexId> refused = model_.lottery().vertices_of(item);
  std::erase_if(refused, [&](VertexId vertex) {
    return chosen_[vertex] || (rank > 0 && problem.ranks[model_.pair(vertex)] >= rank);
  });
  std::ranges::sort(refused, {}, [this](VertexId vertex) { return model_.pair(vertex); });

  std::vector<Refusal> refusals;
  for (VertexId vertex : refused) {
    std::string reason;
    for (EdgeId edge : graph.edges_of(vertex)) {
      if (loads_[edge] < graph.capacity(edge) || (rank > 0 && model_.class_of(edge).is_item_capacity())) continue;
      reason += (reason.empty() ? "" : "; ") + describe(problem, model_.class_of(edge));
    }
    if (reason.empty()) {
      reason = graph.weight(vertex) < 0 ? "its weight is negative"
               : is_optimal_            ? "nothing is full, but a goal or a minimum would suffer"
                                        : "nothing: this method missed the place";
    }
    refusals.push_back({model_.member(platform_side, vertex), std::move(reason)});
  }
  auto rule = std::ranges::lower_bound(problem.forbidden, item, {}, &PairRule::item);
  for (; rule != problem.forbidden.end() && rule->item == item; ++rule) {
    refusals.push_back({rule->platform, "the pair is forbidden (" + rule->source + ")"});
  }
  return refusals;
}

}  // namespace fairset::matching
