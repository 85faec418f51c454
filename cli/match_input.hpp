// The flags that name a matching problem, for every command that reads one.
#pragma once

#include <string>
#include <vector>

#include "cli/table_flags.hpp"
#include "fairset/matching.hpp"

namespace fairset::cli {

class MatchInput {
 public:
  void declare(Flags& flags);
  /// Of the choices, items, platforms and quotas; empty where not given.
  std::vector<std::string> paths() const { return {choices_, items_, platforms_, quotas_}; }
  MatchRequest read(const OutputFlags& output) const;

 private:
  std::string choices_;
  std::string items_;
  std::string platforms_;
  std::string quotas_;
  std::string weight_;
  bool matrix_ = false;
  bool skip_missing_ = false;
  TableFlags tables_;
};

}  // namespace fairset::cli
