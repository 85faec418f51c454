// --config FILE: flags in TOML, so that a policy can be published and run again.
#pragma once

#include <string>

#include "fairset/settings.hpp"

namespace fairset::cli {

/// Sets each top-level key, in the order of the file. Throws InputError with file and line.
void apply_config(const std::string& path, Settings& settings);

}  // namespace fairset::cli
