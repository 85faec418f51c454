#pragma once

#include <string>
#include <vector>

#include "fairset/settings.hpp"
#include "fairset/solve.hpp"

namespace fairset {

/// Declares --time-limit, --gap, --threads, --seed and --algorithm. They are no part of the problem, so a certificate
/// holds them only if they were given.
void declare_search(Settings& settings, Options& options, std::vector<std::string> algorithms,
                    const std::string& help = "The method (default auto)");

}  // namespace fairset
