#include "commands/command.hpp"

namespace fairset::cli {

// Each is defined in the file of its name.
std::unique_ptr<Command> rank_command();
std::unique_ptr<Command> audit_command();
std::unique_ptr<Command> match_command();
std::unique_ptr<Command> schedule_command();
std::unique_ptr<Command> online_command();
std::unique_ptr<Command> simulate_command();
std::unique_ptr<Command> solve_command();
std::unique_ptr<Command> verify_command();
std::unique_ptr<Command> convert_command();
std::unique_ptr<Command> generate_command();
std::unique_ptr<Command> run_command();
std::unique_ptr<Command> reductions_command();  // in run.cpp

Commands all_commands() {
  Commands commands;
  for (const auto make :
       {rank_command, audit_command, match_command, schedule_command, online_command, simulate_command, solve_command,
        verify_command, convert_command, generate_command, run_command, reductions_command}) {
    commands.push_back(make());
  }
  return commands;
}

}  // namespace fairset::cli
