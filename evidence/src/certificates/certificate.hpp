// --certificate FILE. docs/certificates.md describes the format.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "cli/flags/arguments.hpp"

namespace fairset::cli {

inline constexpr const char* certificate_kind = "fairset-certificate";
inline constexpr int certificate_version = 1;

/// The keys of a --json result that can be checked, and the evidence for its bound.
nlohmann::json make_claim(nlohmann::json result, nlohmann::json evidence);

class CertificateFlag {
 public:
  void declare(Flags& flags);
  /// Empty if no certificate is wanted.
  const std::string& path() const { return path_; }
  bool wanted() const { return !path_.empty(); }

  /// Call this before the inputs are read. Empty paths are ignored.
  void hash_inputs(const std::vector<std::string>& paths);
  /// `claims` is one claim, or {"queries": [claim, …]}.
  void write(const Command& command, nlohmann::json claims) const;

 private:
  struct Input {
    std::string path;
    std::string digest;
  };

  std::string path_;
  std::vector<Input> inputs_;
};

}  // namespace fairset::cli
