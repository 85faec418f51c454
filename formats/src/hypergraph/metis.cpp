// METIS: "vertices edges [fmt [weights per vertex]]", then for each vertex a line of its neighbours. The three digits
// of fmt say whether a line starts with a vertex size, then vertex weights, and whether each neighbour has a weight.
#include <fmt/format.h>

#include <algorithm>

#include "core/src/support/limits.hpp"
#include "formats/src/hypergraph/formats.hpp"

namespace fairset {
namespace {

constexpr std::string_view comment_marks = "%#";

struct Header {
  std::size_t line = 0;
  std::size_t vertices = 0;
  std::size_t edges = 0;
  bool has_sizes = false;
  std::size_t weights_per_vertex = 0;
  bool has_edge_weights = false;
};

Header read_header(Scanner& scanner) {
  if (!scanner.next_filled_line()) scanner.fail("the METIS header 'vertices edges [fmt]' is missing");
  Header header;
  header.line = scanner.line_number();
  header.vertices = scanner.count("the number of vertices", limits::vertices);
  header.edges = scanner.count("the number of edges", limits::edges);
  const std::size_t code = scanner.has_word() ? scanner.count("the METIS fmt code", 111) : 0;
  if (code % 10 > 1 || code / 10 % 10 > 1) scanner.fail("the METIS fmt code must consist of the digits 0 and 1");
  const std::size_t weights = scanner.has_word() ? scanner.count("the number of weights per vertex", 1000) : 1;
  scanner.finish_line();
  header.has_sizes = code >= 100;
  header.weights_per_vertex = code / 10 % 10 == 1 ? std::max<std::size_t>(weights, 1) : 0;
  header.has_edge_weights = code % 10 == 1;
  return header;
}

// Reads up to the neighbours, and returns the vertex's first weight.
double read_line_start(Scanner& scanner, const Header& header) {
  if (header.has_sizes) scanner.number("a vertex size");
  const double weight = header.weights_per_vertex > 0 ? scanner.number("a vertex weight") : 1;
  for (std::size_t index = 1; index < header.weights_per_vertex; ++index) scanner.number("a vertex weight");
  return weight;
}

VertexId read_neighbour(Scanner& scanner, const Header& header) {
  const VertexId neighbour = scanner.vertex(header.vertices);
  if (header.has_edge_weights) scanner.number("an edge weight");
  return neighbour;
}

// Joins the arcs that lead up to those that lead down, and checks the header's count against them.
void join_arcs(const TextFile& file, const Header& header, std::vector<VertexPair> downward, Listing& listing) {
  auto& pairs = listing.pairs;
  const std::size_t listed = pairs.size() + downward.size();
  make_distinct(pairs);
  make_distinct(downward);
  const std::size_t arcs = pairs.size() + downward.size();
  if (pairs != downward) {
    pairs.insert(pairs.end(), downward.begin(), downward.end());
    make_distinct(pairs);
  }
  const std::size_t loops = std::ranges::count_if(pairs, &VertexPair::is_loop);
  const std::size_t both_ways = arcs - pairs.size();
  if (listed != 2 * header.edges && (header.edges < both_ways || header.edges > pairs.size())) {
    throw InputError(file.name, header.line,
                     fmt::format("the METIS header announces {} edges, but {} are listed; correct the header",
                                 header.edges, pairs.size()));
  }
  if (const std::size_t one_way = pairs.size() - both_ways - loops; one_way > 0) {
    listing.warnings.push_back(fmt::format("edges without their reverse arc: {}; they count all the same", one_way));
  }
}

// The neighbours on a line, as far as it can be read. A fault counts as a loop, which is never mirrored.
std::vector<VertexId> legible_neighbours(std::string_view line, VertexId vertex, const Header& header) {
  std::vector<VertexId> neighbours;
  try {
    Scanner scanner(line);
    read_line_start(scanner, header);
    while (scanner.has_word()) neighbours.push_back(read_neighbour(scanner, header));
  } catch (const InputError&) {
    neighbours.push_back(vertex);
  }
  return neighbours;
}

}  // namespace

Listing read_metis(const TextFile& file) {
  Scanner scanner(file, comment_marks);
  const Header header = read_header(scanner);
  Listing listing;
  listing.format = "metis";
  listing.vertex_count = header.vertices;
  if (header.weights_per_vertex > 1) listing.warnings.emplace_back("of each vertex's weights, the first is used");

  std::vector<VertexPair> downward;
  std::size_t highest_neighbour = 0;
  for (VertexId vertex : IdRange<VertexId>(header.vertices)) {
    // The empty line of an isolated last vertex need not be ended.
    const bool may_be_absent = vertex + 1 == header.vertices && highest_neighbour < header.vertices;
    if (!scanner.next_line() && !may_be_absent) scanner.next_announced_line(vertex, header.vertices, "vertices");
    const double weight = read_line_start(scanner, header);
    if (header.weights_per_vertex > 0) listing.weights.push_back(weight);
    while (scanner.has_word()) {
      const VertexId neighbour = read_neighbour(scanner, header);
      highest_neighbour = std::max<std::size_t>(highest_neighbour, neighbour + 1);
      (neighbour < vertex ? downward : listing.pairs).push_back({vertex, neighbour});
    }
  }
  scanner.finish_file(header.vertices, "vertices");
  join_arcs(file, header, std::move(downward), listing);
  return listing;
}

double mirrored_share(const TextFile& file) {
  constexpr std::size_t sampled_lines = 32;
  constexpr std::size_t arcs_per_line = 4;
  Scanner scanner(file, comment_marks);
  Header header;
  try {
    header = read_header(scanner);
  } catch (const InputError&) {
    return 0;
  }
  std::vector<std::string_view> lines;
  while (lines.size() < header.vertices && scanner.next_line()) lines.push_back(scanner.rest());

  double arcs = 0;
  double mirrored = 0;
  for (std::size_t vertex = 0; vertex < lines.size() && arcs < sampled_lines * arcs_per_line; ++vertex) {
    if (lines[vertex].empty()) continue;
    std::vector<VertexId> neighbours = legible_neighbours(lines[vertex], VertexId(vertex), header);
    neighbours.resize(std::min(neighbours.size(), arcs_per_line));
    for (VertexId neighbour : neighbours) {
      if (neighbour >= lines.size()) continue;
      ++arcs;
      if (neighbour == vertex) continue;
      if (std::ranges::count(legible_neighbours(lines[neighbour], neighbour, header), VertexId(vertex)) > 0) ++mirrored;
    }
    vertex += lines.size() / sampled_lines;
  }
  return arcs > 0 ? mirrored / arcs : 0;
}

void write_metis(Export& out) {
  const Hypergraph& graph = out.graph();
  const std::vector<VertexPair> pairs = out.as_pairs();
  std::vector<std::pair<EdgeId, VertexId>> arcs;
  for (const auto [first, second] : pairs) {
    arcs.emplace_back(EdgeId(first), second);
    if (first != second) arcs.emplace_back(EdgeId(second), first);
  }
  Listing lines;
  lines.group_incidences(arcs, graph.vertex_count());

  const bool is_weighted = out.is_weighted();
  out.print("{} {}{}\n", graph.vertex_count(), pairs.size(), is_weighted ? " 10" : "");
  std::size_t arc = 0;
  for (VertexId vertex : graph.vertices()) {
    const char* separator = is_weighted ? " " : "";
    if (is_weighted) out.print("{}", graph.weight(vertex));
    for (; arc < lines.ends[vertex]; ++arc) out.print("{}{}", std::exchange(separator, " "), lines.members[arc] + 1);
    out.print("\n");
  }
  if (arcs.size() < 2 * pairs.size()) {
    out.lose("loops in its standard form; they are written, but other programs may balk");
  }
  out.prefer_whole_weights();
  out.lose_floors();
  out.lose_names();
}

}  // namespace fairset
