#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <utility>

#include "core/src/support/stop.hpp"

namespace fairset::searching {

/// Effort, counted in steps of about a nanosecond. Unlike the clock, it is the same in every run.
using Work = std::int64_t;

inline constexpr double work_per_second = 1e9;

/// The work between two looks at the clock: in presolve, whose steps may be far slower than counted, and elsewhere.
inline constexpr Work clock_slice = 100'000;
inline constexpr Work usual_slice = 1'000'000;

/// The work that a method may still do.
class Budget {
 public:
  /// After each `slice` of work, `proceed` is told how much was done and says whether to go on. It may run other
  /// methods meanwhile, which is how a recursive search shares a thread.
  Budget(Work slice, std::function<bool(Work)> proceed) : slice_(slice), proceed_(std::move(proceed)) {}
  /// Ends after `total` work, or at the stop.
  Budget(Work total, const Stop& stop)
      : Budget(std::min<Work>(total, usual_slice),
               [total, &stop](Work done) mutable { return (total -= done) > 0 && !stop.reached(); }) {}

  /// Counts work, and says whether to go on.
  bool spend(Work work) {
    done_ += work;
    if (done_ >= slice_ && open_) open_ = proceed_(std::exchange(done_, 0));
    return open_;
  }
  bool open() const { return open_; }

 private:
  Work slice_;
  std::function<bool(Work)> proceed_;
  Work done_ = 0;
  bool open_ = true;
};

}  // namespace fairset::searching
