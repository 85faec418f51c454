// Where a command's answer and its messages go.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "cli/flags/arguments.hpp"
#include "formats/src/text/output_file.hpp"

namespace fairset::cli {

using fairset::check_outputs;

class OutputFlags {
 public:
  enum class Csv { no, yes };

  /// Declares -o, --json and --quiet, and --raw for a command that writes CSV.
  void declare(Flags& flags, Csv csv = Csv::yes);
  /// Declares --quiet alone, for a command with no answer of the usual kind.
  void declare_quiet(Flags& flags);

  /// The value of -o; empty for standard output.
  const std::string& path() const { return path_; }
  bool json() const { return json_; }
  bool quiet() const { return quiet_; }
  bool raw() const { return raw_; }

  /// Writes the whole answer; call it once.
  void write(const std::string& text) const;
  void write(const char* text) const { write(std::string(text)); }
  void write(const nlohmann::ordered_json& answer) const;
  /// Prints to standard error unless --quiet, ending the line if `text` does not.
  void say(std::string_view text) const;
  /// Prints each to standard error unless --quiet.
  void warn(const std::vector<std::string>& warnings) const;

 private:
  std::string path_;
  bool json_ = false;
  bool quiet_ = false;
  bool raw_ = false;
};

}  // namespace fairset::cli
