// What every command that solves something shares: its flags, Ctrl-C, the progress line, and how an outcome is told.
#pragma once

#include <condition_variable>
#include <mutex>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <thread>
#include <vector>

#include "cli/flags/arguments.hpp"
#include "fairset/solve.hpp"

namespace fairset::cli {

class SearchFlags {
 public:
  /// --time-limit, --gap, --threads, --seed and --algorithm; `algorithms` lists the names for the help.
  void declare(Flags& flags, const std::string& algorithms);
  const Options& options() const { return options_; }

 private:
  Options options_;
};

/// While it lives, Ctrl-C ends the search instead of the program, and a terminal shows the search's progress.
class RunningSearch {
 public:
  RunningSearch(const SearchFlags& flags, bool quiet);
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

/// The keys that every --json result has. `solution` is an empty list for the caller to fill.
nlohmann::ordered_json outcome_json(const Outcome& outcome, const std::vector<std::string>& conflict);

/// Rounded up, so that the text never claims more than is proven. The gap is finite and above 0.
std::string gap_as_percent(double gap);

/// Says in plain words how good the answer is, or why there is none. Ends with a line break.
std::string describe_outcome(const Outcome& outcome, const std::vector<std::string>& conflict);

ExitCode exit_code(const Outcome& outcome);

}  // namespace fairset::cli
