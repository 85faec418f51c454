#include "reductions/src/matching/model/model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

namespace fairset::matching {

Model::Model(const Problem& problem, std::uint64_t seed) : problem_(problem), lottery_(draw_lots(problem, seed)) {
  HypergraphBuilder builder;
  for (const std::uint32_t pair : lottery_.pairs) builder.add_vertex(problem.weight(pair));
  for_each_class(problem, lottery_, [&](const Class& of, Limits limits, std::span<const VertexId> members) {
    add_edge(builder, of, limits, members);
  });
  add_forced_pairs(builder);
  if (!problem.min_sizes.empty()) {
    const Groups<VertexId> vertices_of = vertices_by_member(platform_side);
    const std::vector<std::uint32_t>& platforms = lottery_.members[platform_side];
    for (const std::uint32_t platform : platforms) {
      if (can_run(platform, vertices_of[platform].size())) continue;
      add_edge(builder, {platform_side, platform, Class::min_size}, {0, 0}, vertices_of[platform]);
    }
    for (const std::uint32_t platform : platforms) {
      if (problem.min_size(platform) > 1 && can_run(platform, vertices_of[platform].size()))
        add_switch(builder, platform, vertices_of[platform]);
    }
  }
  graph_ = builder.build();
}

Model::Model(const Model& whole, const std::vector<bool>& has_switch)
    : problem_(whole.problem_), lottery_(whole.lottery_) {
  HypergraphBuilder builder;
  for (const std::uint32_t pair : lottery_.pairs) builder.add_vertex(problem_.weight(pair));
  for (EdgeId edge : whole.graph_.edges()) {
    const auto members = whole.graph_.members(edge);
    if (!members.empty() && !is_pair(members.back())) break;
    add_edge(builder, whole.classes_[edge], {whole.graph_.floor(edge), whole.graph_.capacity(edge)}, members);
  }
  const Groups<VertexId> vertices_of = vertices_by_member(platform_side);
  for (const Switch& one : whole.switches_) {
    if (has_switch[one.platform]) add_switch(builder, one.platform, vertices_of[one.platform]);
  }
  graph_ = builder.build();
}

void Model::add_edge(HypergraphBuilder& builder, const Class& of, Limits limits, std::span<const VertexId> members) {
  if (limits.floor == 0 && limits.capacity >= std::ssize(members)) return;
  builder.add_edge(members, limits.capacity, limits.floor);
  classes_.push_back(of);
}

void Model::add_forced_pairs(HypergraphBuilder& builder) {
  std::vector<std::pair<VertexId, std::uint32_t>> forced;
  const VertexId absent(problem_.pair_count());
  forced.reserve(problem_.forced.size());
  for (const PairRule& rule : problem_.forced) {
    forced.emplace_back(lottery_.find_vertex(problem_, rule.item, rule.platform).value_or(absent), forced.size());
  }
  std::sort(forced.begin(), forced.end());
  for (const auto& [vertex, rule] : forced) {
    add_edge(builder, {item_side, problem_.forced[rule].item, Class::forced, rule}, {1, unlimited},
             {&vertex, vertex == absent ? 0U : 1U});
  }
}

bool Model::can_run(std::uint32_t platform, std::size_t pairs) const {
  const int size = problem_.min_size(platform);
  return size <= 1 ||
         (std::cmp_less_equal(size, pairs) && size <= problem_.parties[platform_side].capacities[platform]);
}

void Model::add_switch(HypergraphBuilder& builder, std::uint32_t platform, std::span<const VertexId> pairs) {
  const int size = problem_.min_size(platform);
  Class of{platform_side, platform, Class::min_size};
  const auto add = [&](Limits limits, const std::vector<VertexId>& members) {
    add_edge(builder, of, limits, members);
    ++of.value;
  };
  const VertexId open = builder.add_vertex(0);
  switches_.push_back({platform, open, size});
  std::vector<VertexId> filling(pairs.begin(), pairs.end());
  for (int copy = 0; copy < size; ++copy) filling.push_back(builder.add_vertex(0));
  add({size, unlimited}, filling);
  for (const VertexId cancelled : std::span(filling).subspan(pairs.size())) add({1, 1}, {open, cancelled});
  for (const VertexId vertex : pairs) {
    of.value = size + 1 + member(item_side, vertex);  // the same in every lottery
    add({0, 1}, {vertex, VertexId(open + 1)});
  }
}

Groups<VertexId> Model::vertices_by_member(Side side) const {
  return {problem_.pair_count(), problem_.size(side),
          [&](std::size_t vertex) { return member(side, VertexId(vertex)); },
          [](std::size_t vertex) { return VertexId(vertex); }};
}

std::vector<std::uint32_t> Model::pairs(std::span<const VertexId> solution) const {
  std::vector<bool> chosen(problem_.pair_count());
  for (VertexId vertex : solution) {
    if (is_pair(vertex)) chosen[pair(vertex)] = true;
  }
  std::vector<std::uint32_t> pairs;
  pairs.reserve(solution.size());
  for (std::uint32_t pair = 0; pair < chosen.size(); ++pair) {
    if (chosen[pair]) pairs.push_back(pair);
  }
  return pairs;
}

std::vector<int> Model::count_partners(std::span<const VertexId> solution, Side side) const {
  std::vector<int> counts(problem_.size(side));
  for (VertexId vertex : solution) {
    if (is_pair(vertex)) ++counts[member(side, vertex)];
  }
  return counts;
}

std::vector<VertexId> Model::with_switches(std::span<const VertexId> vertices) const {
  std::vector<VertexId> solution;
  std::ranges::copy_if(vertices, std::back_inserter(solution), [this](VertexId vertex) { return is_pair(vertex); });
  std::ranges::sort(solution);
  const std::vector<int> loads = count_partners(solution, platform_side);
  for (const Switch& one : switches_) {
    if (loads[one.platform] > 0) solution.push_back(one.open);
    for (int copy = 1; loads[one.platform] == 0 && copy <= one.size; ++copy) solution.emplace_back(one.open + copy);
  }
  return solution;
}

std::vector<std::string> Model::describe_conflict(std::span<const EdgeId> conflict) const {
  constexpr std::size_t most_named = 5;
  // Floors first: they are what cannot be met.
  std::map<std::tuple<bool, Side, std::uint32_t, std::uint32_t>, std::vector<EdgeId>> by_rule;
  for (EdgeId edge : conflict) {
    const Class& of = classes_[edge];
    const bool is_size = of.quota == Class::min_size;
    by_rule[{!is_size && graph_.floor(edge) == 0, of.side, of.quota, is_size ? 0 : of.value}].push_back(edge);
  }
  const auto owner_of = [this](EdgeId edge) { return classes_[edge].owner; };
  std::vector<std::string> lines;
  for (auto& [rule, edges] : by_rule) {
    std::ranges::sort(edges, {}, owner_of);
    const auto is_same = [&](EdgeId one, EdgeId other) { return owner_of(one) == owner_of(other); };
    edges.erase(std::unique(edges.begin(), edges.end(), is_same), edges.end());
    const std::size_t named = edges.size() > most_named ? 1 : edges.size();
    for (EdgeId edge : std::span(edges).first(named)) {
      lines.push_back(describe(problem_, classes_[edge]));
      const std::size_t size = graph_.members(edge).size();
      if (classes_[edge].is_of_quota() && std::cmp_less(size, graph_.floor(edge))) {
        lines.back() += fmt::format(", and the choices hold only {}", size);
      }
    }
    if (named == edges.size()) continue;
    const Class& first = classes_[edges.front()];
    lines.back() += fmt::format(", and likewise {} more {}s: ", edges.size() - 1,
                                team_of(problem_, first) != nullptr ? "group" : noun(first.side));
    for (EdgeId edge : std::span(edges).subspan(1, most_named)) {
      lines.back() += fmt::format("{}{}", edge == edges[1] ? "" : ", ", owner_name(problem_, classes_[edge]));
    }
    if (edges.size() > most_named + 1) lines.back() += ", …";
  }
  return lines;
}

std::vector<std::string> Model::warn_of_idle_quotas() const {
  // Some rows of a large file may well be idle, so the rows on one attribute are judged together.
  struct Family {
    const Quota* first = nullptr;
    bool can_bind = false;
    bool is_above_capacity = false;
  };
  std::map<std::pair<Side, std::optional<std::uint32_t>>, Family> families;
  std::vector<Family*> family_of;
  family_of.reserve(problem_.quotas.size());
  for (const Quota& quota : problem_.quotas) {
    Family& family = families[{quota.side, quota.attribute}];
    if (family.first == nullptr || quota.line < family.first->line) family.first = &quota;
    // A value that nobody has is warned of already.
    if (quota.attribute && !quota.for_each_value && quota.values.empty()) family.can_bind = true;
    family_of.push_back(&family);
  }
  for (EdgeId edge : graph_.edges()) {
    const Class& of = classes_[edge];
    if (!of.is_of_quota() || family_of[of.quota]->can_bind) continue;
    const Team* team = team_of(problem_, of);
    const int capacity = team != nullptr ? team->capacity : problem_.parties[of.side].capacities[of.owner];
    family_of[of.quota]->can_bind = graph_.floor(edge) > 0 || graph_.capacity(edge) < capacity;
    family_of[of.quota]->is_above_capacity = true;
  }
  std::vector<std::string> warnings;
  for (const auto& [key, family] : families) {
    if (family.can_bind || family.first->line == 0) continue;
    const Side side = family.first->side;
    const std::string cause = family.is_above_capacity
                                  ? fmt::format("it is no less than the capacity; if {}s may take more, add {} N",
                                                noun(side), capacity_flag(side))
                                  : std::string("the choices hold no more than it allows");
    const bool may_be_shared = !family.first->is_shared() && side == platform_side;
    warnings.push_back(fmt::format("{}: this quota can never bind, as {}{}", family.first->source, cause,
                                   may_be_shared ? ". To share one among platforms, write its owner as COLUMN=*" : ""));
  }
  return warnings;
}

}  // namespace fairset::matching
