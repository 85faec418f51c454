#include "core/src/prices/ascent.hpp"

#include "core/src/model/check.hpp"

namespace fairset {
namespace {

/// Sweeps between two bounds, and between two steps of momentum.
constexpr int stride = 20;

}  // namespace

Ascent::Ascent(Incumbent& incumbent)
    : incumbent_(incumbent),
      lagrangian_(incumbent.graph(), incumbent.options().seed),
      last_prices_(incumbent.graph().edge_count()) {}

void Ascent::run_to(int total) {
  while (sweeps_ < total && !incumbent_.done()) sweep(sweeps_ + 1 == total);
}

void Ascent::carry_on(int sweeps) {
  for (int left = sweeps; left > 0 && !incumbent_.stop().reached(); --left) sweep(left == 1);
}

void Ascent::sweep(bool is_last) {
  lagrangian_.sweep();
  if (++sweeps_ % stride == 0) {
    end_stride();
  } else if (is_last) {
    incumbent_.offer_prices(lagrangian_.prices());
  }
}

void Ascent::end_stride() {
  const std::vector<double>& prices = lagrangian_.prices();
  const double bound = incumbent_.offer_prices(prices);
  if (bound > last_bound_) improving_strides_ = 0;
  last_bound_ = bound;
  const double momentum = improving_strides_ / (improving_strides_ + 2.0);
  ++improving_strides_;

  // A price never crosses 0 by momentum: the other sign belongs to the other limit.
  const auto with_sign_of = [](double price, double moved) { return price * moved > 0 ? moved : 0; };
  std::vector<double> next(prices.size());
  if (!incumbent_.has_solution()) {
    for (std::size_t edge = 0; edge < next.size(); ++edge) {
      next[edge] = with_sign_of(prices[edge], prices[edge] - last_prices_[edge]);
    }
    if (proves_infeasible(incumbent_.graph(), next)) incumbent_.offer_bound(-std::numeric_limits<double>::infinity());
  }
  for (std::size_t edge = 0; edge < next.size(); ++edge) {
    next[edge] = with_sign_of(prices[edge], prices[edge] + momentum * (prices[edge] - last_prices_[edge]));
  }
  last_prices_ = prices;
  lagrangian_.set_prices(next);
}

}  // namespace fairset
