#pragma once

#include <span>
#include <string>

#include "fairset/solve.hpp"

namespace fairset {

/// A sentence for the summary if the answer takes weights that stand for "never" (see least_penalty); otherwise "".
std::string penalty_note(std::span<const double> all_weights, std::span<const double> chosen_weights, Status status);
std::string penalty_note(const Hypergraph& graph, const Result& result);

}  // namespace fairset
