#include "reductions/src/matching/model/model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "formats/src/text/fold.hpp"

namespace fairset::matching {

Model::Model(const Problem& problem, std::uint64_t seed) : problem_(problem), lottery_(draw_lots(problem, seed)) {
  HypergraphBuilder builder;
  for (const std::uint32_t pair : lottery_.pairs) builder.add_vertex(problem.weight(pair));
  for_each_class(problem, lottery_, [&](const Class& of, Limits limits, std::span<const VertexId> members) {
    if (limits.floor == 0 && limits.capacity >= std::ssize(members)) return;
    builder.add_edge(members, limits.capacity, limits.floor);
    classes_.push_back(of);
  });
  graph_ = builder.build();
}

void check_algorithm(const std::string& name) {
  const std::vector<std::string> known{"auto", "greedy", "per-platform", "flow", "exact", "prices", "search", "degree"};
  if (std::ranges::count(known, name) > 0) return;
  throw InputError(fmt::format("there is no algorithm {}; {}", in_quotes(name), did_you_mean(name, known)));
}

Result Model::solve(const Options& options) const {
  check_algorithm(options.algorithm);
  if (options.algorithm == "per-platform") return solve_per_platform(*this, options);
  if (options.algorithm == "exact") return solve_over_item_types(*this, options);
  return fairset::solve(graph_, options);
}

std::vector<std::uint32_t> Model::pairs(std::span<const VertexId> solution) const {
  std::vector<bool> chosen(problem_.pair_count());
  for (VertexId vertex : solution) chosen[pair(vertex)] = true;
  std::vector<std::uint32_t> pairs;
  pairs.reserve(solution.size());
  for (std::uint32_t pair = 0; pair < chosen.size(); ++pair) {
    if (chosen[pair]) pairs.push_back(pair);
  }
  return pairs;
}

std::vector<std::string> Model::describe_conflict(std::span<const EdgeId> conflict) const {
  constexpr std::size_t most_named = 5;
  // Floors first: they are what cannot be met.
  std::map<std::tuple<bool, Side, std::uint32_t, std::uint32_t>, std::vector<EdgeId>> by_rule;
  for (EdgeId edge : conflict) {
    const Class& of = classes_[edge];
    by_rule[{graph_.floor(edge) == 0, of.side, of.quota, of.value}].push_back(edge);
  }
  std::vector<std::string> lines;
  for (auto& [rule, edges] : by_rule) {
    std::ranges::sort(edges, {}, [this](EdgeId edge) { return classes_[edge].owner; });
    const std::size_t named = edges.size() > most_named ? 1 : edges.size();
    for (EdgeId edge : std::span(edges).first(named)) {
      lines.push_back(describe(problem_, classes_[edge]));
      const std::size_t size = graph_.members(edge).size();
      if (std::cmp_less(size, graph_.floor(edge))) lines.back() += fmt::format(", and the choices hold only {}", size);
    }
    if (named == edges.size()) continue;
    const Side side = classes_[edges.front()].side;
    lines.back() += fmt::format(", and likewise {} more {}s: ", edges.size() - 1, noun(side));
    for (EdgeId edge : std::span(edges).subspan(1, most_named)) {
      lines.back() += fmt::format("{}{}", edge == edges[1] ? "" : ", ", problem_.id(side, classes_[edge].owner));
    }
    if (edges.size() > most_named + 1) lines.back() += ", …";
  }
  return lines;
}

}  // namespace fairset::matching
