#include "reductions/src/simultaneous/fewest.hpp"

#include <algorithm>
#include <memory>

#include "reductions/src/simultaneous/cliques.hpp"

namespace fairset::simultaneous {
namespace {

constexpr floors::Work work_for_first_bound = 300 * floors::millisecond;
/// The two sides take turns of these lengths.
constexpr floors::Work work_from_above = 200 * floors::millisecond;
constexpr floors::Work work_from_below = 40 * floors::millisecond;

class Squeeze {
 public:
  Squeeze(const Problem& problem, const Options& options, const Stop& stop,
          const std::function<void(const Fewest&)>& report)
      : problem_(problem), options_(options), stop_(stop), report_(report) {}

  Fewest run() {
    Attempt first(problem_, options_, stop_);
    first.run(floors::endless);
    best_.algorithm = first.algorithm();
    best_.obstacle = first.obstacle();
    best_.is_too_large = first.is_too_large();
    if (!first.values()) return best_;
    keep(*first.values());
    find_first_bound();
    report_(best_);
    while (!is_done() && options_.algorithm != "greedy") {
      if (!take_turn(above_, best_.count - 1, work_from_above)) break;
      const bool is_apart = best_.bound + 1 < best_.count && options_.algorithm == "auto";
      if (is_apart && !is_done()) take_turn(below_, best_.bound, work_from_below);
    }
    return best_;
  }

 private:
  struct Side {
    std::size_t count = 0;
    std::unique_ptr<Attempt> attempt;
  };

  bool is_done() const {
    const auto bound = static_cast<double>(best_.bound);
    return static_cast<double>(best_.count) - bound <= options_.gap * bound || stop_.reached();
  }

  void keep(const std::vector<Value>& values) {
    best_.values = values;
    best_.count = values.empty() ? 0 : *std::ranges::max_element(values) + 1;
  }

  void raise_bound(std::size_t bound, Obstacle obstacle) {
    if (bound <= best_.bound) return;
    best_.bound = bound;
    best_.obstacle = std::move(obstacle);
  }

  void find_first_bound() {
    best_.clique = find_clique(problem_, work_for_first_bound, stop_);
    raise_bound(best_.clique.size(), {Obstacle::Kind::clique, best_.clique});
    const auto rooms = static_cast<std::size_t>(std::max(1, problem_.rooms));
    raise_bound((problem_.variable_count() + rooms - 1) / rooms, {Obstacle::Kind::rooms, {}});
    for (Variable variable = 0; variable < problem_.variable_count(); ++variable) {
      const auto& allowed = problem_.allowed[variable];
      if (allowed) raise_bound(*std::ranges::min_element(*allowed) + 1, {Obstacle::Kind::other, {variable}});
    }
  }

  /// Says whether there is any point in going on.
  bool take_turn(Side& side, std::size_t count, floors::Work work) {
    if (!side.attempt || side.count != count) {
      side.attempt.reset();  // first, to save memory
      side = {count, std::make_unique<Attempt>(with_values(problem_, count), options_, stop_, best_.clique)};
    }
    Attempt& attempt = *side.attempt;
    if (!attempt.run(work)) return true;
    const auto& values = attempt.values();
    const auto& obstacle = attempt.obstacle();
    best_.is_too_large = attempt.is_too_large();
    if (!values && !obstacle) return false;
    if (values) {
      keep(*values);
      best_.algorithm = attempt.algorithm();
    } else {
      raise_bound(count + 1, *obstacle);
    }
    report_(best_);
    return true;
  }

  const Problem& problem_;
  const Options& options_;
  const Stop& stop_;
  const std::function<void(const Fewest&)>& report_;
  Fewest best_;
  Side above_;
  Side below_;
};

}  // namespace

Fewest find_fewest(const Problem& problem, const Options& options, const Stop& stop,
                   const std::function<void(const Fewest&)>& report) {
  return Squeeze(problem, options, stop, report).run();
}

}  // namespace fairset::simultaneous
