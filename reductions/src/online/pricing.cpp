#include "reductions/src/online/pricing.hpp"

#include <algorithm>
#include <cmath>

namespace fairset::online {
namespace {

// Fitted to markets from slack to heavily oversubscribed, with equal, uniform and heavy-tailed weights, and with good
// and misleading histories.

/// The history's prices fit the luck of its own items, so they count for less than their face.
constexpr double trust_in_prices = 0.9;
/// A class's guess weighs as much as this share of the whole run.
constexpr double trust_in_loads = 0.25;
/// All the guesses together weigh as much as this many places taken.
constexpr double trust_in_total = 300;
/// The spread is made of the weights' mean, and of their mean deviation from it.
constexpr double spread_per_mean = 0.15;
constexpr double spread_per_deviation = 0.6;
/// Base prices that on average pass this share of the heaviest weight are scaled down: they may be in other units.
constexpr double dearest_share = 0.9;
/// Far below the base price the model of demand means nothing.
constexpr double most_log_appeal = 3;

}  // namespace

Pricing::Pricing(History history, std::size_t expected_items)
    : history_(std::move(history)), expected_items_(expected_items > 0 ? expected_items : history_.items) {}

void Pricing::add_new_classes(const Ledger& ledger) {
  const double growth = history_.items > 0 ? expected_items_ / history_.items : 1;
  for (const std::uint64_t key : std::span(ledger.class_keys()).subspan(demands_.size())) {
    const auto known = history_.classes.find(key);
    const History::Usage usage = known != history_.classes.end() ? known->second : History::Usage();
    demands_.push_back({trust_in_prices * usage.price, growth * usage.load});
  }
}

Pricing::Moment Pricing::advance(std::span<const Ledger::Offer> offers) {
  ++items_;
  for (const Ledger::Offer& offer : offers) {
    if (offer.weight <= 0) continue;
    weight_sum_ += offer.weight;
    deviation_sum_ += std::abs(offer.weight - weight_sum_ / ++weight_count_);
    heaviest_ = std::max(heaviest_, offer.weight);
  }
  // With no count of the items to go by, the pairs taken tell the time.
  const double time = expected_items_ > 0 ? items_ / expected_items_ : (pairs_ + 1) / (history_.pairs + 1);
  const double dearest = dearest_share * heaviest_ * history_.pairs;
  return {
      .time = std::min(time, 1.0),
      .spread = (spread_per_mean * weight_sum_ + spread_per_deviation * deviation_sum_) / std::max(weight_count_, 1.0),
      .base_scale = history_.revenue > dearest ? dearest / history_.revenue : 1,
      .guess_scale = (places_taken_ + trust_in_total) / (places_guessed_ + trust_in_total)};
}

double Pricing::quote(Demand& demand, int room, const Moment& moment) {
  const double exposure = (moment.time - demand.quoted_at) * demand.appeal;
  demand.exposure += exposure;
  demand.quoted_at = moment.time;
  if (demand.base > 0) places_guessed_ += exposure * demand.guess;

  // The 1 leaves hope for a class that nobody took before.
  const double prior = trust_in_loads * (demand.guess * moment.guess_scale + 1);
  const double to_come = (1 - moment.time) * (prior + demand.taken) / (trust_in_loads + demand.exposure);
  const double base = demand.base * moment.base_scale;
  const double price = std::max(0.0, base + moment.spread * std::log(to_come / room));
  demand.appeal = std::exp(std::min((base - price) / moment.spread, most_log_appeal));
  return price;
}

void Pricing::charge(const Ledger& ledger, std::span<const Ledger::Offer> offers, std::span<double> merits) {
  add_new_classes(ledger);
  const Moment moment = advance(offers);
  // Once the expected items have come, there is nobody left to save room for.
  if (moment.time == 1 || moment.spread == 0) return;
  for (std::size_t index = 0; index < offers.size(); ++index) {
    const std::vector<EdgeId>& classes = offers[index].classes;
    if (!ledger.loads().fits(classes)) continue;
    for (const EdgeId edge : classes) merits[index] -= quote(demands_[edge], ledger.loads().room(edge), moment);
  }
}

void Pricing::note_taken(const Ledger::Offer& offer) {
  ++pairs_;
  for (const EdgeId edge : offer.classes) {
    ++demands_[edge].taken;
    if (demands_[edge].base > 0) ++places_taken_;
  }
}

}  // namespace fairset::online
