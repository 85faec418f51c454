// The tables of FA*IR, against every run of coin flips and against exact arithmetic.
#include <cmath>
#include <numeric>
#include <vector>

#include "reductions/src/ranking/rules/fair_test.hpp"
#include "tests/support/catch.hpp"

namespace fairset {
namespace {

TEST_CASE("ranking: a fair test is the strictest table that coin flips fail rarely enough") {
  for (const double share : {0.2, 0.5, 0.7}) {
    constexpr int top = 12;
    const auto by_enumeration = [&](const std::vector<int>& minimums) {
      double failure = 0;
      for (unsigned flips = 0; flips < 1U << top; ++flips) {
        int count = 0;
        bool fails = false;
        for (int at = 0; at < top; ++at) {
          count += static_cast<int>(flips >> at & 1);
          fails = fails || count < minimums[at];
        }
        failure += fails ? std::pow(share, count) * std::pow(1 - share, top - count) : 0;
      }
      return failure;
    };
    std::vector<int> strictest(top);
    for (int step = 1; step < 1000; ++step) {
      const std::vector<int> table = ranking::binomial_minimums(top, share, step / 5000.0);
      if (table == strictest) continue;
      REQUIRE(ranking::failure_probability(table, share) == Approx(by_enumeration(table)).epsilon(1e-9).margin(1e-7));
      if (by_enumeration(table) > 0.1) break;
      strictest = table;
    }
    CHECK(ranking::fair_test_minimums(top, share, 0.1) == strictest);
  }
  CHECK(ranking::fair_test_minimums(3, 0, 0.1) == std::vector{0, 0, 0});
  CHECK(ranking::fair_test_minimums(3, 1, 0.1) == std::vector{1, 2, 3});
}

TEST_CASE("ranking: fair tests match values from exact arithmetic") {
  const auto check_plain = [](double share, const std::vector<int>& table, double failure) {
    CHECK(ranking::binomial_minimums(12, share, 0.1) == table);
    CHECK(ranking::failure_probability(table, share) == Approx(failure).margin(5e-7));
  };
  check_plain(0.3, {0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2}, 0.123878);
  check_plain(0.5, {0, 0, 0, 1, 1, 1, 2, 2, 3, 3, 3, 4}, 0.145996);
  check_plain(0.7, {0, 1, 1, 2, 2, 3, 3, 4, 5, 5, 6, 6}, 0.194846);
  const auto check_adjusted = [](int top, double share, double alpha, int last, int sum, double failure) {
    const std::vector<int> table = ranking::fair_test_minimums(top, share, alpha);
    CHECK(table.back() == last);
    CHECK(std::accumulate(table.begin(), table.end(), 0) == sum);
    CHECK(ranking::failure_probability(table, share) == Approx(failure).margin(5e-7));
  };
  check_adjusted(12, 0.5, 0.1, 3, 16, 0.075195);
  check_adjusted(20, 0.25, 0.1, 2, 16, 0.089722);
  check_adjusted(30, 0.3, 0.05, 4, 48, 0.048777);
  check_adjusted(40, 0.5, 0.1, 14, 252, 0.099050);
  check_adjusted(100, 0.3, 0.1, 21, 937, 0.099826);
  check_adjusted(100, 0.5, 0.1, 40, 1844, 0.099951);
}

}  // namespace
}  // namespace fairset
