// From arguments to a command's settings. CLI11 is slow to compile, and so is included by one file only.
#pragma once

#include <string>
#include <vector>

#include "commands/command.hpp"

namespace fairset::cli {

inline constexpr const char* program_summary =
    "The best selection under overlapping quotas, with a proof of how good it is.";

/// Declares the command's flags, and --config.
void declare_all(Command& command);

/// A setting's help, and the values that it takes.
std::string full_help(const Setting& setting);

/// Parses arguments (without the program's name) into the command that they name. Returns null if they ask for the
/// help or the version, after printing it. Throws InputError on wrong usage.
Command* parse_arguments(const Commands& commands, const std::vector<std::string>& arguments);

}  // namespace fairset::cli
