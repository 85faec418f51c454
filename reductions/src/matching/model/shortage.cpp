#include "reductions/src/matching/model/shortage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "core/src/model/part.hpp"

namespace fairset::matching {
namespace {

/// Disjoint floors, and the most that their vertices can give.
struct Totals {
  std::int64_t needed = 0;
  std::int64_t available = 0;
  std::size_t floors = 0;
};

/// Takes each floor that misses those before it, the highest first, and marks its vertices.
Totals add_up_floors(const Hypergraph& graph, std::vector<EdgeId> floors, std::vector<bool>& is_needed) {
  std::ranges::stable_sort(floors, std::greater<>(), [&](EdgeId edge) { return graph.floor(edge); });
  Totals totals;
  for (EdgeId edge : floors) {
    const auto members = graph.members(edge);
    if (std::ranges::any_of(members, [&](VertexId vertex) { return is_needed[vertex]; })) continue;
    for (VertexId vertex : members) is_needed[vertex] = true;
    totals.needed += graph.floor(edge);
    totals.available += std::ssize(members);
    ++totals.floors;
  }
  return totals;
}

/// Covers the needed vertices with capacities, those that save the most first.
void apply_capacities(const Hypergraph& graph, std::vector<EdgeId> limits, std::vector<bool> is_needed,
                      Totals& totals) {
  const auto saving = [&](EdgeId edge) {
    return std::ranges::count_if(graph.members(edge), [&](VertexId vertex) { return is_needed[vertex]; }) -
           graph.capacity(edge);
  };
  std::vector<std::ptrdiff_t> savings(graph.edge_count());
  for (EdgeId edge : limits) savings[edge] = saving(edge);
  std::ranges::stable_sort(limits, std::greater<>(), [&](EdgeId edge) { return savings[edge]; });
  for (EdgeId edge : limits) {
    const std::ptrdiff_t saved = saving(edge);
    if (saved <= 0) continue;
    totals.available -= saved;
    for (VertexId vertex : graph.members(edge)) is_needed[vertex] = false;
  }
}

/// The floors of one side against the capacities of the other.
std::string find_shortage(const Model& model, std::span<const EdgeId> edges, Side side) {
  const Hypergraph& graph = model.graph();
  std::vector<EdgeId> floors;
  std::vector<EdgeId> limits;
  for (EdgeId edge : edges) {
    const Class& of = model.class_of(edge);
    if (of.quota == Class::min_size) continue;
    if (of.side != side) limits.push_back(edge);
    if (of.side == side && graph.floor(edge) > 0) floors.push_back(edge);
  }
  std::vector<bool> is_needed(graph.vertex_count());
  Totals totals = add_up_floors(graph, std::move(floors), is_needed);
  apply_capacities(graph, std::move(limits), std::move(is_needed), totals);
  if (totals.needed <= totals.available || totals.floors < 2) return "";
  const auto named = [&](Side one) {
    const std::string& title = model.problem().parties[one].title;
    return title.empty() || title == noun(one) ? fmt::format("{}s", noun(one))
                                               : fmt::format("{}s ({})", noun(one), title);
  };
  return fmt::format("{} pairs are needed for {} minimums of the {}, and the {} can give only {}.", totals.needed,
                     totals.floors, named(side), named(opposite(side)), totals.available);
}

}  // namespace

std::string describe_shortage(const Model& model, std::span<const EdgeId> conflict) {
  const std::vector<EdgeId> all = all_edges(model.graph());
  for (const std::span<const EdgeId> edges : {std::span(all), conflict}) {
    for (Side side : {platform_side, item_side}) {
      if (std::string text = find_shortage(model, edges, side); !text.empty()) return text;
    }
  }
  return "";
}

}  // namespace fairset::matching
