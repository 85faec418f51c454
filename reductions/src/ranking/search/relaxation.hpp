// The linear relaxation over type counts, solved for its prices by the method of multipliers.
//
// By Abel summation, value = Σ prefixes (drop in weight) · (sum of the prefix's scores). That is concave in the type
// counts, which may be fractions here but never fall from one prefix to the next. With the bands moved into an
// augmented Lagrangian, the best counts of one type, for all prefixes at once, are an isotonic regression. A sweep does
// that for each type in random order and then moves the prices. The relaxation is nearly tight, so good prices leave
// the search very little to do.
//
// A long ranking starts from the same relaxation over blocks of prefixes, whose sweeps cost far less.
#pragma once

#include <vector>

#include "core/src/support/random.hpp"
#include "core/src/support/stop.hpp"
#include "reductions/src/ranking/search/pricing.hpp"

namespace fairset::ranking {

class Relaxation {
 public:
  Relaxation(const Model& model, std::uint64_t seed);

  /// Does a few sweeps, and returns the prices that they lead to.
  Pricing improve(const Stop& stop);
  /// A type's count in each prefix; empty if they are all 0.
  const std::vector<double>& counts(std::size_t type) const { return counts_[type]; }
  /// How many types the sweeps visit.
  std::size_t active_count() const { return active_.size(); }

 private:
  /// Neighbouring prefixes that share one count c, which maximises drop · (sum of the c best scores) + pull · c −
  /// stiffness · c² / 2.
  struct Pool {
    double drop;
    double pull;
    double stiffness;
    double count;
    int end;
  };

  /// `ends` has the position after each block. The arrays below are by block, which is mostly one prefix.
  Relaxation(const Model& model, std::uint64_t seed, std::vector<int> ends);

  /// By block, the sums or the means of numbers by position.
  template <class Number>
  std::vector<double> pooled(const std::vector<Number>& numbers, bool are_means) const;
  void choose_stiffness();
  void set_levels();
  void start_from_blocks(const Stop& stop);
  /// Returns false if it was stopped.
  bool sweep(const Stop& stop);
  std::vector<double> appeal_by_blocks() const;
  void add_counts(std::uint32_t band, const double* counts, int first, int end);
  void move_type(std::uint32_t number);
  void move_prices();
  void choose_types(const std::vector<double>& appeal);
  void adapt_stiffness();

  const Model& model_;
  Random random_;
  std::vector<int> ends_;
  int size_;
  std::vector<double> drops_;  ///< of the weight, after each position
  /// The price of one member too many: for each prefix, and then for the windows of each length.
  std::vector<std::vector<double>> stiffness_;
  std::vector<std::size_t> kinds_;  ///< by band, its row of `stiffness_`
  double adaptation_ = 1;           ///< the stiffness now over that at the start
  BandTable prices_;
  BandTable levels_;  ///< count + price / stiffness
  BandTable lows_;
  BandTable highs_;
  std::vector<std::vector<double>> counts_;
  std::vector<std::uint32_t> active_;
  BandTable earlier_prices_;
  std::vector<std::vector<double>> earlier_counts_;
  int calls_ = 0;
  std::vector<double> caps_;  ///< by band: no price is above the penalty
  std::vector<double> scratch_;
  std::vector<Pool> pools_;
};

}  // namespace fairset::ranking
