// What any ranking is held to. No solver is involved, so audits and certificates are checked with this too.
#pragma once

#include <span>
#include <vector>

#include "fairset/ranking.hpp"
#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::ranking {

/// The item that stands for a row of the table, or `nobody` if the problem does not have that row.
Item item_of_row(const Problem& problem, std::size_t row);

/// Whether there is one entry for each position, each `nobody` or an item, and no item twice. The functions below
/// need this.
bool is_well_formed(const Problem& problem, std::span<const Item> ranking);

double objective(const Problem& problem, std::span<const Item> ranking);
/// How much more `to` is worth than `from`. What they share cancels exactly, however large it is.
double gain(const Problem& problem, std::span<const Item> from, std::span<const Item> to);

/// The positions of each group's members, ascending.
std::vector<std::vector<int>> positions_by_group(const Problem& problem, std::span<const Item> ranking);

enum class Among { all, firm, best_effort };

/// Every rule that the ranking breaks, in order of the first prefix that does. For a window, that is the prefix at
/// which the first overfull window ends, and the count is the window's.
std::vector<RankViolation> violations(const Problem& problem, std::span<const Item> ranking, Among among = Among::all);

/// A bound that ignores the rules. With `may_be_empty` it also covers rankings that leave positions empty.
double plain_bound(const Problem& problem, bool may_be_empty = false);

/// Whether a full ranking is worth the plain bound exactly, and not only after rounding.
bool reaches_plain_bound(const Problem& problem, std::span<const Item> ranking);

/// The bound that the prices prove for full rankings that meet the rules (see RankPrices), raised by the most that
/// rounding can have lowered it; plain_bound if that is lower, or the prices do not fit the problem.
double price_bound(const Problem& problem, const RankPrices& prices);

}  // namespace fairset::ranking
