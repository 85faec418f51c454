// PACE: "p hs vertices sets" and a line for each set to hit, or "p td vertices edges" and a line "u v" for each edge.
// "p ds" heads a graph too, and asks for a dominating set.
#include <algorithm>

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

/// The graph whose closed neighbourhoods the hyperedges are, in order and each with the weak capacity, if there is one.
std::optional<std::vector<VertexPair>> dominated_graph(const Hypergraph& graph) {
  if (graph.edge_count() != graph.vertex_count()) return std::nullopt;
  std::vector<VertexPair> pairs;
  for (EdgeId edge : graph.edges()) {
    const VertexId centre(edge);
    const auto members = graph.members(edge);
    if (graph.capacity(edge) != std::ssize(members) - 1 || std::ranges::count(members, centre) != 1)
      return std::nullopt;
    for (VertexId other : members) {
      if (other != centre) pairs.push_back({centre, other});
    }
  }
  const std::size_t arcs = pairs.size();
  make_distinct(pairs);
  if (arcs != 2 * pairs.size()) return std::nullopt;
  return pairs;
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
  listing.asks_to_dominate = problem == "ds";
  if (!has_header || !(listing.is_hitting_set || listing.asks_to_dominate || problem == "td" || problem == "tw")) {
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

void write_pace(Export& out) {
  const bool names_sets = out.extension == ".hgr" || out.extension == ".hs";
  const bool is_graph = out.is_graph();
  auto dominated = names_sets || is_graph ? std::nullopt : dominated_graph(out.graph());
  if (dominated || out.extension == ".gr" || (is_graph && !names_sets)) {
    const std::vector<VertexPair> pairs = dominated ? std::move(*dominated) : out.as_pairs();
    out.print("p {} {} {}\n", dominated ? "ds" : "td", out.graph().vertex_count(), pairs.size());
    for (const auto [first, second] : pairs) out.print("{} {}\n", first + 1, second + 1);
  } else {
    write_hitting_set(out);
  }
  out.lose_weights();
  out.lose_floors();
  out.lose_names();
}

}  // namespace fairset
