#include "reductions/src/online/allocator.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/src/text/fold.hpp"

namespace fairset::online {
namespace {

std::optional<Pricing> read_pricing(const OnlineRequest& request, Policy policy, Market& market,
                                    std::vector<std::string>& warnings) {
  if (policy == Policy::prices && request.prices) {
    return Pricing(read_history(*request.prices, market, warnings), request.expected_items);
  }
  if (request.prices || request.expected_items > 0) {
    warnings.push_back(fmt::format("the policy {} makes no use of --prices or --expect", to_string(policy)));
  }
  return std::nullopt;
}

}  // namespace

Policy find_policy(const std::string& name, bool has_prices) {
  if (name == "auto") return has_prices ? Policy::prices : Policy::ranking;
  if (name == "greedy") return Policy::greedy;
  if (name == "ranking") return Policy::ranking;
  if (name != "prices") {
    throw InputError(
        fmt::format("there is no policy {}; {}", in_quotes(name), did_you_mean(name, {"greedy", "ranking", "prices"})));
  }
  if (has_prices) return Policy::prices;
  throw InputError("the policy prices needs --prices FILE; match --usage FILE writes one from an earlier instance");
}

const char* to_string(Policy policy) {
  return policy == Policy::greedy ? "greedy" : policy == Policy::ranking ? "ranking" : "prices";
}

Allocator::Allocator(const OnlineRequest& request, std::vector<std::string>& warnings)
    : Allocator(request, read_market(request, warnings), warnings) {}

Allocator::Allocator(const OnlineRequest& request, Market market, std::vector<std::string>& warnings)
    : policy_(find_policy(request.policy, request.prices.has_value())),
      pricing_(read_pricing(request, policy_, market, warnings)),
      ledger_(std::move(market)) {}

std::span<const Ledger::Offer> Allocator::begin(const Arrival& item, std::vector<std::string>& warnings) {
  const auto offers = ledger_.present(item, warnings);
  decision_.platforms.clear();
  decision_.weight = 0;
  merits_.resize(offers.size());
  std::ranges::transform(offers, merits_.begin(), &Ledger::Offer::weight);
  if (pricing_) pricing_->charge(ledger_, offers, merits_);
  return offers;
}

bool Allocator::take(const Ledger::Offer& offer) {
  if (!ledger_.take(offer)) return false;
  decision_.platforms.push_back(offer.platform);
  decision_.weight += offer.weight;
  if (pricing_) pricing_->note_taken(offer);
  return true;
}

const Allocator::Decision& Allocator::decide(const Arrival& item, std::vector<std::string>& warnings) {
  const auto offers = begin(item, warnings);
  order_.clear();
  for (std::uint32_t index = 0; index < offers.size(); ++index) {
    if (merits_[index] >= 0) order_.push_back(index);
  }
  std::ranges::sort(order_, {}, [&](std::uint32_t index) {
    return policy_ == Policy::ranking ? std::pair(0.0, offers[index].platform) : std::pair(-merits_[index], index);
  });
  for (const std::uint32_t index : order_) take(offers[index]);
  return decision_;
}

const Allocator::Decision& Allocator::repeat(const Arrival& item, const std::vector<std::string>& platforms) {
  std::vector<std::string> told_before;
  const auto offers = begin(item, told_before);
  for (const std::string& id : platforms) {
    const std::uint32_t platform = market().find_platform(id);
    const auto offer = std::ranges::find(offers, platform, &Ledger::Offer::platform);
    if (offer == offers.end() || std::ranges::count(decision_.platforms, platform) > 0 || !take(*offer)) {
      throw InputError(fmt::format("{} cannot have been given {}", in_quotes(item.id), in_quotes(id)));
    }
  }
  return decision_;
}

}  // namespace fairset::online
