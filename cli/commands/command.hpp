// A command declares its flags, calls one function of the library, and delivers the result.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "fairset/presentation.hpp"
#include "fairset/settings.hpp"

namespace fairset::cli {

class Command {
 public:
  struct About {
    std::string name;
    std::string summary;
    std::string example;  ///< ends the help
  };

  virtual ~Command() = default;
  virtual About about() const = 0;
  /// Fills `settings`.
  virtual void declare() = 0;
  virtual Verdict run() = 0;

  Settings settings;
};

using Commands = std::vector<std::unique_ptr<Command>>;

/// Every subcommand, in the order of the help.
Commands all_commands();

}  // namespace fairset::cli
