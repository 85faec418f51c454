#include "reductions/src/matching/goals/ladder.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/src/weights/magnitudes.hpp"

namespace fairset::matching {

Ladder::Ladder(const Model& model) : model_(model), problem_(model.problem()), grid_(model.graph()) {
  const Hypergraph& base = model.graph();
  HypergraphBuilder builder;
  for (std::size_t vertex = 0; vertex < base.vertex_count(); ++vertex) builder.add_vertex(0);
  for (EdgeId edge : base.edges()) builder.add_edge(base.members(edge), base.capacity(edge), base.floor(edge));

  const auto wants = [&](Goal goal) { return std::ranges::count(problem_.goals, goal) > 0; };
  const auto takes_several = [](int capacity) { return capacity > 1; };
  if (wants(Goal::placed) && std::ranges::any_of(problem_.parties[item_side].capacities, takes_several)) {
    add_units(builder, item_side);
  }
  if (wants(Goal::even)) add_units(builder, platform_side);
  for (std::size_t index = 0; index < problem_.goals.size(); ++index) add_levels(problem_.goals[index], index);
  if (!wants(Goal::weight)) add_weight(problem_.goals.size());

  std::erase_if(levels_, [](const Level& level) { return level.terms.empty(); });
  for (Level& level : levels_) {
    const double first = level.terms.front().weight;
    const auto is_alike = [&](const Level::Term& term) { return term.weight == first; };
    if (&level == &levels_.back() || std::abs(first) != 1 || !std::ranges::all_of(level.terms, is_alike)) continue;
    std::vector<VertexId> members(level.terms.size());
    std::ranges::transform(level.terms, members.begin(), &Level::Term::vertex);
    level.edge = builder.add_edge(members, unlimited);
  }
  graph_ = builder.build();
}

void Ladder::add_units(HypergraphBuilder& builder, Side side) {
  const Groups<VertexId> vertices_of = model_.vertices_by_member(side);
  units_[side].resize(problem_.size(side));
  for (const std::uint32_t owner : model_.lottery().members[side]) {
    std::vector<VertexId> members(vertices_of[owner].begin(), vertices_of[owner].end());
    const int count = std::min(problem_.parties[side].capacities[owner], static_cast<int>(members.size()));
    if (count == 0) continue;
    for (int unit = 0; unit < count; ++unit) members.push_back(builder.add_vertex(0));
    units_[side][owner] = {members[members.size() - count], count};
    builder.add_edge(members, count, count);
  }
}

template <class Weigh>
void Ladder::add_for_pairs(std::size_t index, const Weigh& weigh) {
  Level& level = levels_.emplace_back(Level{index});
  for (VertexId vertex : IdRange<VertexId>(problem_.pair_count())) {
    if (const double weight = weigh(model_.pair(vertex)); weight != 0) level.terms.push_back({vertex, weight});
  }
}

void Ladder::add_levels(Goal goal, std::size_t index) {
  switch (goal) {
    case Goal::placed:
      return add_placed(index);
    case Goal::weight:
      return add_weight(index);
    case Goal::firsts:
      return add_ranks(index, true);
    case Goal::worst:
      return add_ranks(index, false);
    case Goal::kept:
      return add_for_pairs(index, [this](std::uint32_t pair) { return problem_.kept[pair] ? 1 : 0; });
    case Goal::even:
      levels_.push_back({index});
      for (const Units& units : units_[platform_side]) {
        for (int unit = 0; unit < units.count; ++unit) {
          levels_.back().terms.push_back({VertexId(units.first + unit), 2.0 * unit + 1});
        }
      }
  }
}

void Ladder::add_placed(std::size_t index) {
  if (units_[item_side].empty() && !is_count_settled_) add_for_pairs(index, [](std::uint32_t) { return 1; });
  const std::size_t first = levels_.size();
  for (const Units& units : units_[item_side]) {
    levels_.resize(std::max(levels_.size(), first + units.count), {index});
    for (int unit = 0; unit < units.count; ++unit)
      levels_[first + unit].terms.push_back({VertexId(units.first + unit), -1});
  }
  is_count_settled_ = true;
}

void Ladder::add_ranks(std::size_t index, bool best_first) {
  if (is_profile_settled_) return;
  std::map<std::uint32_t, Level> by_rank;
  for (VertexId vertex : IdRange<VertexId>(problem_.pair_count())) {
    const std::uint32_t rank = problem_.ranks[model_.pair(vertex)];
    if (rank > 0)
      by_rank.try_emplace(rank, Level{index}).first->second.terms.push_back({vertex, best_first ? 1.0 : -1.0});
  }
  const auto first = std::ssize(levels_);
  for (auto& [rank, level] : by_rank) levels_.push_back(std::move(level));
  if (!best_first) std::reverse(levels_.begin() + first, levels_.end());
  // The number of pairs, or their weight, leaves the last rank no choice.
  const bool follows_weight = std::ranges::any_of(levels_, &Level::is_weight);
  if (!by_rank.empty() && (is_count_settled_ || follows_weight)) levels_.pop_back();
  is_count_settled_ = is_profile_settled_ = true;
}

void Ladder::add_weight(std::size_t index) {
  if (is_profile_settled_ || (is_count_settled_ && problem_.weights.empty())) return;
  const bool is_plain = grid_.exact() && !is_uneven(problem_.weights);
  add_for_pairs(index, [&](std::uint32_t pair) {
    return is_plain ? grid_.to_units(problem_.weight(pair)) : problem_.weight(pair);
  });
  levels_.back().is_weight = true;
  levels_.back().is_plain = is_plain;
  if (problem_.weights.empty()) is_count_settled_ = true;
}

std::vector<double> Ladder::weights(const Level& level) const {
  std::vector<double> weights(graph_.vertex_count());
  for (const Level::Term& term : level.terms) weights[term.vertex] = term.weight;
  return weights;
}

std::vector<VertexId> Ladder::complete(std::span<const VertexId> vertices) const {
  std::vector<VertexId> solution = model_.with_switches(vertices);
  for (Side side : {item_side, platform_side}) {
    if (units_[side].empty()) continue;
    const std::vector<int> loads = model_.count_partners(solution, side);
    for (const std::uint32_t owner : model_.lottery().members[side]) {
      const Units& units = units_[side][owner];
      for (int unit = loads[owner]; unit < units.count; ++unit) solution.emplace_back(units.first + unit);
    }
  }
  return solution;
}

std::vector<double> Ladder::values(std::span<const VertexId> solution) const {
  std::vector<bool> chosen(graph_.vertex_count());
  for (VertexId vertex : solution) chosen[vertex] = true;
  std::vector<double> values;
  values.reserve(levels_.size());
  for (const Level& level : levels_) {
    double value = 0;
    for (const Level::Term& term : level.terms) value += chosen[term.vertex] ? term.weight : 0;
    values.push_back(value);
  }
  return values;
}

}  // namespace fairset::matching
