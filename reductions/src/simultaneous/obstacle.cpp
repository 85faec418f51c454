#include "reductions/src/simultaneous/obstacle.hpp"

#include <algorithm>
#include <numeric>
#include <queue>
#include <unordered_set>

#include "core/src/floors/clauses.hpp"
#include "reductions/src/simultaneous/cliques.hpp"

namespace fairset::simultaneous {
namespace {

constexpr floors::Work work_for_wide_clique_search = 200 * floors::millisecond;
constexpr floors::Work work_for_core = 200 * floors::millisecond;
/// A trial without some variables gets so much work, and so many trials may end undecided.
constexpr floors::Work work_per_trial = 150 * floors::millisecond;
constexpr int most_undecided_trials = 10;
constexpr int most_trials = 1000;
/// Past this size, the sets of an obstacle are not thinned out.
constexpr std::size_t most_variables_to_cover = 1000;

std::vector<Variable> pick(const std::vector<Variable>& from, const std::vector<Variable>& places) {
  std::vector<Variable> picked;
  picked.reserve(places.size());
  for (Variable place : places) picked.push_back(from[place]);
  return picked;
}

class Shrinker {
 public:
  Shrinker(const Problem& problem, Obstacle obstacle, const Options& options, const Stop& stop)
      : problem_(problem), obstacle_(std::move(obstacle)), options_(options), stop_(stop) {
    options_.algorithm = "auto";
    options_.threads = 1;
  }

  Explanation run() {
    if (obstacle_.kind == Obstacle::Kind::other) look_for_clique();
    if (obstacle_.kind == Obstacle::Kind::other && problem_.rooms != unlimited) try_without_rooms();
    if (obstacle_.kind == Obstacle::Kind::other && !take_core()) drop_in_chunks();
    const bool needs_rooms = obstacle_.kind != Obstacle::Kind::clique && problem_.rooms != unlimited;
    return {obstacle_, needs_rooms, {}};
  }

 private:
  void look_for_clique() {
    Set clique = find_clique(restrict_to(problem_, obstacle_.variables), work_for_wide_clique_search, stop_);
    if (clique.size() <= problem_.value_count || problem_.value_count == 0) return;
    clique.resize(problem_.value_count + 1);
    obstacle_ = {Obstacle::Kind::clique, pick(obstacle_.variables, clique)};
  }

  void try_without_rooms() {
    const int rooms = std::exchange(problem_.rooms, unlimited);
    if (!try_only(obstacle_.variables)) problem_.rooms = rooms;
  }

  /// Says whether the core is minimal.
  bool take_core() {
    Problem part = restrict_to(problem_, obstacle_.variables);
    part.sets = merge_into_cliques(part, stop_);
    if (stop_.reached() || is_too_large_to_encode(part)) return false;
    std::vector<EdgeId> variables;
    variables.reserve(part.variable_count());
    while (variables.size() < part.variable_count()) variables.emplace_back(variables.size());
    const auto core = floors::find_core(Encoded(part, true).graph(), variables, work_for_core, stop_);
    if (!core) return false;
    obstacle_.variables = pick(obstacle_.variables, {core->edges.begin(), core->edges.end()});
    return core->is_minimal;
  }

  /// Tries to drop halves, then quarters, and so on; those with the fewest clashes first.
  void drop_in_chunks() {
    for (std::size_t chunk = obstacle_.variables.size(); chunk > 1;) {
      chunk = (std::min(chunk, obstacle_.variables.size()) + 1) / 2;
      const std::vector<Variable> order = loosest_first();
      for (std::size_t start = 0; start < order.size(); start += chunk) {
        if (obstacle_.kind != Obstacle::Kind::other || stop_.reached()) return;
        if (undecided_ >= most_undecided_trials || trials_ >= most_trials) return;
        const auto dropped = std::span(order).subspan(start, std::min(chunk, order.size() - start));
        const std::unordered_set<Variable> is_dropped(dropped.begin(), dropped.end());
        std::vector<Variable> rest = obstacle_.variables;
        if (std::erase_if(rest, [&](Variable variable) { return is_dropped.contains(variable); }) > 0) try_only(rest);
      }
    }
  }

  std::vector<Variable> loosest_first() const {
    const Problem part = restrict_to(problem_, obstacle_.variables);
    Neighbours neighbours(part);
    std::vector<std::int64_t> pressure(part.variable_count());
    std::vector<Variable> order(part.variable_count());
    for (Variable variable = 0; variable < order.size(); ++variable) {
      order[variable] = variable;
      pressure[variable] = std::ssize(neighbours.of(variable)) - static_cast<std::int64_t>(part.option_count(variable));
    }
    std::ranges::stable_sort(order, {}, [&](Variable variable) { return pressure[variable]; });
    return pick(obstacle_.variables, order);
  }

  bool try_only(const std::vector<Variable>& variables) {
    Attempt attempt(restrict_to(problem_, variables), options_, stop_);
    ++trials_;
    if (!attempt.run(work_per_trial)) ++undecided_;
    const auto& found = attempt.obstacle();
    if (found) obstacle_ = {found->kind, pick(variables, found->variables)};
    return found.has_value();
  }

  Problem problem_;
  Obstacle obstacle_;
  Options options_;
  const Stop& stop_;
  int trials_ = 0;
  int undecided_ = 0;
};

/// Greedily, the set that holds the most clashes that are still open, and the earliest of equals.
std::vector<std::size_t> covering_sets(const Problem& problem, const std::vector<Variable>& variables) {
  std::vector<Set> parts(problem.sets.size());
  std::vector<std::size_t> chosen;
  std::priority_queue<std::pair<std::size_t, std::int64_t>> queue;
  for (std::size_t set = 0; set < parts.size(); ++set) {
    for (Variable variable : problem.sets[set]) {
      const auto found = std::lower_bound(variables.begin(), variables.end(), variable);
      if (found != variables.end() && *found == variable) parts[set].push_back(found - variables.begin());
    }
    const std::size_t size = parts[set].size();
    if (size < 2) continue;
    if (variables.size() > most_variables_to_cover) chosen.push_back(set);
    queue.emplace(size * (size - 1), -static_cast<std::int64_t>(set));
  }
  if (variables.size() > most_variables_to_cover) return chosen;

  std::vector<bool> is_held(variables.size() * variables.size());
  while (!queue.empty()) {
    const auto [promised, negated] = queue.top();
    queue.pop();
    const Set& part = parts[-negated];
    std::size_t open = 0;
    for (Variable one : part) {
      for (Variable other : part) open += one != other && !is_held[one * variables.size() + other] ? 1 : 0;
    }
    if (open < promised) {
      if (open > 0) queue.emplace(open, negated);
      continue;
    }
    chosen.push_back(-negated);
    for (Variable one : part) {
      for (Variable other : part) is_held[one * variables.size() + other] = true;
    }
  }
  std::ranges::sort(chosen);
  return chosen;
}

}  // namespace

Explanation explain(const Problem& problem, Obstacle obstacle, const Options& options, const Stop& stop) {
  Explanation explanation = Shrinker(problem, std::move(obstacle), options, stop).run();
  if (explanation.obstacle.kind == Obstacle::Kind::rooms) return explanation;
  const std::vector<Variable>& variables = explanation.obstacle.variables;
  explanation.sets = covering_sets(problem, variables);
  if (!explanation.needs_rooms || explanation.sets.empty()) return explanation;

  // Too few rooms may be the whole story.
  Problem without_sets = restrict_to(problem, variables);
  without_sets.sets.clear();
  Attempt attempt(std::move(without_sets), Options(), stop);
  attempt.run(work_per_trial);
  if (attempt.obstacle()) explanation.sets.clear();
  return explanation;
}

}  // namespace fairset::simultaneous
