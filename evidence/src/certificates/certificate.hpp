// Writing a certificate. docs/certificates.md describes the format.
#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "fairset/settings.hpp"
#include "fairset/source.hpp"

namespace fairset::evidence {

inline constexpr const char* certificate_kind = "fairset-certificate";
inline constexpr int certificate_version = 1;

/// The keys of a --json result that can be checked, and the evidence for its bound.
nlohmann::json make_claim(nlohmann::json result, nlohmann::json evidence);

class Certificate {
 public:
  /// Records the problem that the settings are bound to, with the hashes of its tables. `claims` is one claim, or
  /// {"queries": [claim, …]}. Throws InputError if a table cannot be read again as it was.
  Certificate(const std::string& command, Settings& problem, nlohmann::json claims);

  void add_option(const std::string& name, const std::string& value) { content_["options"][name] = {value}; }
  /// An input that is not a table.
  void add_input(const std::string& name, const Source& source);
  /// `also` adds the flags that are not yet recorded.
  void write(const std::string& path, const Settings::Given& also) &&;

 private:
  nlohmann::json content_;
};

}  // namespace fairset::evidence
