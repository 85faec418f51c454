// The flags that say what is to be ranked or audited, and reading what they name.
#pragma once

#include <string>
#include <vector>

#include "cli/flags/arguments.hpp"
#include "cli/output/output.hpp"
#include "cli/table_flags.hpp"
#include "fairset/ranking.hpp"

namespace fairset::cli {

/// Reads a table other than the main one, which is the only one that --sheet is about.
Table read_side_table(const std::string& path, const TableFlags& tables, const OutputFlags& output, bool header);

struct RuleFlags {
  void declare(Flags& flags);
  RankRules read(const TableFlags& tables, const OutputFlags& output) const;

  RankRules rules;
  std::string bounds;
};

/// ranking::Reader(table, request, query) turns what `read` returns into the problems that the checker takes.
struct RankInput {
  struct Loaded {
    Table table;
    RankRequest request;
  };

  void declare(Flags& flags);
  /// The files that `read` reads.
  std::vector<std::string> paths() const;
  Loaded read(const OutputFlags& output) const;

  std::string path;
  std::string values;
  std::string query;
  RankRequest request;
  RuleFlags rules;
  TableFlags tables;
};

}  // namespace fairset::cli
