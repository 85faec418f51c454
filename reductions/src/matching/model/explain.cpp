#include "reductions/src/matching/model/explain.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/src/model/check.hpp"
#include "core/src/support/stop.hpp"

namespace fairset::matching {
namespace {

std::vector<bool> mark_chosen(const Model& model, const Result& result) {
  std::vector<bool> chosen(model.graph().vertex_count());
  for (VertexId vertex : result.solution) chosen[vertex] = true;
  return chosen;
}

bool is_item_capacity(const Class& of) { return of.side == item_side && of.quota == Class::capacity; }

}  // namespace

std::vector<int> count_partners(const Model& model, const Result& result, Side side) {
  std::vector<int> counts(model.problem().size(side));
  for (VertexId vertex : result.solution) ++counts[model.member(side, vertex)];
  return counts;
}

std::vector<Usage> list_usage(const Model& model, const Result& result) {
  const std::vector<bool> chosen = mark_chosen(model, result);
  std::vector<Usage> usage;
  std::size_t edge = 0;
  for_each_class(model.problem(), model.lottery(),
                 [&](const Class& of, Limits limits, std::span<const VertexId> members) {
                   const bool has_price = edge < result.prices.size() && model.class_of(EdgeId(edge)) == of;
                   const double price = has_price ? result.prices[edge++] : 0;
                   if (is_item_capacity(of)) return;
                   const auto load = std::ranges::count_if(members, [&](VertexId vertex) { return chosen[vertex]; });
                   usage.push_back({of, limits, static_cast<int>(load), price});
                 });
  std::ranges::stable_sort(usage, {}, [](const Usage& entry) {
    return std::tuple(opposite(entry.of.side), entry.of.owner, entry.of.quota != Class::capacity);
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
    if (price == 0 || !is_tight || is_item_capacity(model.class_of(edge))) continue;
    priced.push_back({model.class_of(edge), {graph.floor(edge), graph.capacity(edge)}, loads[edge], price});
  }
  // A limit on a single item is seldom one that anybody can raise, so the platforms' come first.
  const auto end = priced.begin() + static_cast<std::ptrdiff_t>(std::min(count, priced.size()));
  std::ranges::partial_sort(priced, end, {}, [](const Usage& entry) {
    return std::tuple(opposite(entry.of.side), -std::abs(entry.price), entry.of);
  });
  return {priced.begin(), end};
}

Blockers::Blockers(const Model& model, const Result& result)
    : model_(model), loads_(count_loads(model.graph(), result.solution)), chosen_(mark_chosen(model, result)) {}

std::vector<Blockers::Refusal> Blockers::refusals(std::uint32_t item) const {
  const Hypergraph& graph = model_.graph();
  std::vector<VertexId> refused = model_.lottery().vertices_of(item);
  std::erase_if(refused, [this](VertexId vertex) { return chosen_[vertex]; });
  std::ranges::sort(refused, {}, [this](VertexId vertex) { return model_.pair(vertex); });

  std::vector<Refusal> refusals;
  for (VertexId vertex : refused) {
    std::string reason;
    for (EdgeId edge : graph.edges_of(vertex)) {
      if (loads_[edge] < graph.capacity(edge)) continue;
      reason += (reason.empty() ? "" : "; ") + describe(model_.problem(), model_.class_of(edge));
    }
    if (reason.empty())
      reason = graph.weight(vertex) < 0 ? "its weight is negative" : "nothing: this method missed the place";
    refusals.push_back({model_.member(platform_side, vertex), std::move(reason)});
  }
  return refusals;
}

Forced force_item(Problem problem, std::uint32_t item, int partners, const Options& options) {
  const Stop stop(options);
  problem.quotas.push_back({.side = item_side, .owner = item, .range = {Amount::count(partners)}, .source = "--why"});
  const Model model(problem, options.seed);
  Options rest = stop.for_the_rest(options);
  rest.algorithm = "auto";
  const Result result = model.solve(rest);
  Forced forced{result, {}, model.describe_conflict(result.conflict)};
  for (const std::uint32_t pair : model.pairs(result.solution)) {
    if (problem.member(item_side, pair) == item) forced.platforms.push_back(problem.member(platform_side, pair));
  }
  return forced;
}

}  // namespace fairset::matching
