// The policies. Each puts an item's choices in an order, and takes those that fit.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "reductions/src/online/pricing.hpp"

namespace fairset::online {

enum class Policy : std::uint8_t { greedy, ranking, prices };

/// Throws InputError for an unknown name, or if the policy needs prices and there are none.
Policy find_policy(const std::string& name, bool has_prices);
const char* to_string(Policy policy);

/// Takes every item for a new one. A copy goes on independently.
class Allocator {
 public:
  struct Decision {
    std::vector<std::uint32_t> platforms;
    double weight = 0;
  };

  /// Throws InputError.
  Allocator(const OnlineRequest& request, std::vector<std::string>& warnings);

  Policy policy() const { return policy_; }
  const Market& market() const { return ledger_.market(); }

  /// The result lasts until the next call. An item that is not valid throws InputError and changes nothing.
  const Decision& decide(const Arrival& item, std::vector<std::string>& warnings);
  /// Goes on as if it had decided so. Throws InputError if that is not allowed.
  const Decision& repeat(const Arrival& item, const std::vector<std::string>& platforms);

 private:
  Allocator(const OnlineRequest& request, Market market, std::vector<std::string>& warnings);

  std::span<const Ledger::Offer> begin(const Arrival& item, std::vector<std::string>& warnings);
  bool take(const Ledger::Offer& offer);

  Policy policy_;
  std::optional<Pricing> pricing_;
  Ledger ledger_;
  std::vector<double> merits_;  // of each offer; one below 0 is refused
  std::vector<std::uint32_t> order_;
  Decision decision_;
};

}  // namespace fairset::online
