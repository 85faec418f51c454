#include "core/src/model/incumbent.hpp"

#include <algorithm>

#include "core/src/model/check.hpp"
#include "core/src/support/tolerance.hpp"

namespace fairset {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

}  // namespace

Incumbent::Incumbent(const Hypergraph& graph, const Options& options, const Stop& stop)
    : graph_(graph), options_(options), stop_(stop), objective_(-infinity), priced_bound_(price_bound(graph, {})) {
  double magnitude = 0;
  for (VertexId vertex : graph.vertices()) {
    integral_ = integral_ && graph.weight(vertex) == std::floor(graph.weight(vertex));
    magnitude += std::abs(graph.weight(vertex));
  }
  integral_ = integral_ && magnitude < 0x1p52;
  bound_ = integral_ ? std::floor(priced_bound()) : priced_bound();
}

bool Incumbent::offer(std::span<const VertexId> solution) {
  const double weight = total_weight(graph_, solution);
  if (weight <= objective_ || !is_feasible(graph_, solution)) return false;
  const std::lock_guard lock(mutex_);
  if (weight <= objective_) return false;
  solution_.assign(solution.begin(), solution.end());
  objective_ = weight;
  if (watcher_) watcher_(solution_);
  report();
  return true;
}

void Incumbent::offer_bound(double bound) {
  if (integral_) bound = std::floor(bound);
  const std::lock_guard lock(mutex_);
  bound = std::max(bound, objective());  // a search that excludes the incumbent bounds only what is better
  if (!(bound < bound_)) return;
  bound_ = bound;
  report();
}

double Incumbent::offer_prices(std::span<const double> prices) {
  const double bound = price_bound(graph_, prices);
  offer_bound(bound);
  const std::lock_guard lock(mutex_);
  if (bound < priced_bound_) {
    priced_bound_ = bound;
    prices_.assign(prices.begin(), prices.end());
  }
  return bound;
}

double Incumbent::target() const {
  const double best = objective_;
  if (!std::isfinite(best)) return wanted_;
  return std::max(wanted_, integral_ ? best + 1 : std::nextafter(best + pruning_tolerance * std::abs(best), infinity));
}

double Incumbent::resolution() const {
  if (integral_) return 1;
  return std::max(outer_resolution_, has_solution() ? pruning_tolerance * std::abs(objective()) : 0);
}

bool Incumbent::proven() const { return bound_ == -infinity || bound_ < target(); }

bool Incumbent::done() const {
  const double bound = bound_;
  return proven() || bound - objective_ <= options_.gap * std::abs(bound) || stop_.reached();
}

std::vector<VertexId> Incumbent::solution() const {
  const std::lock_guard lock(mutex_);
  return solution_;
}

std::vector<double> Incumbent::prices() const {
  const std::lock_guard lock(mutex_);
  return prices_;
}

void Incumbent::report() const {
  if (!options_.progress) return;
  options_.progress({has_solution() ? std::optional(objective()) : std::nullopt, bound_});
}

}  // namespace fairset
