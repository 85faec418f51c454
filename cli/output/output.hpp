// Where a command's answer and its messages go.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "fairset/presentation.hpp"
#include "fairset/settings.hpp"

namespace fairset::cli {

class Output {
 public:
  /// What a command can write.
  struct Forms {
    bool table = false;  ///< the answer is a table, and not plain text
    bool certificate = false;
    bool report = false;
  };

  /// Declares -o, --json and --quiet, and the flags of the forms.
  void declare(Settings& settings, Forms forms);
  /// Declares --quiet alone, for a command with no answer of the usual kind.
  void declare_quiet(Settings& settings);

  /// The value of -o; empty for standard output.
  const std::string& path() const { return path_; }
  const WriteOptions& options() const { return options_; }
  bool quiet() const { return quiet_; }

  /// Checks that no file would be damaged, then reads the settings' tables. `outputs` and `inputs` are the command's
  /// other files.
  void prepare(Settings& settings, std::vector<std::string> outputs = {}, std::vector<std::string> inputs = {}) const;
  /// Shows the warnings, and writes the answer and whatever else was asked for.
  void write(const Settings& settings, const Presentation& result) const;
  /// Writes, and shows the summary.
  Verdict deliver(const Settings& settings, const Presentation& result) const;

  /// Prints to standard error unless --quiet, ending the line if `text` does not.
  void say(std::string_view text) const;
  /// Prints each to standard error unless --quiet.
  void warn(const std::vector<std::string>& warnings) const;

 private:
  Forms forms_;
  std::string path_;
  std::string certificate_;
  std::string report_;
  WriteOptions options_;
  bool quiet_ = false;
};

}  // namespace fairset::cli
