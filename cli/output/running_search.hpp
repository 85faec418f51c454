#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "fairset/solve.hpp"

namespace fairset::cli {

/// While it lives, Ctrl-C or SIGTERM ends the search instead of the program, and a terminal shows the search's
/// progress.
class RunningSearch {
 public:
  RunningSearch(Options options, bool quiet);
  ~RunningSearch();
  RunningSearch(const RunningSearch&) = delete;
  RunningSearch& operator=(const RunningSearch&) = delete;

  const Options& options() const { return options_; }

 private:
  void show_progress();

  Options options_;
  std::mutex mutex_;
  std::condition_variable ended_;
  bool running_ = true;
  Progress progress_;
  std::thread display_;
};

}  // namespace fairset::cli
