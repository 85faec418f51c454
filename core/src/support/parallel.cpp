#include "core/src/support/parallel.hpp"

#include <algorithm>
#include <exception>
#include <future>
#include <thread>
#include <vector>

namespace fairset {

unsigned thread_count(const Options& options) {
  constexpr unsigned most = 256;
  return std::clamp(options.threads > 0 ? options.threads : std::thread::hardware_concurrency(), 1U, most);
}

void run_in_parallel(unsigned count, const std::function<void(unsigned)>& task) {
  if (count == 0) return;
  std::vector<std::future<void>> others;  // each waits for its thread when destroyed
  for (unsigned index = 1; index < count; ++index) {
    others.push_back(std::async(std::launch::async | std::launch::deferred, task, index));
  }
  task(0);
  for (auto& other : others) other.get();
}

void share_out(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next = 0;
  run_in_parallel(std::min<std::size_t>(threads, count), [&](unsigned) {
    for (std::size_t index = next++; index < count; index = next++) task(index);
  });
}

}  // namespace fairset
