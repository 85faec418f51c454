#include "core/src/weights/uneven.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/src/methods/even.hpp"
#include "core/src/weights/magnitudes.hpp"
#include "core/src/weights/tiers.hpp"

namespace fairset {
namespace {

/// Where the tolerance is met, an instance of so few vertices still gets this much work towards an exact proof.
constexpr std::size_t few_open_vertices = 200;
constexpr std::int64_t pivots_for_exactness = 50'000;
constexpr std::size_t weights_in_sample = 32;

class UnevenSolver {
 public:
  UnevenSolver(Standing& standing, const Options& options, const Stop& stop)
      : standing_(standing), options_(options), stop_(stop) {}

  Result run(const Result* earlier) {
    if (earlier != nullptr) {
      last_ = *earlier;
      // A method that took its tolerance for a proof has claimed a ratio of 1.
      if (earlier->status != Status::optimal || !seeks_optimum(options_.algorithm)) guarantee_ = earlier->guarantee;
      tried_as_one_ = open_count();
    }
    if (!seeks_optimum(options_.algorithm)) {
      if (earlier == nullptr) guarantee_ = solve_as_one(options_).guarantee;
      return result();
    }
    if (earlier == nullptr && !standing_.graph().has_floors()) start_greedily();
    if (const auto penalty = avoidable_penalty()) {
      standing_.assume_none_below(*penalty);
      solve_open_kinds();
      standing_.drop_assumption();
    }
    if (!is_settled() || last_.algorithm.empty()) solve_open_kinds();
    return result();
  }

 private:
  std::size_t open_count() const {
    const std::vector<bool> open = standing_.open_kinds();
    std::size_t count = 0;
    for (std::size_t kind = 0; kind < open.size(); ++kind) count += open[kind] ? standing_.counts()[kind] : 0;
    return count;
  }

  bool is_over() const { return standing_.is_infeasible() || standing_.is_proven() || stop_.reached(); }
  bool is_settled() const {
    return is_over() || standing_.is_within_tolerance() || standing_.is_within_gap(options_.gap);
  }

  /// Only where no bonus could make up for one.
  std::optional<Wide> avoidable_penalty() const {
    if (standing_.has_solution()) return std::nullopt;  // it rules them out by itself, or takes some
    const ExactWeights& weights = standing_.weights();
    std::vector<double> sizes(weights.values().size());
    std::vector<double> present;
    for (std::size_t kind = 0; kind < sizes.size(); ++kind) {
      if (standing_.counts()[kind] > 0) present.push_back(sizes[kind] = weights.at_least(weights.values()[kind]));
    }
    const auto penalty = least_penalty(present);
    if (!penalty || 2 * std::ranges::max(present) > -*penalty) return std::nullopt;
    return weights.values()[std::ranges::find(sizes, *penalty) - sizes.begin()];
  }

  const Result& solve_as_one(const Options& options) {
    const Tier tier = as_one_tier(standing_);
    return last_ = solve_tiers(standing_, {&tier, 1}, options, stop_);
  }

  /// No stage of a tier sees the true order of the weights, so greedy's guarantee needs a run of its own.
  void start_greedily() {
    Options greedy = options_;
    greedy.algorithm = "greedy";
    guarantee_ = solve_as_one(greedy).guarantee;
    last_ = {};
  }

  void solve_open_kinds() {
    while (tried_as_one_ != open_count()) {
      const std::size_t count = open_count();
      const std::vector<Tier> tiers =
          tried_in_tiers_ == count ? std::vector{as_one_tier(standing_)} : split_into_tiers(standing_);
      (tiers.size() == 1 ? tried_as_one_ : tried_in_tiers_) = count;
      last_ = solve_tiers(standing_, tiers, options_, stop_);
      if (!standing_.has_solution() && standing_.has_assumption()) return;
      if (is_settled()) break;
    }
    if (!is_settled()) search_exactly(standing_, options_, stop_, std::nullopt);
    if (!is_over() && standing_.is_within_tolerance() && open_count() <= few_open_vertices) {
      search_exactly(standing_, options_, stop_, pivots_for_exactness);
    }
  }

  /// A search that the clock or the gap limit ended may have left whole tiers open within the tolerance.
  bool is_optimal() const {
    if (standing_.is_proven()) return true;
    const bool ran_to_its_end =
        last_.status == Status::optimal || (seeks_optimum(options_.algorithm) && options_.gap == 0);
    return standing_.is_within_tolerance() && ran_to_its_end && !stop_.reached();
  }

  Result result() const {
    Result result;
    result.algorithm = last_.algorithm;
    if (standing_.is_infeasible()) {
      result.status = Status::infeasible;
      result.bound = -std::numeric_limits<double>::infinity();
      return result;
    }
    result.bound = standing_.bound_as_weight();
    result.prices = standing_.prices();
    if (!standing_.has_solution()) return result;
    result.solution = standing_.solution();
    result.objective = standing_.weights().nearest(standing_.objective());
    result.status = is_optimal() ? Status::optimal : Status::feasible;
    result.guarantee = guarantee_;
    if (result.status != Status::optimal) return result;
    result.bound = result.objective;
    if (seeks_optimum(options_.algorithm)) result.guarantee = 1;
    return result;
  }

  Standing& standing_;
  const Options& options_;
  const Stop& stop_;
  Result last_;
  std::optional<double> guarantee_;
  // How many vertices were open at the last try of each way.
  std::optional<std::size_t> tried_in_tiers_;
  std::optional<std::size_t> tried_as_one_;
};

}  // namespace

Result solve_standing(Standing& standing, const Options& options, const Stop& stop, const Result* earlier) {
  return UnevenSolver(standing, options, stop).run(earlier);
}

Result solve_unevenly(const Hypergraph& graph, const Options& options, const Stop& stop,
                      std::optional<std::span<const VertexId>> start, const Result* earlier) {
  Standing standing(graph, ExactWeights(graph), options.progress);
  if (start) standing.offer(*start);
  if (earlier != nullptr) {
    if (earlier->has_answer()) standing.offer(earlier->solution);
    const double bound = safe_bound(progress_of(*earlier), cancellation_error(find_useful(graph).weights));
    if (std::isfinite(bound)) standing.offer_bound(standing.weights().floor_units(bound));
    standing.offer_prices(earlier->prices);
  }
  return solve_standing(standing, options, stop, earlier);
}

bool tolerance_applies(double objective, std::span<const double> weights) {
  const ExactWeights sample(weights.first(std::min(weights.size(), weights_in_sample)));
  const Wide grain = common_divisor(sample.values());  // a multiple of the true one
  return grain > 0 && bit_length(sample.floor_units(std::abs(objective)) / grain) > std::numeric_limits<double>::digits;
}

}  // namespace fairset
