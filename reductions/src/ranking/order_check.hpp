// What can be settled without a search about the claims that have no bound: that an order is the merit or call order,
// and that a ranking is as long as it can be.
#pragma once

#include <span>

#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::ranking {

struct OrderCheck {
  /// So many first positions are proven: each rival of their items breaks a firm rule there and then.
  int proven = 0;
  /// If it is not `nobody`: an item that should hold the position `refuted`, as a simple exchange shows.
  Item better = nobody;
  int refuted = 0;
};

/// The ranking is full, and meets the firm rules.
OrderCheck check_order(const Problem& problem, std::span<const Item> ranking);

/// An item that can follow the ranking within the firm rules of `longer`, which has one more position; or `nobody`.
Item find_addition(const Problem& longer, std::span<const Item> ranking);

}  // namespace fairset::ranking
