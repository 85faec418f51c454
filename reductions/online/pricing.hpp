// Prices that start from the history's and move as the quotas fill.
#pragma once

#include <span>
#include <vector>

#include "reductions/online/history.hpp"
#include "reductions/online/ledger.hpp"

namespace fairset::online {

class Pricing {
 public:
  /// `expected_items` is 0 for as many as in the history.
  Pricing(History history, std::size_t expected_items);

  /// Moves on to the ledger's present item, and sets what each offer is worth beyond its prices.
  void appraise(const Ledger& ledger, std::span<const Ledger::Offer> offers, std::vector<double>& surpluses);
  void note_taken(const Ledger::Offer& offer);

 private:
  double price(EdgeId edge, int room, double time) const;

  History history_;
  double expected_items_;
  std::vector<History::Usage> classes_;
  double items_ = 0;
  double taken_ = 0;
  double offers_ = 0;
  double weight_sum_ = 0;
};

}  // namespace fairset::online
