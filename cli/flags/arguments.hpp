// A narrow front for CLI11, which is slow to compile and so is included by one file only.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace fairset::cli {

enum ExitCode : int { answered = 0, violation_found = 1, bad_input = 2, proven_infeasible = 3, no_answer = 4 };

enum class Need { optional, required };

/// Declares the arguments of one subcommand. A name without dashes is positional. `kind` is the word that stands
/// for the value in the help ("FILE"). Targets must outlive the parse.
class Flags {
 public:
  explicit Flags(CLI::App& app) : app_(app) {}

  /// Puts the following flags under a heading in the help.
  void section(const std::string& heading) { section_ = heading; }
  void toggle(const std::string& name, bool& target, const std::string& help);
  void text(const std::string& name, const std::string& kind, std::string& target, const std::string& help,
            Need need = Need::optional);
  /// A flag that may be given many times, with one value each.
  void list(const std::string& name, const std::string& kind, std::vector<std::string>& target,
            const std::string& help);
  /// A whole number from `least` to `most`.
  template <class Count>
  void count(const std::string& name, Count& target, std::uint64_t least, std::uint64_t most, const std::string& help,
             Need need = Need::optional) {
    const auto take = [=, &target](const std::string& value) { target = parse_count(name, value, least, most); };
    custom(name, "N", take, help, need);
  }
  /// A finite number from `least` to `most`; "0.1%" reads as 0.001.
  void number(const std::string& name, const std::string& kind, double& target, double least, double most,
              const std::string& help);
  /// Hands the value to `take`, which throws InputError if it is wrong.
  void custom(const std::string& name, const std::string& kind, const std::function<void(const std::string&)>& take,
              const std::string& help, Need need = Need::optional);

 private:
  static std::uint64_t parse_count(const std::string& name, const std::string& value, std::uint64_t least,
                                   std::uint64_t most);

  CLI::App& app_;
  std::string section_ = "Options";
};

/// The arguments that were given, by name: {"choices": {"a.csv"}, "--matrix": {"true"}}.
using Settings = std::map<std::string, std::vector<std::string>>;

class Command {
 public:
  struct About {
    std::string name;
    std::string summary;
    std::string example;  ///< ends the help
  };

  virtual ~Command() = default;
  virtual About about() const = 0;
  virtual void declare(Flags& flags) = 0;
  virtual ExitCode run() = 0;

  Settings settings;  ///< filled by parse_arguments
};

using Commands = std::vector<std::unique_ptr<Command>>;

/// Parses arguments (without the program's name) into the command that they name. Returns null if they ask for the
/// help or the version, after printing it. Throws InputError on wrong usage.
Command* parse_arguments(const Commands& commands, const std::vector<std::string>& arguments);

/// Gives settings to those flags that `declare` names, and ignores the rest. Each FILE goes through `locate`.
void apply_settings(const Settings& settings, const std::function<void(Flags&)>& declare,
                    const std::function<std::string(const std::string&)>& locate);

}  // namespace fairset::cli
