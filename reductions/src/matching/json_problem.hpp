// A matching problem in JSON. It becomes the tables and flags of a request, so that they mean the same.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "fairset/field.hpp"
#include "reductions/src/matching/problem.hpp"

namespace fairset::matching {

/// `ids` gets the items and the platforms, numbered as in the problem. Throws InputError.
Problem read_json_problem(const nlohmann::json& json, std::array<Ids, 2>& ids, std::vector<std::string>& warnings);

}  // namespace fairset::matching
