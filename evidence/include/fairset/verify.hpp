// Re-checking a certificate against its inputs, without a solver. docs/certificates.md says what that shows.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "fairset/solve.hpp"

#pragma GCC visibility push(default)
namespace fairset {

struct Verification {
  /// One result that the certificate claims.
  struct Claim {
    Status status = Status::unknown;
    /// Whether the evidence proves all that is claimed. If not, the rest was proven by a search.
    bool confirmed = false;
    double objective = 0;
    double bound = std::numeric_limits<double>::infinity();
    double confirmed_bound = std::numeric_limits<double>::infinity();
    std::optional<std::string> query = {};
    std::string text = {};  ///< what was confirmed, in words
  };

  bool valid = false;
  std::string cause;  ///< if it is not valid
  std::vector<Claim> claims;
  std::vector<std::string> inputs;  ///< where they were found
  std::vector<std::string> warnings;
};

/// A certificate never loads a plugin itself: name the one that `run` used. Throws InputError if the file is no
/// certificate, or an input is missing.
Verification verify(const std::string& certificate, const std::vector<std::string>& plugins = {});

}  // namespace fairset
#pragma GCC visibility pop
