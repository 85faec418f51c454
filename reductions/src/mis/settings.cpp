#include "cli/hypergraph_input.hpp"

#include <fmt/core.h>

#include "fairset/complement.hpp"

namespace fairset::cli {

void HypergraphInput::declare(Flags& flags, const std::string& positional, Need need) {
  flags.text(positional, "FILE", path, "A graph or hypergraph, also as .gz; - is standard input", need);
  flags.section("Hypergraph");
  flags.text("--format", "NAME", options.format,
             "hmetis, pace, dimacs, metis, mtx, edgelist or hif (default: from the content, then the extension)");
  flags.text("--capacity", "RULE", options.capacity,
             "strong (1), weak (all but one), a number, a share such as 50%, or file "
             "(default: file if it has them, weak for hitting sets, else strong)");
  flags.text("--encoding", "NAME", options.encoding, "Such as windows-1252 (default: found from the file)");
  flags.toggle("--unweighted", options.unweighted, "Ignore the file's vertex weights");
  flags.toggle("--transpose", options.transpose, "The rows of a rectangular matrix are vertices, not hyperedges");
  flags.toggle("--complement", complement, "Take the complement graph, whose independent sets are the cliques");
}

HypergraphFile HypergraphInput::load() const {
  HypergraphFile file = read();
  if (complement) {
    file.graph = fairset::complement(file.graph);
    file.edge_names.clear();
  }
  return file;
}

std::string describe_file(const HypergraphFile& file) {
  const Hypergraph& graph = file.graph;
  return fmt::format("Read {} {} and {} hyperedge{} (format: {}, capacity: {}).", graph.vertex_count(),
                     graph.vertex_count() == 1 ? "vertex" : "vertices", graph.edge_count(),
                     graph.edge_count() == 1 ? "" : "s", file.format, file.capacity);
}

}  // namespace fairset::cli
