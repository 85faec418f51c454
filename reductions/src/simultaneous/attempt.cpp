#include "reductions/src/simultaneous/attempt.hpp"

#include <algorithm>
#include <numeric>

#include "core/src/methods/exact.hpp"
#include "reductions/src/simultaneous/cliques.hpp"

namespace fairset::simultaneous {
namespace {

/// Most timetables are found before a search for the largest clique would pay.
constexpr floors::Work work_before_clique = 10 * floors::millisecond;
constexpr floors::Work work_for_clique = 20 * floors::millisecond;

}  // namespace

Attempt::Attempt(Problem problem, const Options& options, const Stop& stop, std::optional<Set> clique)
    : problem_(std::move(problem)), options_(options), stop_(stop), clique_(std::move(clique)), algorithm_("greedy") {
  options_.progress = nullptr;
  options_.gap = 0;
  count();
  if (!obstacle_ && options_.algorithm != "exact") values_ = place_greedily(problem_, stop_);
}

void Attempt::count() {
  for (Variable variable = 0; variable < problem_.variable_count() && !obstacle_; ++variable) {
    if (problem_.option_count(variable) == 0) obstacle_ = {Obstacle::Kind::other, {variable}};
  }
  if (clique_) blame_if_too_large(*clique_);
  if (!problem_.sets.empty()) blame_if_too_large(*std::ranges::max_element(problem_.sets, {}, &Set::size));
  if (!obstacle_ && problem_.variable_count() > problem_.value_count * problem_.rooms) {
    obstacle_ = {Obstacle::Kind::rooms, Set(problem_.value_count * problem_.rooms + 1)};
    std::iota(obstacle_->variables.begin(), obstacle_->variables.end(), 0);
  }
  if (obstacle_) algorithm_ = "counting";
}

void Attempt::blame_if_too_large(Set clique) {
  if (obstacle_ || clique.size() <= problem_.value_count) return;
  std::ranges::sort(clique);
  clique.resize(problem_.value_count + 1);
  obstacle_ = {Obstacle::Kind::clique, std::move(clique)};
  algorithm_ = "counting";
}

bool Attempt::run(floors::Work work) {
  if (!is_over() && !turns_) prepare();
  if (!is_over() && options_.algorithm == "exact") {
    solve_exactly(*incumbent_);
    collect();
    return true;
  }
  if (!is_over() && work_before_clique_ >= 0) {
    const floors::Work first = std::min(work, work_before_clique_);
    turns_->find_solution(first);
    collect();
    work -= first;
    work_before_clique_ -= first;
    if (!is_over() && work_before_clique_ == 0) use_largest_clique();
  }
  if (!is_over()) {
    turns_->find_solution(work);
    collect();
  }
  return is_over();
}

void Attempt::prepare() {
  algorithm_ = options_.algorithm == "exact" ? "exact" : "search";
  peeled_ = peel(problem_, stop_);
  hard_ = restrict_to(problem_, peeled_.hard);
  hard_.sets = merge_into_cliques(hard_, stop_);
  is_too_large_ = is_too_large_to_encode(hard_);
  if (is_over()) return;
  encoded_.emplace(hard_, true);
  incumbent_.emplace(encoded_->graph(), options_, stop_);
  turns_.emplace(*incumbent_, floors::Turns::Cbc::included);
  work_before_clique_ = work_before_clique;
}

/// Where all values are alike, any solution can be renamed so that a clique has the first few. The SAT solver would
/// otherwise refute every renaming by itself.
void Attempt::use_largest_clique() {
  work_before_clique_ = -1;
  Set clique;
  if (clique_) {
    for (Variable variable : *clique_) {
      const auto found = std::lower_bound(peeled_.hard.begin(), peeled_.hard.end(), variable);
      if (found != peeled_.hard.end() && *found == variable) clique.push_back(found - peeled_.hard.begin());
    }
  }
  if (!clique_ || clique.size() < clique_->size()) clique = find_clique(hard_, work_for_clique, stop_);
  if (clique.size() > hard_.value_count) {
    for (Variable& variable : clique) variable = peeled_.hard[variable];
    return blame_if_too_large(clique);
  }
  for (Variable variable = 0; variable < hard_.variable_count(); ++variable) {
    if (hard_.option_count(variable) < hard_.value_count) return;
  }
  std::vector<VertexId> vertices;
  vertices.reserve(clique.size());
  for (Variable variable : clique) vertices.push_back(encoded_->vertex(variable, vertices.size()));
  turns_->assume_without_loss(vertices);
}

void Attempt::collect() {
  if (!turns_->finder().empty()) algorithm_ = turns_->finder();
  if (!incumbent_->has_solution()) {
    if (incumbent_->proven()) obstacle_ = {Obstacle::Kind::other, peeled_.hard};
    return;
  }
  const std::vector<Value> hard_values = encoded_->values(incumbent_->solution());
  std::vector<Value> values(problem_.variable_count(), no_value);
  for (std::size_t index = 0; index < hard_values.size(); ++index) values[peeled_.hard[index]] = hard_values[index];
  place_in_order(problem_, peeled_.easy, Preference::first, values);
  values_ = std::move(values);
}

}  // namespace fairset::simultaneous
