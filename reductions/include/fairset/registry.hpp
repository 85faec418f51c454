// The reductions by name, and solving a JSON problem through any of them.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "fairset/reduction.hpp"

#pragma GCC visibility push(default)
namespace fairset {

class Registry {
 public:
  /// Holds the built-in reductions. No plugin is loaded unless it is named.
  Registry();

  /// Throws InputError if the name is taken.
  void add(std::unique_ptr<Reduction> reduction);
  /// Adds the reductions of a shared library (see plugin.hpp), which runs with this program's rights and stays in
  /// memory. Throws InputError, and adds none, if it is no plugin, is built for another version, or a name is taken.
  void load_plugin(const std::string& path);

  const std::vector<std::unique_ptr<Reduction>>& reductions() const { return reductions_; }
  /// Throws InputError if there is none of that name.
  const Reduction& find(const std::string& name) const;

 private:
  std::vector<std::unique_ptr<Reduction>> reductions_;
};

struct DecodedResult : Outcome {
  nlohmann::json solution = nlohmann::json::array();  ///< in the problem's own terms
  std::vector<std::string> conflict;                  ///< if infeasible: rules that cannot hold together
  std::vector<VertexId> vertices;                     ///< the solution in the hypergraph
  std::vector<double> prices;                         ///< see Result::prices
  nlohmann::json details = nlohmann::json::object();  ///< further keys of the result, such as a matching's goals
  nlohmann::json evidence = {};  ///< for a certificate, in place of `vertices` and `prices`, unless it is null
  std::vector<std::string> warnings = {};
  std::string note = {};  ///< lines for the summary, such as that the answer takes a penalty
};

/// Reduction::encode, with every fault of the problem as an InputError that starts with `source`.
std::unique_ptr<Encoding> encode(const Reduction& reduction, const nlohmann::json& problem,
                                 const std::string& source = "problem");

/// Solves, checks the answer against the hypergraph, and decodes it. Throws std::logic_error if the check fails.
[[gnu::abi_tag("v1_1")]] DecodedResult run(const Encoding& encoding, const Options& options = {});

}  // namespace fairset
#pragma GCC visibility pop
