#include "core/src/weights/kept.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/src/weights/standing.hpp"
#include "core/src/weights/uneven.hpp"

namespace fairset {
namespace {

/// The power of ten of the median magnitude, which a few penalties do not move.
int typical_power(const ExactWeights& weights) {
  std::vector<long double> sizes;
  for (const Wide& value : weights.values()) {
    if (value != 0) sizes.push_back(std::abs(weights.to_weight(approximate(value))));
  }
  if (sizes.empty()) return 0;
  const auto median = sizes.begin() + (std::ssize(sizes) - 1) / 2;
  std::ranges::nth_element(sizes, median);
  return static_cast<int>(std::floor(std::log10(*median)));
}

struct KeptGoal {
  ExactWeights weights;
  Wide value;  // of the start
  int power;   // the multiplier is 10 to this
};

class Keeper {
 public:
  Keeper(const Hypergraph& graph, std::span<const VertexId> start, std::span<const std::vector<double>> kept)
      : graph_(graph), own_(graph), best_(start.begin(), start.end()), objective_(own_.total(start)) {
    for (VertexId vertex : graph.vertices()) bound_ += std::max(own_.values()[own_.kind(vertex)], Wide(0));
    constexpr int first_lead_power = 2;  // a kept goal first weighs about 100 times as much
    goals_.reserve(kept.size());
    for (const std::vector<double>& weights : kept) {
      ExactWeights exact(weights);
      const int power = typical_power(own_) - typical_power(exact) + first_lead_power;
      Wide value = exact.total(start);
      goals_.push_back({std::move(exact), std::move(value), power});
    }
  }

  Result run(const Options& options, const Stop& stop) {
    Result last;
    do {
      last = attempt(stop.for_subproblem(options), stop);
      if (options.progress) options.progress({own_.nearest(objective_), own_.nearest(bound_)});
    } while (!is_proven_ && last.status == Status::optimal && !stop.reached() && raise_multipliers(last.solution));

    Result result;
    result.algorithm = last.algorithm;
    result.solution = best_;
    result.status = is_proven_ ? Status::optimal : Status::feasible;
    result.objective = own_.nearest(objective_);
    result.bound = is_proven_ ? result.objective : own_.nearest(bound_);
    if (is_proven_) result.guarantee = 1;
    return result;
  }

 private:
  Result attempt(const Options& options, const Stop& stop) {
    ExactWeights sum = own_;
    for (const KeptGoal& goal : goals_) sum = sum.plus(goal.weights, goal.power);
    Standing standing(graph_, std::move(sum));
    standing.offer(best_);
    Result found = solve_standing(standing, options, stop);

    const auto is_kept = [&](const KeptGoal& goal) { return goal.weights.total(found.solution) >= goal.value; };
    if (Wide objective = own_.total(found.solution); objective > objective_ && std::ranges::all_of(goals_, is_kept)) {
      best_ = found.solution;
      objective_ = std::move(objective);
    }
    const int decimals = standing.weights().decimals();
    Wide bound = standing.bound();
    for (const KeptGoal& goal : goals_)
      bound -= goal.value * power_of_ten(decimals - goal.weights.decimals() + goal.power);
    const Wide grain = std::max(common_divisor(own_.values()), Wide(1));
    bound_ = std::min(bound_, floor_divide(bound, grain * power_of_ten(decimals - own_.decimals())) * grain);
    is_proven_ = bound_ <= objective_ + tolerance_at(objective_, grain);
    return found;
  }

  /// Makes each goal that the solution gives up cost more than the solution gains. Says whether there was one.
  bool raise_multipliers(std::span<const VertexId> solution) {
    const long double gain = own_.to_weight(approximate(own_.total(solution) - objective_));
    bool has_raised = false;
    for (KeptGoal& goal : goals_) {
      const long double loss = goal.weights.to_weight(approximate(goal.value - goal.weights.total(solution)));
      if (loss <= 0) continue;
      const int enough = gain > 0 ? static_cast<int>(std::ceil(std::log10(gain / loss))) : goal.power;
      goal.power = std::max(goal.power, enough) + 1;
      has_raised = true;
    }
    constexpr int most_raises = 60;  // goals that are not at their best can trade against each other for ever
    return has_raised && ++raises_ <= most_raises;
  }

  const Hypergraph& graph_;
  ExactWeights own_;
  std::vector<KeptGoal> goals_;
  std::vector<VertexId> best_;
  Wide objective_;
  Wide bound_ = 0;
  bool is_proven_ = false;
  int raises_ = 0;
};

}  // namespace

Result solve_keeping(const Hypergraph& graph, const Options& options, const Stop& stop, std::span<const VertexId> start,
                     std::span<const std::vector<double>> kept) {
  return Keeper(graph, start, kept).run(options, stop);
}

}  // namespace fairset
