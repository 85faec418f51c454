#pragma once

#include "fairset/matching.hpp"
#include "fairset/settings.hpp"

namespace fairset::matching {

/// The flags that state a matching problem, for every command that reads one.
void declare_problem(Settings& settings, MatchRequest& request);
/// --tags and --ignore-blank.
void declare_splitting(Settings& settings, std::vector<std::string>& tags, bool& ignore_blank);

}  // namespace fairset::matching
