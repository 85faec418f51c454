#include "reductions/online/pricing.hpp"

#include <algorithm>
#include <cmath>

namespace fairset::online {

Pricing::Pricing(History history, std::size_t expected_items)
    : history_(std::move(history)), expected_items_(expected_items > 0 ? expected_items : history_.items) {}

double Pricing::price(EdgeId edge, int room, double time) const {
  const auto [load, price] = classes_[edge];
  const double spread = 0.25 * weight_sum_ / offers_;
  return std::max(0.0, price + spread * std::log((load * std::max(0.0, 1 - time) + 1) / (room + 1.0)));
}

void Pricing::appraise(const Ledger& ledger, std::span<const Ledger::Offer> offers, std::vector<double>& surpluses) {
  for (const std::uint64_t key : std::span(ledger.class_keys()).subspan(classes_.size())) {
    const auto known = history_.classes.find(key);
    classes_.push_back(known != history_.classes.end() ? known->second : History::Usage());
  }
  ++items_;
  for (const Ledger::Offer& offer : offers) {
    ++offers_;
    weight_sum_ += std::max(0.0, offer.weight);
  }
  const double time = expected_items_ > 0 ? items_ / expected_items_ : taken_ / std::max(1.0, history_.pairs);
  for (std::size_t index = 0; index < offers.size(); ++index) {
    surpluses[index] = offers[index].weight;
    for (const EdgeId edge : offers[index].classes) surpluses[index] -= price(edge, ledger.room(edge), time);
  }
}

void Pricing::note_taken(const Ledger::Offer& /*offer*/) { ++taken_; }

}  // namespace fairset::online
