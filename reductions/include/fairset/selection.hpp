// `fairset solve`: the independent set, clique, cover or dominating set of a graph or hypergraph file.
#pragma once

#include <string>
#include <vector>

#include "fairset/hypergraph_file.hpp"
#include "fairset/solve.hpp"

#pragma GCC visibility push(default)
namespace fairset {

/// Give it to read_hypergraph, and then with the file to `select`.
struct SolveRequest : HypergraphReadOptions {
  bool complement = false;  ///< solve the complement graph, whose independent sets are the cliques
  bool cover = false;       ///< list the vertices left out: a vertex cover, hitting set or dominating set
  bool count = false;       ///< write the number of vertices first, as PACE asks
};

/// The objective and the bound are those of the independent set, also for a cover.
struct Selection : Result {
  std::vector<VertexId> listed;    ///< the solution, or the cover; ascending
  std::vector<std::string> rules;  ///< the conflict in words
  double cover_weight = 0;         ///< for a cover: its weight
  double cover_bound = 0;          ///< and the least that any can weigh
};

/// The hypergraph that the request is about: the file's, or its complement. `select` needs no call of this.
HypergraphFile as_requested(HypergraphFile file, const SolveRequest& request);

/// "Read 5 vertices and 3 hyperedges (format: hmetis, capacity: strong)."
std::string describe(const HypergraphFile& file);

/// Threads race each other, whatever Options::repeatable says; one thread always gives the same answer.
Selection select(const HypergraphFile& file, const SolveRequest& request, const Options& options = {});

}  // namespace fairset
#pragma GCC visibility pop
