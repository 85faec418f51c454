#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>

#include "fairset/solve.hpp"

namespace fairset {

/// When a search must end: at a deadline, or on the caller's interrupt. Asking costs a clock reading.
class Stop {
 public:
  /// Starts the clock.
  explicit Stop(const Options& options) : limit_(options.time_limit), interrupt_(options.interrupt) {}

  double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
  double remaining() const { return interrupted() ? 0 : std::max(0.0, limit_ - elapsed()); }
  bool reached() const { return remaining() <= 0; }

  /// `options` with the time that is left.
  Options for_the_rest(Options options) const {
    options.time_limit = remaining();
    return options;
  }
  /// The same with no progress reports, for solving a part of the problem.
  Options for_subproblem(Options options) const {
    options.time_limit = remaining();
    options.progress = nullptr;
    return options;
  }

 private:
  using Clock = std::chrono::steady_clock;
  bool interrupted() const { return interrupt_ != nullptr && interrupt_->load(std::memory_order_relaxed); }

  Clock::time_point start_ = Clock::now();
  double limit_;
  const std::atomic<bool>* interrupt_;
};

}  // namespace fairset
