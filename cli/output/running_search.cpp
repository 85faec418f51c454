#include "cli/output/running_search.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cmath>
#include <csignal>
#include <nlohmann/json.hpp>

#include "core/src/support/stop.hpp"

namespace fairset::cli {
namespace {

std::atomic<bool> interrupted = false;

void interrupt_search(int /*signal*/) { interrupted = true; }

nlohmann::ordered_json number_or_null(bool known, double value) {
  return known && std::isfinite(value) ? nlohmann::ordered_json(value) : nlohmann::ordered_json();
}

}  // namespace

void SearchFlags::declare(Flags& flags, const std::string& algorithms) {
  flags.section("Search");
  flags.number("--time-limit", "SECONDS", options_.time_limit, 0, 1e9, "Stop the search after this long (default 10)");
  flags.number("--gap", "SHARE", options_.gap, 0, 1, "Stop once proven this close to the best, as in 0.1% (default 0)");
  flags.count("--threads", options_.threads, 1, 256, "Threads to use (default: every core)");
  flags.count("--seed", options_.seed, 0, UINT64_MAX, "Seed for every random choice (default 0)");
  flags.text("--algorithm", "NAME", options_.algorithm, algorithms + " (default auto)");
}

RunningSearch::RunningSearch(const SearchFlags& flags, bool quiet) : options_(flags.options()) {
  options_.interrupt = &interrupted;
  std::signal(SIGINT, interrupt_search);
  if (quiet || isatty(STDERR_FILENO) == 0) return;
  options_.progress = [this](const Progress& progress) {
    const std::lock_guard lock(mutex_);
    progress_ = progress;
  };
  display_ = std::thread([this] { show_progress(); });
}

RunningSearch::~RunningSearch() {
  // After one Ctrl-C, an impatient second must not cut off the answer.
  if (!interrupted) std::signal(SIGINT, SIG_DFL);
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
  const Stop clock(options_);
  std::unique_lock lock(mutex_);
  const auto has_ended = [this] { return !running_; };
  if (ended_.wait_for(lock, 1s, has_ended)) return;
  do {
    const std::string best = progress_.objective ? fmt::format("{:.10g}", *progress_.objective) : "none yet";
    const std::string line =
        fmt::format("\r{:.1f} s   best {}   bound {:.10g}\x1b[K", clock.elapsed(), best, progress_.bound);
    std::fputs(line.c_str(), stderr);
  } while (!ended_.wait_for(lock, 200ms, has_ended));
  std::fputs("\r\x1b[K", stderr);
}

nlohmann::ordered_json outcome_json(const Outcome& outcome, const std::vector<std::string>& conflict) {
  nlohmann::ordered_json json;
  json["version"] = 1;
  json["status"] = to_string(outcome.status);
  json["objective"] = number_or_null(outcome.has_answer(), outcome.objective);
  json["bound"] = number_or_null(outcome.status != Status::infeasible, outcome.bound);
  json["gap"] = number_or_null(outcome.has_answer(), outcome.gap());
  json["algorithm"] = outcome.algorithm;
  json["guarantee"] = number_or_null(outcome.guarantee.has_value(), outcome.guarantee.value_or(0));
  json["solution"] = nlohmann::ordered_json::array();
  if (outcome.status == Status::infeasible) json["conflict"] = conflict;
  return json;
}

std::string gap_as_percent(double gap) {
  const double step = std::pow(10.0, std::floor(std::log10(gap * 100)) - 1);
  return fmt::format("{:.6g}%", std::ceil(gap * 100 / step - 1e-9) * step);
}

std::string describe_outcome(const Outcome& outcome, const std::vector<std::string>& conflict) {
  if (outcome.status == Status::unknown) {
    return "No answer was found, and it is not proven that none exists. Try --algorithm auto or a longer "
           "--time-limit.\n";
  }
  if (outcome.status == Status::infeasible) {
    std::string text = "The rules cannot all be met (proven). In conflict:\n";
    for (const std::string& rule : conflict) text += "  " + rule + "\n";
    return text;
  }
  if (outcome.status == Status::optimal) {
    return fmt::format("Proven optimal: value {:.12g} (method: {}).\n", outcome.objective, outcome.algorithm);
  }
  std::string text = fmt::format("Value {:.12g}; no answer can exceed {:.12g}", outcome.objective, outcome.bound);
  if (outcome.gap() > 0 && std::isfinite(outcome.gap())) {
    text += ", so this is within " + gap_as_percent(outcome.gap()) + " of the best";
  }
  return text + fmt::format(" (method: {}).\n", outcome.algorithm);
}

ExitCode exit_code(const Outcome& outcome) {
  if (outcome.status == Status::infeasible) return proven_infeasible;
  return outcome.has_answer() ? answered : no_answer;
}

}  // namespace fairset::cli
