#include "output/running_search.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <string>

namespace fairset::cli {
namespace {

/// Ctrl-C, and what job schedulers send.
constexpr std::array ending_signals = {SIGINT, SIGTERM};

std::atomic<bool> interrupted = false;

void interrupt_search(int /*signal*/) { interrupted = true; }

}  // namespace

RunningSearch::RunningSearch(Options options, bool quiet) : options_(std::move(options)) {
  options_.interrupt = &interrupted;
  for (const int signal : ending_signals) std::signal(signal, interrupt_search);
  if (quiet || isatty(STDERR_FILENO) == 0) return;
  options_.progress = [this](const Progress& progress) {
    const std::lock_guard lock(mutex_);
    progress_ = progress;
  };
  display_ = std::thread([this] { show_progress(); });
}

RunningSearch::~RunningSearch() {
  // After one Ctrl-C, an impatient second must not cut off the answer.
  for (const int signal : ending_signals) {
    if (!interrupted) std::signal(signal, SIG_DFL);
  }
  if (!display_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    running_ = false;
  }
  ended_.notify_one();
  display_.join();
}

void RunningSearch::show_progress() {
  using namespace std::chrono_literals;
  const auto start = std::chrono::steady_clock::now();
  std::unique_lock lock(mutex_);
  const auto has_ended = [this] { return !running_; };
  if (ended_.wait_for(lock, 1s, has_ended)) return;
  do {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    const std::string best = progress_.objective ? fmt::format("{:.10g}", *progress_.objective) : "none yet";
    const std::string line =
        fmt::format("\r{:.1f} s   best {}   bound {:.10g}\x1b[K", elapsed.count(), best, progress_.bound);
    std::fputs(line.c_str(), stderr);
  } while (!ended_.wait_for(lock, 200ms, has_ended));
  std::fputs("\r\x1b[K", stderr);
}

}  // namespace fairset::cli
