// Prices that start from the history's and move as the quotas fill.
//
// The demand for a class is taken to fall by a factor e with each rise of its price by `spread`. If d is the demand
// still to come at its base price, then the price at which demand just fills the room that is left is
//
//     base + spread · ln(d / room),  or 0 if that is negative.
//
// The history's load is a first guess of the demand. The pairs taken since, over the time that the class has been on
// offer (weighted by how cheap it was), correct the guess as in a Poisson rate with a gamma prior. The same estimate
// over all classes together scales each guess, so a history that is wrong throughout is soon found out.
#pragma once

#include <span>
#include <vector>

#include "reductions/src/online/history.hpp"
#include "reductions/src/online/ledger.hpp"

namespace fairset::online {

class Pricing {
 public:
  /// `expected_items` is 0 for as many as in the history.
  Pricing(History history, std::size_t expected_items);

  /// Moves on to the ledger's present item, and takes each offer's prices from its merit.
  void charge(const Ledger& ledger, std::span<const Ledger::Offer> offers, std::span<double> merits);
  void note_taken(const Ledger::Offer& offer);

 private:
  /// Time runs from 0 to 1 over the items that are expected.
  struct Demand {
    double base = 0;
    double guess = 0;
    double taken = 0;
    double exposure = 0;
    double quoted_at = 0;
    double appeal = 1;  ///< the demand at the last price quoted, over that at the base price
  };
  /// What holds for all classes during one arrival.
  struct Moment {
    double time;
    double spread;
    double base_scale;
    double guess_scale;
  };

  void add_new_classes(const Ledger& ledger);
  Moment advance(std::span<const Ledger::Offer> offers);
  double quote(Demand& demand, int room, const Moment& moment);

  History history_;
  double expected_items_;
  std::vector<Demand> demands_;  // by class

  double items_ = 0;
  double pairs_ = 0;
  double weight_count_ = 0;
  double weight_sum_ = 0;
  double deviation_sum_ = 0;
  double heaviest_ = 0;
  // Places taken in the classes that have a base price, and those that the guesses foretold.
  double places_taken_ = 0;
  double places_guessed_ = 0;
};

}  // namespace fairset::online
