#include "cli/commands/commands.hpp"

namespace fairset::cli {

Commands all_commands() {
  Commands commands;
  commands.push_back(rank_command());
  commands.push_back(audit_command());
  commands.push_back(match_command());
  commands.push_back(online_command());
  commands.push_back(simulate_command());
  commands.push_back(solve_command());
  commands.push_back(verify_command());
  commands.push_back(convert_command());
  commands.push_back(generate_command());
  commands.push_back(run_command());
  commands.push_back(reductions_command());
  return commands;
}

}  // namespace fairset::cli
