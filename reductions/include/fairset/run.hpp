// `fairset run`: a JSON problem, solved through a reduction that is named.
#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "fairset/registry.hpp"
#include "fairset/source.hpp"

#pragma GCC visibility push(default)
namespace fairset {

struct RunRequest {
  std::string reduction;
  nlohmann::json problem = nlohmann::json::object();
  Source source = {};           ///< of the problem, if read_json read it
  std::string hypergraph = {};  ///< a file to write the problem's hypergraph to
};

/// Encodes the problem, and runs it within what is left of the time limit. Throws InputError.
DecodedResult run(const Registry& registry, const RunRequest& request, const Options& options = {});

}  // namespace fairset
#pragma GCC visibility pop
