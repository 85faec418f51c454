// The reduction that shows matching with classes to be hard (Sankar, Louis, Nasre and Nimbhorkar, 2021): an item for
// each vertex, one platform that every item wants, and on it a class for each edge. The matched items are then exactly
// the independent sets, at the same weight.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <vector>

#include "fairset/hypergraph_file.hpp"

#pragma GCC visibility push(default)
namespace fairset {

/// The problem for the `matching` reduction. Items are named as the vertices; capacities and floors become quotas.
nlohmann::json to_matching_problem(const NamedHypergraph& instance);

/// The independent set, ascending, that a solution of that problem stands for.
std::vector<VertexId> to_independent_set(const NamedHypergraph& instance, const nlohmann::json& matching);

}  // namespace fairset
#pragma GCC visibility pop
