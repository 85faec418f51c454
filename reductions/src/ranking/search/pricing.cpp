#include "reductions/src/ranking/search/pricing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace fairset::ranking {
namespace {

constexpr std::size_t most_scans = 6;

/// Four running maximums do not wait for each other.
double largest_of(const std::vector<double>& numbers) {
  std::array<double, 4> most{-infinity, -infinity, -infinity, -infinity};
  std::size_t at = 0;
  for (; at + most.size() <= numbers.size(); at += most.size()) {
    most = {std::max(most[0], numbers[at]), std::max(most[1], numbers[at + 1]), std::max(most[2], numbers[at + 2]),
            std::max(most[3], numbers[at + 3])};
  }
  for (; at < numbers.size(); ++at) most[0] = std::max(most[0], numbers[at]);
  return std::ranges::max(most);
}

}  // namespace

void Offers::assign(const Model& model, const BandTable& charges, const Type& type) {
  lines_.assign(model.top + 1, {});
  for (std::uint32_t band : type.bands) {
    for (int position = 0; position < model.top; ++position) lines_[position].charge += charges[band][position];
  }
  int head = lines_.back().head = model.top;
  for (int position = model.top - 1; position >= 0; --position) {
    Line& line = lines_[position];
    line.weight = model.weights[position];
    for (int rival = head;; rival = lines_[rival].next) {
      const Line& other = lines_[rival];
      const double dearer = line.charge - other.charge;
      const double steeper = line.weight - other.weight;
      line.crossing = steeper > 0 ? dearer / steeper : dearer > 0 ? infinity : -infinity;
      line.next = rival;
      if (line.crossing > other.crossing || other.crossing == -infinity) break;
    }
    if (line.crossing < infinity) head = position;
    line.head = head;
  }
}

Pricing::Pricing(const Model& model, BandTable band_prices)
    : prices(std::move(band_prices)), charges(prices), appeal(model.types.size()) {
  long double sum = 0;
  double magnitude = 0;
  for (std::size_t band = 0; band < prices.size(); ++band) {
    const Band& limits = model.bands[band];
    for (int at = 0; at < model.top; ++at) {
      const double price = prices[band][at];
      const double term = price * limits.priced_limit(at, price);
      sum += term;
      magnitude += std::abs(term) + std::abs(price);
    }
    std::vector<double>& charge = charges[band];
    std::partial_sum(charge.rbegin(), charge.rend(), charge.rbegin());
    for (int at = 0; limits.window > 0 && at + limits.window < model.top; ++at)
      charge[at] -= charge[at + limits.window];
  }
  Offers offers;
  std::vector<double> profits(model.top);
  for (std::size_t number = 0; number < model.types.size(); ++number) {
    const Type& type = model.types[number];
    for (int at = 0; at < model.top; ++at) profits[at] = model.weights[at] * type.scores.front();
    for (std::uint32_t band : type.bands) {
      for (int at = 0; at < model.top; ++at) profits[at] -= charges[band][at];
    }
    appeal[number] = largest_of(profits);
    if (appeal[number] <= 0) continue;
    // Most types have few items with a profit, and then a scan for each beats the envelope.
    std::size_t rank = 0;
    double profit = appeal[number];
    for (; profit > 0 && rank < most_scans; ++rank) {
      sum += profit;
      magnitude += profit;
      if (rank + 1 == type.scores.size()) break;
      const double fall = type.scores[rank] - type.scores[rank + 1];
      for (int at = 0; at < model.top; ++at) profits[at] -= model.weights[at] * fall;
      profit = largest_of(profits);
    }
    if (profit <= 0 || rank < most_scans) continue;
    offers.assign(model, charges, type);
    int position = offers.best_position(type.scores[rank], 0);
    for (double score : std::span(type.scores).subspan(rank)) {
      position = offers.follow(score, position);
      if (position == model.top) break;
      sum += offers.profit(score, position);
      magnitude += offers.profit(score, position);
    }
  }
  bound = static_cast<double>(sum);
  noise = magnitude * rounding_share;
}

}  // namespace fairset::ranking
