// What can be said of a ranking by setting it beside another.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "reductions/src/ranking/rows/tie_order.hpp"
#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::ranking {

/// What `first` is worth more than `second`; 0 if they tie. What the two share is left out of the sum, so the digits
/// of the difference survive beside scores of any size.
double advantage(const Problem& problem, std::span<const Item> first, std::span<const Item> second);

/// Rows that nothing but the order of the input tells apart, of which some are ranked and some are not.
struct CutTie {
  Item example = 0;
  std::size_t rows = 0;
  std::size_t ranked = 0;
};

/// The ties in which an item that is left out could take the place of one that is ranked, at no cost to the rules.
/// The best scores come first.
std::vector<CutTie> ties_at_cut(const Problem& problem, const TieOrder& order, std::span<const Item> ranking);

}  // namespace fairset::ranking
