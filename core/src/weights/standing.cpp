#include "core/src/weights/standing.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/src/model/check.hpp"
#include "core/src/model/simplify.hpp"
#include "core/src/support/tolerance.hpp"

namespace fairset {
namespace {

/// Later prices know more tiers, so they are kept even if rounding makes their bound worse by this share.
constexpr double price_noise = 1e-12;

}  // namespace

Wide tolerance_at(const Wide& objective, const Wide& grain) {
  if (bit_length(objective / grain) <= std::numeric_limits<double>::digits) return 0;
  return abs(objective) / std::llround(1 / relative_tolerance);
}

Standing::Standing(const Hypergraph& graph, ExactWeights weights, std::function<void(const Progress&)> progress)
    : graph_(graph),
      weights_(std::move(weights)),
      progress_(std::move(progress)),
      counts_(weights_.values().size()),
      ceilings_(graph.vertex_count()) {
  std::vector<double> ceilings(counts_.size());
  std::ranges::transform(weights_.values(), ceilings.begin(),
                         [this](const Wide& value) { return weights_.at_least(value); });
  for (VertexId vertex : graph.vertices()) ceilings_[vertex] = ceilings[weights_.kind(vertex)];
  useful_ = useful_vertices(graph, ceilings_);
  std::ranges::fill(ceilings_, left_out);
  for (VertexId vertex : useful_) {
    ceilings_[vertex] = ceilings[weights_.kind(vertex)];
    ++counts_[weights_.kind(vertex)];
  }
  std::vector<Wide> present;
  for (std::size_t kind = 0; kind < counts_.size(); ++kind) {
    if (counts_[kind] == 0) continue;
    if (present.emplace_back(weights_.values()[kind]) > 0) positive_total_ += present.back() * counts_[kind];
  }
  grain_ = std::max(common_divisor(present), Wide(1));
  bound_ = positive_total_;
}

std::vector<bool> Standing::open_kinds() const {
  const Wide least = objective_ - positive_total_;
  std::vector<bool> open(counts_.size());
  for (std::size_t kind = 0; kind < open.size(); ++kind) {
    const Wide& value = weights_.values()[kind];
    open[kind] =
        counts_[kind] > 0 && (!has_solution_ || value >= least) && (!assumption_ || value > assumption_->penalty);
  }
  return open;
}

void Standing::offer(std::span<const VertexId> solution) {
  std::vector<VertexId> kept(solution.begin(), solution.end());
  std::erase_if(kept, [this](VertexId vertex) { return ceilings_[vertex] == left_out; });
  Wide objective = weights_.total(kept);
  if (has_solution_ && objective <= objective_) return;
  has_solution_ = true;
  solution_ = std::move(kept);
  objective_ = std::move(objective);
  bound_ = std::max(bound_, objective_);
  report();
}

void Standing::offer_bound(const Wide& bound) {
  if (!assumption_) return lower_bound_to(bound);
  assumption_->bound = std::min(assumption_->bound, floor_divide(bound, grain_) * grain_);
  lower_bound_to(std::max(assumption_->bound, assumption_->others));
}

void Standing::lower_bound_to(const Wide& bound) {
  Wide lowered = floor_divide(bound, grain_) * grain_;
  if (has_solution_) lowered = std::max(lowered, objective_);
  if (lowered >= bound_) return;
  bound_ = std::move(lowered);
  report();
}

void Standing::offer_infeasibility() {
  (assumption_ ? assumption_->is_infeasible : is_infeasible_) = true;
  if (assumption_) lower_bound_to(assumption_->others);
}

std::optional<Wide> Standing::bound_from(double priced) const {
  return std::isfinite(priced) ? std::optional(weights_.floor_units(priced)) : std::nullopt;
}

void Standing::offer_prices(std::vector<double> prices) {
  if (prices.empty()) return;
  const double priced = price_bound(graph_, prices, ceilings_);
  const auto bound = bound_from(priced);
  if (!bound) return;
  lower_bound_to(*bound);
  offer_bound(*bound);
  if (!prices_.empty() && priced > priced_bound_ + price_noise * std::abs(priced_bound_)) return;
  prices_ = std::move(prices);
  priced_bound_ = priced;
}

void Standing::assume_none_below(const Wide& penalty) { assumption_ = {penalty, bound_, positive_total_ + penalty}; }

void Standing::drop_assumption() {
  if (!assumption_) return;
  const Assumption assumed = *std::exchange(assumption_, std::nullopt);
  if (assumed.is_infeasible || prices_.empty() || assumed.others <= assumed.bound) return;
  // With every penalty eased by the same amount, the prices bound an answer that takes one by that much less.
  const Wide ease = -assumed.penalty / 2;
  std::vector<double> eased(counts_.size(), left_out);
  for (std::size_t kind = 0; kind < eased.size(); ++kind) {
    const Wide& value = weights_.values()[kind];
    if (value <= assumed.penalty) eased[kind] = weights_.at_least(value + ease);
  }
  std::vector<double> ceilings = ceilings_;
  for (VertexId vertex : useful_) ceilings[vertex] = std::max(ceilings[vertex], eased[weights_.kind(vertex)]);
  if (const auto bound = bound_from(price_bound(graph_, prices_, ceilings))) {
    lower_bound_to(std::max(assumed.bound, *bound - ease));
  }
}

bool Standing::is_within_gap(double gap) const {
  return has_solution_ && approximate(bound() - objective_) <= gap * std::abs(approximate(bound()));
}

double Standing::bound_as_weight() const {
  const double bound = weights_.nearest(bound_);
  const bool looks_proven = has_solution_ && bound_ > objective_ && bound == weights_.nearest(objective_);
  return looks_proven ? std::nextafter(bound, std::numeric_limits<double>::infinity()) : bound;
}

void Standing::report() const {
  if (!progress_) return;
  progress_({has_solution_ ? std::optional(weights_.nearest(objective_)) : std::nullopt, weights_.nearest(bound_)});
}

}  // namespace fairset
