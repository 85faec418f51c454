// The Lagrangian bound. With a price y on each band at each prefix, an item pays for every prefix that it is in, and
// goes to the position where its profit is greatest, or stays out. For any ranking,
//
//     value = bound − Σ items (best profit − profit where it is) − Σ bands, prefixes y · (limit − count),
//
// and no term that is subtracted is negative. Their sum is the ranking's loss; the search looks for the least.
#pragma once

#include <vector>

#include "reductions/src/ranking/solver/model.hpp"

namespace fairset::ranking {

/// What rounding can do to a sum of the search, as a share of the size of its terms: about fifty last digits.
inline constexpr double rounding_share = 1e-14;

/// For each band, a number for each prefix or position.
using BandTable = std::vector<std::vector<double>>;

/// What each position offers the items of one type. An item's profit at a position is a line in its score, so the best
/// position from any point on is found on an upper envelope. Position `top` stands for staying out.
class Offers {
 public:
  /// `charges` holds, for each band and position, the sum of the prices of the limits that count it.
  void assign(const Model& model, const BandTable& charges, const Type& type);

  double profit(double score, int position) const { return lines_[position].weight * score - lines_[position].charge; }
  /// The best position from `from` on.
  int best_position(double score, int from) const { return follow(score, lines_[from].head); }
  /// The same, starting at the answer for a score that is no lower.
  int follow(double score, int position) const {
    while (score < lines_[position].crossing) position = lines_[position].next;
    return position;
  }

 private:
  struct Line {
    double weight = 0;
    double charge = 0;
    double crossing = -infinity;  ///< below this score, `next` is better
    int next = 0;
    int head = 0;  ///< the first line on the envelope of the positions from here on
  };
  std::vector<Line> lines_;
};

struct Pricing {
  Pricing(const Model& model, BandTable band_prices);

  BandTable prices;  ///< positive on a maximum, negative on a minimum
  BandTable charges;
  std::vector<double> appeal;  ///< for each type, the greatest profit of its best item at any real position
  double bound = 0;
  double noise = 0;  ///< the rounding error that the bound may have
};

}  // namespace fairset::ranking
