// What `fairset verify` recomputes from the inputs. Nothing in this folder calls a solver: it counts loads, adds
// weights, and evaluates the bound that a set of prices proves, which holds whoever chose those prices.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "evidence/src/certificates/recount.hpp"
#include "fairset/settings.hpp"
#include "fairset/verify.hpp"

namespace fairset::evidence {

struct Checker {
  Field certificate;
  /// Gives the certificate's options to the settings, and reads their tables.
  std::function<void(Settings&)> load;
  /// Where the input is that an option names.
  std::function<std::string(const std::string& option)> locate;
  /// Throws Violation unless what was read has the hash that the certificate gives. `load` does this for tables.
  std::function<void(const Source&)> confirm;
  std::vector<std::string>& warnings;
};

std::vector<Recount> recheck_rank(const Checker& checker);
Recount recheck_match(const Checker& checker);
/// Gives its own verdict, since a timetable is not told by its worth.
Verification::Claim recheck_schedule(const Checker& checker);
Recount recheck_solve(const Checker& checker);
Recount recheck_run(const Checker& checker, const std::vector<std::string>& plugins);

}  // namespace fairset::evidence
