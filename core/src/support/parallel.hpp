#pragma once

#include <functional>

#include "fairset/solve.hpp"

namespace fairset {

/// How many threads the options allow: at least 1.
unsigned thread_count(const Options& options);

/// Runs task(0) … task(count − 1), each on its own thread, and rethrows the first exception once all have ended.
/// A task that gets no thread from the system runs after the others, so tasks must not wait for each other.
void run_in_parallel(unsigned count, const std::function<void(unsigned)>& task);

/// Runs task(0) … task(count − 1) on at most `threads` threads, starting them in that order.
void share_out(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& task);

}  // namespace fairset
