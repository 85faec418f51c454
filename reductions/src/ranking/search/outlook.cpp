#include "reductions/src/ranking/search/outlook.hpp"

#include <algorithm>

namespace fairset::ranking {
namespace {

/// A chain takes no further type once it would have more rows than this.
constexpr std::size_t most_chain_rows = 64;

/// The longest of a type's windows that hold only one member; band 0 if it has none.
std::uint32_t spacing_band(const Model& model, const Type& type) {
  std::uint32_t longest = 0;
  for (std::uint32_t number : type.bands) {
    const Band& band = model.bands[number];
    if (band.window > model.bands[longest].window && std::ranges::max(band.high) <= 1) longest = number;
  }
  return longest;
}

}  // namespace

Outlook::Outlook(const Model& model, const Pricing& pricing)
    : model_(model),
      stride_(model.top + 1),
      charges_(model.types.size() * stride_),
      totals_(stride_ * stride_),
      links_(model.types.size()) {
  for (std::size_t number = 0; number < model.bands.size(); ++number) {
    const Band& band = model.bands[number];
    for (int at = 0; band.window == 0 && at < model.top; ++at) {
      const double price = pricing.prices[number][at];
      totals_[at] += price * band.priced_limit(at, price);
    }
  }
  for (int at = model.top - 1; at >= 0; --at) totals_[at] += totals_[at + 1];

  std::vector<std::pair<std::uint32_t, std::uint32_t>> by_band;
  by_band.reserve(model.types.size());
  for (std::uint32_t type = 0; type < model.types.size(); ++type) {
    for (std::uint32_t band : model.types[type].bands) {
      for (int at = 0; model.bands[band].window == 0 && at < model.top; ++at)
        charges_[type * stride_ + at] += pricing.charges[band][at];
    }
    links_[type].earners = count_earners(type);
    by_band.emplace_back(spacing_band(model, model.types[type]), type);
  }
  std::ranges::sort(by_band);
  std::vector<std::uint32_t> chain;
  for (auto next = by_band.begin(); next != by_band.end();) {
    const std::uint32_t band = next->first;
    chain.clear();
    for (std::size_t rows = 1; next != by_band.end() && next->first == band; ++next) {
      rows *= links_[next->second].earners + 1;
      if (rows > most_chain_rows && !chain.empty()) break;
      chain.push_back(next->second);
    }
    add_chain(chain, std::max(1, model.bands[band].window));
  }
  trail_.reserve(model.top);
}

double Outlook::item_profit(std::uint32_t type, int rank, int position) const {
  return model_.weights[position] * model_.types[type].scores[rank] - charges_[type * stride_ + position];
}

int Outlook::count_earners(std::uint32_t type) const {
  int earners = 0;
  // A lower score earns no more anywhere, so a position that fails one item fails all after it.
  for (int at = model_.top - 1; at >= 0; --at) {
    while (earners < std::ssize(model_.types[type].scores) && item_profit(type, earners, at) > 0) ++earners;
  }
  return earners;
}

void Outlook::add_chain(std::span<const std::uint32_t> types, int spacing) {
  const std::size_t first = profits_.size();
  std::size_t size = stride_;
  for (std::uint32_t type : types) {
    links_[type] = {static_cast<std::uint32_t>(places_.size()), spacing, links_[type].earners, size};
    size *= links_[type].earners + 1;
  }
  places_.push_back({first, 0});
  profits_.resize(first + size);
  // The last row has used up every type.
  for (std::size_t offset = size - stride_; offset > 0;) {
    offset -= stride_;
    double* const row = &profits_[first + offset];
    for (std::uint32_t type : types) {
      const Link& link = links_[type];
      const auto rank = static_cast<int>(offset / link.leap % (link.earners + 1));
      for (int at = 0; rank < link.earners && at < model_.top; ++at)
        row[at] = std::max(row[at], item_profit(type, rank, at) + row[link.leap + std::min(at + spacing, model_.top)]);
    }
    for (int at = model_.top - 1; at >= 0; --at) row[at] = std::max(row[at], row[at + 1]);
  }
  for (std::size_t at = 0; at < stride_; ++at) totals_[at] += profits_[first + at];
}

void Outlook::push(std::uint32_t type, int taken) {
  const Link& link = links_[type];
  Place& place = places_[link.chain];
  const Place next = moved(place, link, taken);
  double* const totals = &totals_[filled() * stride_];
  for (std::size_t from = filled() + 2; from < stride_; ++from) {
    totals[stride_ + from] = totals[from] - charges_[type * stride_ + from] - profit(place, from) + profit(next, from);
  }
  trail_.emplace_back(link.chain, place);
  place = next;
}

void Outlook::pop() {
  places_[trail_.back().first] = trail_.back().second;
  trail_.pop_back();
}

}  // namespace fairset::ranking
