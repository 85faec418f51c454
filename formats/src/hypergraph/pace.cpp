// PACE: "p hs vertices sets" and a line for each set to hit, or "p td vertices edges" and a line "u v" for each edge.
#include "core/src/support/limits.hpp"
#include "formats/src/hypergraph/formats.hpp"

namespace fairset {
namespace {

void write_hitting_set(Export& out) {
  const Hypergraph& graph = out.graph();
  std::vector<EdgeId> sets;
  bool is_weak = true;
  for (EdgeId edge : graph.edges()) {
    if (graph.members(edge).empty()) continue;
    sets.push_back(edge);
    is_weak &= graph.capacity(edge) == std::ssize(graph.members(edge)) - 1;
  }
  out.print("p hs {} {}\n", graph.vertex_count(), sets.size());
  for (EdgeId edge : sets) {
    out.print_members(edge);
    out.print("\n");
  }
  if (!is_weak) out.lose("capacities; they read back as weak unless --capacity says otherwise");
}

}  // namespace

Listing read_pace(const TextFile& file) {
  Scanner scanner(file, "cC%#");
  Listing listing;
  listing.format = "pace";
  scanner.next_filled_line();
  const bool has_header = scanner.word() == "p";
  const std::string_view problem = scanner.word();
  listing.is_hitting_set = problem == "hs";
  if (!has_header || !(listing.is_hitting_set || problem == "td" || problem == "tw" || problem == "ds")) {
    scanner.fail("expected the PACE header 'p hs vertices sets' or 'p td vertices edges'");
  }
  const char* plural = listing.is_hitting_set ? "sets" : "edges";
  listing.vertex_count = scanner.count("the number of vertices", limits::vertices);
  const std::size_t edge_count = scanner.count("the number of edges or sets", limits::edges);
  scanner.finish_line();

  for (std::size_t edge = 0; edge < edge_count; ++edge) {
    scanner.next_announced_line(edge, edge_count, plural);
    if (listing.is_hitting_set) {
      while (scanner.has_word()) listing.members.push_back(scanner.vertex(listing.vertex_count));
      listing.end_hyperedge();
    } else {
      listing.pairs.push_back({scanner.vertex(listing.vertex_count), scanner.vertex(listing.vertex_count)});
      scanner.finish_line();
    }
  }
  scanner.finish_file(edge_count, plural);
  make_distinct(listing.pairs);
  return listing;
}

void write_pace(Export& out, bool as_graph) {
  if (as_graph) {
    const std::vector<VertexPair> pairs = out.as_pairs();
    out.print("p td {} {}\n", out.graph().vertex_count(), pairs.size());
    for (const auto [first, second] : pairs) out.print("{} {}\n", first + 1, second + 1);
  } else {
    write_hitting_set(out);
  }
  out.lose_weights();
  out.lose_floors();
  out.lose_names();
}

}  // namespace fairset
