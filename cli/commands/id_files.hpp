#pragma once

#include <filesystem>
#include <sstream>
#include <string>
#include <vector>

#include "fairset/ranking.hpp"

namespace fairset::cli {

/// The files that --include and --exclude may read, so that no output replaces one.
inline std::vector<std::string> id_files(const RankRules& rules) {
  std::vector<std::string> paths;
  const auto add = [&](const std::string& entry) {
    std::error_code ignored;
    if (entry == "@-" || (entry.starts_with('@') && std::filesystem::exists(entry.substr(1), ignored))) {
      paths.push_back(entry.substr(1));
      return true;
    }
    return false;
  };
  for (const auto* entries : {&rules.include, &rules.exclude}) {
    for (const std::string& entry : *entries) {
      std::istringstream parts(add(entry) ? "" : entry);
      for (std::string part; std::getline(parts, part, ',');) add(part);
    }
  }
  return paths;
}

}  // namespace fairset::cli
