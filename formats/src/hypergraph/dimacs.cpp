// DIMACS: "p edge vertices edges", then lines "e u v" for edges and "n v weight" (or "v v weight") for weights.
#include <fmt/format.h>

#include "core/src/support/limits.hpp"
#include "formats/src/hypergraph/formats.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset {
namespace {

void read_weight(Scanner& scanner, Listing& listing, std::vector<bool>& has_weight) {
  const VertexId vertex = scanner.vertex(listing.vertex_count);
  const double weight = scanner.number("a vertex weight");
  if (vertex >= has_weight.size()) {
    has_weight.resize(vertex + 1);
    listing.weights.resize(vertex + 1, 1);
  }
  if (has_weight[vertex] && listing.weights[vertex] != weight) {
    scanner.fail(fmt::format("vertex {} already has the weight {}; keep one", vertex + 1, listing.weights[vertex]));
  }
  has_weight[vertex] = true;
  listing.weights[vertex] = weight;
}

// Published files often have a wrong count, so it takes a broken-off last line as well to prove one cut short.
void check_edge_count(const TextFile& file, const Scanner& scanner, Listing& listing, std::size_t announced) {
  const std::size_t listed = listing.pairs.size();
  make_distinct(listing.pairs);
  const std::size_t distinct = listing.pairs.size();
  if (announced == listed || announced == distinct || announced == 2 * distinct) return;
  const std::string fact = fmt::format("the header announces {} edges, but {} are listed", announced, listed);
  if (listed < announced && !file.text().ends_with('\n') && !file.text().ends_with('\r')) {
    scanner.fail("the file is cut short: " + fact + "; if it is whole, end its last line");
  }
  listing.warnings.push_back(fact + (listed < announced ? "; check that the file is not cut short" : ""));
}

}  // namespace

Listing read_dimacs(const TextFile& file) {
  Scanner scanner(file, "cC%#");
  Listing listing;
  listing.format = "dimacs";
  scanner.next_filled_line();
  const bool has_header = scanner.word() == "p";
  const std::string_view problem = scanner.word();
  if (!has_header || !(problem == "edge" || problem == "edges" || problem == "col" || problem == "clq")) {
    scanner.fail("expected the DIMACS header 'p edge vertices edges'");
  }
  listing.vertex_count = scanner.count("the number of vertices", limits::vertices);
  const std::size_t announced = scanner.count("the number of edges", 2 * limits::edges);
  scanner.finish_line();

  std::vector<bool> has_weight;
  while (scanner.next_filled_line()) {
    const std::string_view kind = scanner.word();
    if (kind == "e") {
      listing.pairs.push_back({scanner.vertex(listing.vertex_count), scanner.vertex(listing.vertex_count)});
      if (scanner.has_word()) scanner.number("an edge weight");
    } else if (kind == "n" || kind == "v") {
      read_weight(scanner, listing, has_weight);
    } else {
      scanner.fail("expected a line 'e u v' or 'n v weight', but this one starts with " + in_quotes(kind));
    }
    scanner.finish_line();
  }
  check_edge_count(file, scanner, listing, announced);
  return listing;
}

void write_dimacs(Export& out) {
  const std::vector<VertexPair> pairs = out.as_pairs();
  out.print("p edge {} {}\n", out.graph().vertex_count(), pairs.size());
  if (out.is_weighted()) {
    for (VertexId vertex : out.graph().vertices()) out.print("n {} {}\n", vertex + 1, out.graph().weight(vertex));
  }
  for (const auto [first, second] : pairs) out.print("e {} {}\n", first + 1, second + 1);
  out.prefer_whole_weights();
  out.lose_floors();
  out.lose_names();
}

}  // namespace fairset
