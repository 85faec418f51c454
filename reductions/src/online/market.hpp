// What is known before the first item arrives: the platforms, and the quotas of both sides.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fairset/online.hpp"
#include "reductions/src/online/rule_book.hpp"

namespace fairset::online {

struct Market {
  std::string source;  ///< the file of the platforms
  IdIndex platforms;
  std::vector<int> capacities;
  RuleBook platform_rules;

  IdIndex named_items;  ///< the owners of item_rules
  RuleBook item_rules;
  bool limits_every_item = false;
  /// For each attribute of item_rules, each platform's value; nothing if the choices bring it.
  std::vector<std::optional<std::vector<Group>>> platform_values;

  /// Throws InputError if there is none.
  std::uint32_t find_platform(std::string_view id) const;
};

/// Throws InputError.
Market read_market(const OnlineRequest& request, std::vector<std::string>& warnings);

}  // namespace fairset::online
