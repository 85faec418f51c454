#pragma once

#include <string>

#include "cli/flags/arguments.hpp"
#include "fairset/hypergraph_file.hpp"

namespace fairset::cli {

/// The flags that say which hypergraph is meant.
struct HypergraphInput {
  std::string path;
  HypergraphReadOptions options;
  bool complement = false;

  void declare(Flags& flags, const std::string& positional, Need need = Need::required);
  /// The file as it stands, for a caller that deals with `complement` itself.
  HypergraphFile read() const { return read_hypergraph(path, options); }
  /// The file, or its complement.
  HypergraphFile load() const;
};

/// "Read 5 vertices and 3 hyperedges (format: hmetis, capacity: strong)."
std::string describe_file(const HypergraphFile& file);

}  // namespace fairset::cli
