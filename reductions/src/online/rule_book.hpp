// The maximums of one side's quotas, indexed so that those over a pair are found without looking at the others.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "formats/src/table/dictionary.hpp"
#include "reductions/src/matching/input/quota_rules.hpp"

namespace fairset::online {

/// A value of an attribute, or a union of values, numbered across all attributes. An owner and a group make a class.
using Group = std::uint32_t;

constexpr std::uint64_t class_key(std::uint32_t owner, Group group) { return std::uint64_t{owner} << 32 | group; }

class RuleBook {
 public:
  /// As an owner, it has just the rules for *.
  static constexpr std::uint32_t everyone = UINT32_MAX;
  /// The group of all an owner's partners.
  static constexpr Group all_partners = 0;

  /// A team, whose members share its quotas, has none of the rules for *.
  struct Owner {
    std::uint32_t number = everyone;
    int capacity = 0;
    bool is_team = false;
  };

  struct Limit {
    Group group;
    int max;
  };

  std::uint32_t add_attribute(std::string_view name);
  std::optional<std::uint32_t> find_attribute(std::string_view name) const { return names_.find(name); }
  const std::string& name(std::uint32_t attribute) const { return names_.label(attribute); }
  std::size_t attribute_count() const { return attributes_.size(); }
  std::size_t group_count() const { return group_count_; }

  /// The group of one value, new if need be.
  Group value(std::uint32_t attribute, std::string_view text);
  /// The union that a rule spells so, or else the value.
  Group union_or_value(std::uint32_t attribute, std::string_view text);

  /// Takes a rule that has a maximum. Unless `is_one_value`, a bar in its value makes a union.
  void add(const matching::QuotaRule& rule, std::uint32_t owner, bool is_one_value);

  /// The most partners that an owner may have.
  int most_partners(const Owner& owner) const;
  /// Sets `limits` to those on an owner's partners that have this value: one for each group, the tightest.
  void find_limits(const Owner& owner, std::uint32_t attribute, Group value, std::vector<Limit>& limits) const;

  /// Visits each attribute that the owner's rules name.
  template <class Visit>
  void for_each_attribute(const Owner& owner, Visit visit) const {
    if (!owner.is_team) std::ranges::for_each(common_attributes_, visit);
    if (owner.number >= own_attributes_.size()) return;
    for (const std::uint32_t attribute : own_attributes_[owner.number]) {
      if (owner.is_team || !attributes_[attribute].is_common) visit(attribute);
    }
  }

 private:
  /// Texts that fold alike have one group.
  struct Groups {
    Categories texts;
    std::vector<Group> by_code;
  };
  struct Attribute {
    Group each_value = 0;  ///< under which the rules for the value * are kept
    bool is_common = false;
    Groups values = {};
    Groups unions = {};
  };
  struct Term {
    Group group;
    matching::Range range;
  };

  Group group_of(Groups& groups, std::string_view text);
  void note_attribute(std::uint32_t owner, std::uint32_t attribute);
  template <class Visit>
  void for_each_term(const Owner& owner, Group group, Visit visit) const;

  Categories names_;
  std::vector<Attribute> attributes_;
  Group group_count_ = 1;
  std::vector<std::uint32_t> common_attributes_;
  std::vector<std::vector<std::uint32_t>> own_attributes_;      // by owner
  std::unordered_map<std::uint64_t, std::vector<Term>> terms_;  // by owner and value
};

}  // namespace fairset::online
