// Graph and hypergraph files: hMETIS, PACE, DIMACS, METIS, MatrixMarket, edge lists and HIF, each also as .gz.
#pragma once

#include <string>
#include <vector>

#include "fairset/hypergraph.hpp"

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
  /// hmetis, pace, dimacs, metis, mtx, edgelist or hif. If empty, it is found from the content, then the extension.
  std::string format = {};
  /// strong (1), weak (|e| − 1), a number, a share of |e| such as 50% (rounded up), or file. If empty: file where the
  /// file has capacities, weak for a hitting-set file, else strong.
  std::string capacity = {};
  bool unweighted = false;    ///< give every vertex the weight 1
  bool transpose = false;     ///< the rows of an incidence matrix are the vertices, not the hyperedges
  std::string encoding = {};  ///< a name that iconv knows; if empty, it is found from the file
};

/// In a graph format, repeated edges become one, and a loop becomes a hyperedge of one vertex and capacity 0.
struct HypergraphFile : NamedHypergraph {
  std::string format;    ///< that it was read in
  std::string capacity;  ///< the rule that was applied
  std::vector<std::string> warnings;
};

/// Reads a file, or standard input for "-". Throws InputError, naming the file and line of a fault.
HypergraphFile read_hypergraph(const std::string& path, const HypergraphReadOptions& options = {});

/// Writes a file, or standard output for "-", in any format that is read, or as lp or mps. If `format` is empty the
/// extension decides. Returns a warning for each thing that the format cannot hold.
std::vector<std::string> write_hypergraph(const std::string& path, const NamedHypergraph& instance,
                                          const std::string& format = {});

}  // namespace fairset
#pragma GCC visibility pop
