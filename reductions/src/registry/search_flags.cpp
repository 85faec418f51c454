#include "reductions/src/registry/search_flags.hpp"

namespace fairset {

void declare_search(Settings& settings, Options& options, std::vector<std::string> algorithms,
                    const std::string& help) {
  constexpr double longest_time = 1e9;
  constexpr unsigned most_threads = 256;
  settings.topic("Search");
  for (Setting* setting :
       {&settings.number("--time-limit", "SECONDS", options.time_limit, 0, longest_time,
                         "Stop the search after this long (default 10)"),
        &settings.number("--gap", "SHARE", options.gap, 0, 1,
                         "Stop once proven this close to the best, as in 0.1% (default 0)"),
        &settings.count("--threads", options.threads, 1, most_threads, "Threads to use (default: every core)"),
        &settings.count("--seed", options.seed, 0, UINT64_MAX, "Seed for every random choice (default 0)")}) {
    setting->values = nullptr;
  }
  Setting& algorithm = settings.text("--algorithm", "NAME", options.algorithm, help);
  algorithm.choices = std::move(algorithms);
  algorithm.values = nullptr;
}

}  // namespace fairset
