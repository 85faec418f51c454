// The minimums of FA*IR (Zehlike and others, CIKM 2017). Element i of a table is the least number of protected items
// in the top i + 1. `share` is the chance that a fair coin puts a protected item at a position.
#pragma once

#include <vector>

namespace fairset::ranking {

inline constexpr int longest_fair_test = 100'000;

/// For each prefix, the least x with BinomialCDF(x; length, share) ≥ significance.
std::vector<int> binomial_minimums(int top, double share, double significance);

/// The chance that a ranking of coin flips falls below the table at some prefix.
double failure_probability(const std::vector<int>& minimums, double share);

/// The strictest of those tables whose failure probability is at most alpha.
std::vector<int> fair_test_minimums(int top, double share, double alpha);

}  // namespace fairset::ranking
