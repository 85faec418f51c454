#pragma once

#include "cli/flags.hpp"

namespace fairset::cli {

/// Every subcommand, in the order of the help.
Commands all_commands();

// Each is defined in the file of its name.

}  // namespace fairset::cli
