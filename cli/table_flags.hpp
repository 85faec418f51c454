// The flags that settle what a table's file leaves ambiguous.
#pragma once

#include <string>

#include "cli/flags/arguments.hpp"
#include "cli/output/output.hpp"
#include "fairset/table.hpp"

namespace fairset::cli {

class TableFlags {
 public:
  /// Declares --delimiter, --decimal, --encoding, --sheet and --no-header, under a heading of their own.
  void declare(Flags& flags);
  TableOptions options() const;
  /// Reads a table and shows its notes.
  Table read(const std::string& path, const OutputFlags& output) const;
  /// As read, for a table whose columns are known only by their names: --no-header is not meant for it.
  Table read_with_header(const std::string& path, const OutputFlags& output) const;

 private:
  TableOptions options_;
  bool no_header_ = false;
};

}  // namespace fairset::cli
