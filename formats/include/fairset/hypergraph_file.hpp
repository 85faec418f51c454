// Graph and hypergraph files: hMETIS, PACE, DIMACS, METIS, MatrixMarket, edge lists and HIF, packed or not.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "fairset/hypergraph.hpp"
#include "fairset/source.hpp"

#pragma GCC visibility push(default)
namespace fairset {

/// What a file calls a vertex or a hyperedge.
struct Name {
  std::string text;
  bool is_number = false;  ///< an integer, as opposed to a string that may look like one
};

struct NamedHypergraph {
  Hypergraph graph;
  std::vector<Name> vertex_names = {};  ///< one for each vertex, or none to number them from 1
  std::vector<Name> edge_names = {};    ///< likewise

  Name vertex_name(VertexId vertex) const;
  Name edge_name(EdgeId edge) const;
  /// "hyperedge 7 (a, b, c) holds at most 2"
  std::string describe(EdgeId edge) const;
};

struct HypergraphReadOptions {
  /// One of hypergraph_formats(). If empty, it is found from the content, then the extension.
  std::string format = {};
  /// strong (1), weak (|e| − 1), a number, a share of |e| such as 50% (rounded up), or file. If empty: file where the
  /// file has capacities, weak for a hitting-set file, else strong.
  std::string capacity = {};
  bool unweighted = false;    ///< give every vertex the weight 1
  bool transpose = false;     ///< the rows of an incidence matrix are the vertices, not the hyperedges
  std::string encoding = {};  ///< a name that iconv knows; if empty, it is found from the file
  /// Read a graph as a dominating-set problem, as a `p ds` file always is: each vertex gives a hyperedge of itself and
  /// its neighbours, and the usual capacity is weak. The vertices that a solution leaves out then dominate the graph.
  bool dominating = false;
};

/// In a graph format, repeated edges become one, and a loop becomes a hyperedge of one vertex and capacity 0.
struct HypergraphFile : NamedHypergraph {
  std::string format;    ///< that it was read in
  std::string capacity;  ///< the rule that was applied
  std::vector<std::string> warnings;
  bool dominating = false;  ///< the hyperedges are the neighbourhoods of a graph
  Source source = {};
};

/// What a file would list, for a program that holds it in memory. Vertices count from 0.
struct HypergraphLists {
  std::size_t vertex_count = 0;
  std::vector<double> weights = {};    ///< one for each vertex, or none
  std::vector<VertexId> members = {};  ///< of every hyperedge in turn
  std::vector<std::size_t> ends = {};  ///< of each hyperedge in `members`
  std::vector<int> capacities = {};    ///< one for each hyperedge, or none
  std::vector<int> floors = {};        ///< likewise
  bool is_graph = false;  ///< `members` holds pairs, to be treated as in a graph format; `ends` is not used
};

/// Applies the options to lists as read_hypergraph does to a file. `name` stands in for the file name in messages.
HypergraphFile make_hypergraph(HypergraphLists lists, const std::string& name,
                               const HypergraphReadOptions& options = {});

/// The names of the formats that are read or, with `written`, of those that are written.
std::vector<std::string> hypergraph_formats(bool written = false);

/// Reads a file, or standard input for "-". Throws InputError, naming the file and line of a fault.
[[gnu::abi_tag("v1_1")]] HypergraphFile read_hypergraph(const std::string& path,
                                                        const HypergraphReadOptions& options = {});

/// Writes a file, or standard output for "-", in any format that is read, or as lp or mps. If `format` is empty the
/// extension decides. Returns a warning for each thing that the format cannot hold.
std::vector<std::string> write_hypergraph(const std::string& path, const NamedHypergraph& instance,
                                          const std::string& format = {});

}  // namespace fairset
#pragma GCC visibility pop
