#pragma once

#include "fairset/matching.hpp"
#include "fairset/settings.hpp"

namespace fairset::matching {

/// The flags that state a matching problem, for every command that reads one.
void declare_problem(Settings& settings, MatchRequest& request);

}  // namespace fairset::matching
