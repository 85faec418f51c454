#include "core/src/weights/tiers.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/src/methods/greedy.hpp"
#include "core/src/weights/magnitudes.hpp"

namespace fairset {
namespace {

/// A tier whose counts are no longer than this is not split further.
constexpr int short_count_bits = 17;
/// Earlier tiers first weigh this many times the largest count of the next, and more by this factor at each try.
constexpr int first_lead = 4;
constexpr int lead_growth = 16;
/// Past this length, sums of a stage's weights are not exact, and no further tier could be told apart.
constexpr int longest_exact_sum = 52;

Tier divide_out(Wide step, std::vector<Wide> counts) {
  const Wide divisor = common_divisor(counts);
  if (divisor <= 1) return {std::move(step), std::move(counts)};
  for (Wide& count : counts) count /= divisor;
  return {step * divisor, std::move(counts)};
}

Wide largest_magnitude(std::span<const Wide> numbers) {
  Wide largest = 0;
  for (const Wide& number : numbers) largest = std::max(largest, Wide(abs(number)));
  return largest;
}

/// The step of the top tier, exactly; nothing if there is just one tier.
std::optional<Wide> top_step(std::span<const Wide> values) {
  const Wide grain = common_divisor(values);
  if (grain == 0 || bit_length(largest_magnitude(values) / grain) < short_count_bits) return std::nullopt;
  std::vector<double> sizes(values.size());
  std::ranges::transform(values, sizes.begin(),
                         [](const Wide& value) { return static_cast<double>(approximate(abs(value))); });
  const auto step = find_tier_step(sizes);
  if (!step || *step < 2 * approximate(grain)) return std::nullopt;
  const double power = std::rint(std::log10(*step));
  if (std::pow(10.0, power) == *step) return power_of_ten(static_cast<int>(power));
  return abs(values[std::ranges::find(sizes, *step) - sizes.begin()]);
}

std::vector<Wide> open_values(const Standing& standing) {
  std::vector<Wide> values = standing.weights().values();
  const std::vector<bool> open = standing.open_kinds();
  for (std::size_t kind = 0; kind < values.size(); ++kind) {
    if (!open[kind]) values[kind] = 0;
  }
  return values;
}

/// The sum of some stages' weights, with a bound on it and the prices that go with it.
struct Bounded {
  std::vector<Wide> weights;
  Wide bound = 0;
  std::vector<long double> prices;

  void add(const Wide& factor, const Bounded& other) {
    for (std::size_t kind = 0; kind < weights.size(); ++kind) weights[kind] += factor * other.weights[kind];
    bound += factor * other.bound;
    const long double size = approximate(factor);
    for (std::size_t edge = 0; edge < prices.size(); ++edge) prices[edge] += size * other.prices[edge];
  }
};

/// At all times, w = banked_ + step_ × lead_ + rest_.
class TierSolver {
 public:
  TierSolver(Standing& standing, const Options& options, const Stop& stop)
      : standing_(standing),
        options_(options),
        stop_(stop),
        rest_(open_values(standing)),
        lead_{std::vector<Wide>(rest_.size()), 0, std::vector<long double>(standing.graph().edge_count())},
        banked_{{}, 0, lead_.prices} {}

  /// Says whether to go on to the next tier.
  bool solve(const Tier& tier, bool is_last) {
    for (std::size_t kind = 0; kind < rest_.size(); ++kind) rest_[kind] -= tier.step * tier.counts[kind];
    const Wide most = step_ / tier.step;
    // After a search that ran out of time there is none for several tries, so this one makes sure.
    Wide multiple = std::min(most, was_cut_short_ ? total_magnitude(standing_, tier.counts) + 1
                                                  : first_lead * largest_magnitude(tier.counts));
    for (;; multiple = std::min(most, multiple * lead_growth)) {
      Bounded found{tier.counts, 0, {}};
      found.add(multiple, lead_);
      if (!is_last && bit_length(total_magnitude(standing_, found.weights)) > longest_exact_sum && step_ > 0)
        return false;
      attempt(found, tier.step, multiple, is_last, multiple == most);
      if (!last_.has_answer() || standing_.is_proven() || stop_.reached()) return false;
      if (multiple < most && !keeps_lead(last_.solution)) continue;
      if (is_last) return false;
      if (multiple < most) {  // one more breaks every tie in favour of the earlier tiers
        found.add(1, lead_);
        ++multiple;
      }
      banked_.add(step_ - multiple * tier.step, lead_);
      lead_ = std::move(found);
      step_ = tier.step;
      reached_ = standing_.weights().total(lead_.weights, last_.solution);
      was_cut_short_ = last_.status != Status::optimal && options_.gap == 0;
      fill_up();
      return true;
    }
  }

  Result last_result() && { return std::move(last_); }

 private:
  bool keeps_lead(std::span<const VertexId> solution) const {
    return standing_.weights().total(lead_.weights, solution) >= reached_;
  }

  /// Finds the bound and the prices of `found`, which weighs `multiple` × the lead + the counts of a tier.
  void attempt(Bounded& found, const Wide& step, const Wide& multiple, bool is_last, bool is_at_limit) {
    Bounded whole = banked_;
    whole.add(step_ - multiple * step, lead_);
    Stage stage{found.weights, whole.bound + positive_total(standing_, rest_), step};
    stage.is_on_track = [&](std::span<const VertexId> solution) {
      return is_last && (is_at_limit || keeps_lead(solution));
    };
    stage.wants_whole_prices = !is_last;
    StageFinding finding = run_stage(standing_, stage, options_, stop_);
    last_ = std::move(finding.result);
    found.bound = std::move(finding.bound);
    found.prices = std::move(finding.prices);
    if (last_.status == Status::infeasible) return;

    whole.add(step, found);
    std::vector<double> prices(whole.prices.size());
    std::ranges::transform(whole.prices, prices.begin(), [this](long double price) {
      return static_cast<double>(standing_.weights().to_weight(price));
    });
    standing_.offer_prices(std::move(prices));
  }

  /// A stage ignores the tiers below it, so what still fits is added, in case the search is stopped before them.
  void fill_up() {
    const Hypergraph& graph = standing_.graph();
    std::vector<bool> chosen(graph.vertex_count());
    for (VertexId vertex : standing_.solution()) chosen[vertex] = true;
    std::vector<VertexId> others = standing_.useful();
    const ExactWeights& weights = standing_.weights();
    std::erase_if(others,
                  [&](VertexId vertex) { return chosen[vertex] || weights.values()[weights.kind(vertex)] <= 0; });
    standing_.offer(take_in_order(graph, others, standing_.solution()));
  }

  Standing& standing_;
  const Options& options_;
  const Stop& stop_;
  std::vector<Wide> rest_;
  Bounded lead_;    // its best answers are those that are best in the tiers so far
  Bounded banked_;  // its weights are not needed
  Wide step_ = 0;
  Wide reached_ = 0;  // under lead_
  bool was_cut_short_ = false;
  Result last_;
};

}  // namespace

Tier as_one_tier(const Standing& standing) { return divide_out(1, open_values(standing)); }

std::vector<Tier> split_into_tiers(const Standing& standing) {
  std::vector<Tier> tiers;
  std::vector<Wide> rest = open_values(standing);
  while (const auto step = top_step(rest)) {
    std::vector<Wide> counts(rest.size());
    for (std::size_t kind = 0; kind < rest.size(); ++kind) {
      counts[kind] = floor_divide(rest[kind] + *step / 2, *step);
      rest[kind] -= counts[kind] * *step;
    }
    tiers.push_back(divide_out(*step, std::move(counts)));
  }
  if (tiers.empty() || largest_magnitude(rest) > 0) tiers.push_back(divide_out(1, std::move(rest)));
  return tiers;
}

Result solve_tiers(Standing& standing, std::span<const Tier> tiers, const Options& options, const Stop& stop) {
  TierSolver solver(standing, options, stop);
  for (const Tier& tier : tiers) {
    if (!solver.solve(tier, &tier == &tiers.back())) break;
  }
  return std::move(solver).last_result();
}

}  // namespace fairset
