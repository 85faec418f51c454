#pragma once

#include "cli/flags/arguments.hpp"

namespace fairset::cli {

/// Every subcommand, in the order of the help.
Commands all_commands();

// Each is defined in the file of its name.
std::unique_ptr<Command> rank_command();
std::unique_ptr<Command> audit_command();
std::unique_ptr<Command> match_command();
std::unique_ptr<Command> online_command();
std::unique_ptr<Command> simulate_command();
std::unique_ptr<Command> solve_command();
std::unique_ptr<Command> verify_command();
std::unique_ptr<Command> convert_command();
std::unique_ptr<Command> generate_command();
std::unique_ptr<Command> run_command();
std::unique_ptr<Command> reductions_command();  // in run.cpp

}  // namespace fairset::cli
