#include "reductions/src/ranking/rules/fair_test.hpp"

#include <cmath>
#include <numeric>

namespace fairset::ranking {
namespace {

/// Probabilities that are equal in exact arithmetic must compare as equal.
constexpr double rounding = 1e-12;

}  // namespace

std::vector<int> binomial_minimums(int top, double share, double significance) {
  std::vector<int> minimums(top);
  if (share >= 1) {
    std::iota(minimums.begin(), minimums.end(), 1);
    return minimums;
  }
  // The table never falls, so one walk through (length, x) by the binomial recurrences gives all of it.
  const long double p = share;
  long double exactly = 1;
  long double at_most = 1;
  int x = 0;
  for (int length = 1; length <= top; ++length) {
    at_most -= p * exactly;
    exactly *= (1 - p) * length / (length - x);
    for (; x < length && at_most < significance * (1 - rounding); ++x) {
      exactly *= p / (1 - p) * (length - x) / (x + 1);
      at_most += exactly;
    }
    minimums[length - 1] = x;
  }
  return minimums;
}

double failure_probability(const std::vector<int>& minimums, double share) {
  constexpr double negligible = 1e-30;
  // passing[x], for x from `least` to `most`: the chance of x protected items and no failure so far.
  std::vector<double> passing(minimums.size() + 2);
  std::vector<double> next(passing.size());
  passing[0] = 1;
  int least = 0;
  int most = 0;
  double failure = 0;
  for (int minimum : minimums) {
    next[least] = passing[least] * (1 - share);
    for (int x = least + 1; x <= most; ++x) next[x] = passing[x] * (1 - share) + passing[x - 1] * share;
    next[most + 1] = passing[most] * share;
    passing.swap(next);
    if (passing[most + 1] > negligible) ++most;
    for (; least < minimum && least <= most; ++least) failure += passing[least];
    if (least > most) break;
  }
  return failure;
}

std::vector<int> fair_test_minimums(int top, double share, double alpha) {
  double safe = alpha / top;  // by the union bound
  double unsafe = 1;
  std::vector<int> passes = binomial_minimums(top, share, safe);
  std::vector<int> fails;
  while (unsafe > safe * (1 + 1000 * rounding)) {
    const double middle = std::sqrt(safe * unsafe);
    std::vector<int> table = binomial_minimums(top, share, middle);
    const bool is_safe =
        table == passes || (table != fails && failure_probability(table, share) <= alpha * (1 + rounding));
    (is_safe ? safe : unsafe) = middle;
    (is_safe ? passes : fails) = std::move(table);
  }
  return passes;
}

}  // namespace fairset::ranking
