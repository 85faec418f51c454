// What is known before the first item arrives: the platforms, and the quotas of both sides.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fairset/online.hpp"
#include "reductions/src/matching/input/values.hpp"
#include "reductions/src/online/rule_book.hpp"

namespace fairset::online {

/// Items that share quotas: those with some ids, or with some values of an attribute.
struct ItemTeam {
  std::uint32_t owner = 0;  ///< in Market::item_rules
  std::string attribute;    ///< folded; empty if `values` are ids
  bool for_each_value = false;
  Categories values = {};  ///< for each value, those seen so far
};

struct Market {
  std::string source;  ///< the file of the platforms
  IdIndex platforms;
  /// The owners of platform_rules: the platforms, then their teams.
  std::vector<RuleBook::Owner> owners;
  IdIndex team_names;                                ///< of those teams
  std::vector<std::vector<std::uint32_t>> teams_of;  ///< each platform's, as owners
  RuleBook platform_rules;

  IdIndex named_items;  ///< the owners of item_rules
  std::vector<ItemTeam> item_teams;
  RuleBook item_rules;
  bool limits_every_item = false;
  /// For each attribute of item_rules, each platform's values; nothing if the choices bring it.
  std::vector<std::optional<std::vector<std::vector<Group>>>> platform_values;
  matching::Splitting splitting{{}, false};

  /// A platform or a team of them, as an owner.
  std::optional<std::uint32_t> find_owner(std::string_view name) const;
  /// Throws InputError if there is none.
  std::uint32_t find_platform(std::string_view id) const;
};

/// Throws InputError.
Market read_market(const OnlineRequest& request, std::vector<std::string>& warnings);

}  // namespace fairset::online
