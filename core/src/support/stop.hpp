#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>

#include "fairset/solve.hpp"

namespace fairset {

/// A time at which a search ends unless it is on track. The verdict is given once, so a stop is never taken back.
class Checkpoint {
 public:
  Checkpoint(double seconds, bool on_track) : seconds_(seconds), on_track_(on_track) {}

  void set_on_track(bool on_track) { on_track_ = on_track; }
  bool has_failed(double elapsed) {
    Verdict verdict = verdict_;
    if (verdict == Verdict::open && elapsed >= seconds_) {
      verdict_.compare_exchange_strong(verdict, on_track_ ? Verdict::passed : Verdict::failed);
    }
    return verdict_ == Verdict::failed;
  }

 private:
  enum class Verdict { open, passed, failed };

  double seconds_;
  std::atomic<bool> on_track_;
  std::atomic<Verdict> verdict_ = Verdict::open;
};

/// When a search must end: at a deadline, or on the caller's interrupt. Asking costs a clock reading.
class Stop {
 public:
  /// Starts the clock.
  explicit Stop(const Options& options) : limit_(options.time_limit), interrupt_(options.interrupt) {}

  double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
  double remaining() const {
    const double now = elapsed();
    return interrupted() || (checkpoint_ != nullptr && checkpoint_->has_failed(now)) ? 0 : std::max(0.0, limit_ - now);
  }
  bool reached() const { return remaining() <= 0; }

  /// The same clock, which a checkpoint can stop as well. The checkpoint must outlive it.
  Stop with(Checkpoint& checkpoint) const {
    Stop stop = *this;
    stop.checkpoint_ = &checkpoint;
    return stop;
  }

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
  Checkpoint* checkpoint_ = nullptr;
};

}  // namespace fairset
