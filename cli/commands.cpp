#include "cli/commands.hpp"

namespace fairset::cli {

Commands all_commands() {
  Commands commands;
  return commands;
}

}  // namespace fairset::cli
