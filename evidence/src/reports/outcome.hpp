// How an outcome is told, whatever the problem.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "fairset/presentation.hpp"
#include "fairset/solve.hpp"

namespace fairset::evidence {

/// The keys that every --json result has. `solution` is an empty list for the caller to fill.
nlohmann::ordered_json outcome_json(const Outcome& outcome, const std::vector<std::string>& conflict);

/// An objective or a bound. A large one keeps all its digits: beside an offset or a penalty, the last are what counts.
std::string value_text(double value);

/// Rounded up, so that the text never claims more than is proven. The gap is finite and above 0.
std::string gap_as_percent(double gap);

/// Says in plain words how good the answer is, or why there is none. Ends with a line break.
std::string describe_outcome(const Outcome& outcome, const std::vector<std::string>& conflict);

Verdict verdict_of(const Outcome& outcome);

}  // namespace fairset::evidence
