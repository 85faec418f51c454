#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/src/model/incumbent.hpp"

namespace fairset {

/// What was run, and the ratio that theory promises for it.
struct Method {
  std::string name;
  std::optional<double> guarantee;
};

/// The names that Options::algorithm takes, "auto" first.
std::vector<std::string> engine_algorithms();

/// Throws InputError unless the engine has an algorithm of this name.
void check_algorithm(const std::string& name);

/// Throws InputError unless the time limit and the gap limit are valid.
void check_limits(const Options& options);

/// Whether the algorithm works only on hypergraphs without nesting.
bool needs_flat_graph(const std::string& name);

/// Runs the algorithm that the incumbent's options name, on a simplified hypergraph.
Method run_algorithm(Incumbent& incumbent);

}  // namespace fairset
