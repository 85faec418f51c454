// A class, in the paper's sense, is a set of one owner's pairs with a limit on how many are chosen. Each capacity makes
// one, and each quota makes one for every owner and value that it covers.
#pragma once

#include <compare>
#include <functional>
#include <span>
#include <string>

#include "fairset/hypergraph.hpp"
#include "reductions/src/matching/model/lottery.hpp"

namespace fairset::matching {

struct Class {
  // In place of a quota:
  static constexpr std::uint32_t capacity = UINT32_MAX;
  static constexpr std::uint32_t forced = capacity - 1;    ///< the value is in Problem::forced
  static constexpr std::uint32_t min_size = capacity - 2;  ///< the values number a platform's hyperedges

  Side side = item_side;
  std::uint32_t owner = 0;         ///< a member of the side; of a shared quota, one of its teams
  std::uint32_t quota = capacity;  ///< in Problem::quotas
  std::uint32_t value = 0;         ///< if the quota is for each value

  bool is_item_capacity() const { return side == item_side && quota == capacity; }
  bool is_of_quota() const { return quota < min_size; }
  auto operator<=>(const Class&) const = default;
};

/// Null unless the class is of a shared quota.
const Team* team_of(const Problem& problem, const Class& of);
/// An id, or the name of a team.
std::string_view owner_name(const Problem& problem, const Class& of);

/// The name of its attribute and of its value or values; empty if it holds all of its owner's pairs.
std::pair<std::string_view, std::string_view> attribute_and_value(const Problem& problem, const Class& of);

/// "c3 takes at most 5 items with department=physics (quotas.csv:4)"
std::string describe(const Problem& problem, const Class& of);

using VisitClass = std::function<void(const Class&, Limits, std::span<const VertexId>)>;

/// Visits the classes of the items, then those of the platforms: owner by owner in the lottery's order, then the teams.
/// A quota for each value makes no class of a value that none of the owner's pairs has, unless it has a floor. An
/// item's capacity above 1 makes none if its quotas keep it below that anyway.
void for_each_class(const Problem& problem, const Lottery& lottery, const VisitClass& visit);

}  // namespace fairset::matching
