// DIMACS: "p edge vertices edges", then lines "e u v" for edges and "n v weight" (or "v v weight") for weights.
// Lines "d" and "x" tell how a graph was made, and after a "d" the lines "v" are coordinates; all are passed over.
// The binary form is a line with the length of the text, the text without its edges, and half an adjacency matrix.
#include <fmt/format.h>

#include <charconv>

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

/// Reads the header and the lines after it, and returns the number of edges that the header announces.
std::size_t read_descriptors(Scanner& scanner, Listing& listing) {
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
  bool is_geometric = false;
  bool has_v_weights = false;
  while (scanner.next_filled_line()) {
    const std::string_view kind = scanner.word();
    if (kind == "e") {
      listing.pairs.push_back({scanner.vertex(listing.vertex_count), scanner.vertex(listing.vertex_count)});
      if (scanner.has_word()) scanner.number("an edge weight");
    } else if (kind == "n" || (kind == "v" && !is_geometric)) {
      has_v_weights |= kind == "v";
      read_weight(scanner, listing, has_weight);
    } else if (kind == "d" || kind == "v" || kind == "x") {
      is_geometric |= kind == "d";
      if (is_geometric && has_v_weights) scanner.fail("the 'v' lines above were read as weights; move 'd' before them");
      continue;
    } else {
      scanner.fail("expected a line 'e u v' or 'n v weight', but this one starts with " + in_quotes(kind));
    }
    scanner.finish_line();
  }
  return announced;
}

/// Published files often have a wrong count, so a doubt is no error. Returns it, or "".
std::string doubt_edge_count(Listing& listing, std::size_t announced) {
  const std::size_t listed = listing.pairs.size();
  make_distinct(listing.pairs);
  const std::size_t distinct = listing.pairs.size();
  if (announced == listed || announced == distinct || announced == 2 * distinct) return "";
  return fmt::format("the header announces {} edges, but {} are listed", announced, listed);
}

/// Row i has a bit for each vertex up to i, the highest bit of a byte first, and fills whole bytes.
void read_triangle(const TextFile& bytes, std::string_view rows, Listing& listing) {
  const std::size_t groups = listing.vertex_count / 8;
  const std::size_t size = (groups + 1) * (4 * groups + listing.vertex_count % 8);
  if (rows.size() != size) {
    throw InputError(bytes.name, 0,
                     fmt::format("is a binary DIMACS file that is damaged or cut short: {} vertices need {} bytes, but "
                                 "it has {}; copy it again, in binary mode",
                                 listing.vertex_count, size, rows.size()));
  }
  for (std::size_t row = 0; row < listing.vertex_count; rows.remove_prefix(row++ / 8 + 1)) {
    for (std::size_t column = 0; column <= row; ++column) {
      if ((rows[column / 8] & 0x80 >> column % 8) != 0) listing.pairs.push_back({VertexId(column), VertexId(row)});
    }
    if (listing.pairs.size() <= limits::edges) continue;
    throw InputError(bytes.name, 0, fmt::format("has more than the limit of {} edges", limits::edges));
  }
}

}  // namespace

Listing read_dimacs(const TextFile& file) {
  Scanner scanner(file, "cC%#");
  Listing listing;
  const std::size_t announced = read_descriptors(scanner, listing);
  const bool has_too_few = listing.pairs.size() < announced;
  const std::string doubt = doubt_edge_count(listing, announced);
  if (doubt.empty()) return listing;
  // It takes a broken-off last line as well to prove a file cut short.
  if (has_too_few && !file.text().ends_with('\n') && !file.text().ends_with('\r')) {
    scanner.fail("the file is cut short: " + doubt + "; if it is whole, end its last line");
  }
  listing.warnings.push_back(doubt + (has_too_few ? "; check that the file is not cut short" : ""));
  return listing;
}

std::optional<Listing> read_binary_dimacs(const TextFile& bytes) {
  const std::string_view all = bytes.text();
  std::uint32_t length = 0;
  const auto [end, error] = std::from_chars(all.data(), all.data() + all.size(), length);
  const std::size_t digits = end - all.data();
  if (error != std::errc() || !(all.substr(digits).starts_with("\nc") || all.substr(digits).starts_with("\np "))) {
    return std::nullopt;
  }
  // It starts with the line end after the length, so that lines keep their numbers.
  const std::string_view preamble = all.substr(digits, std::size_t{length} + 1);
  const TextFile text = decode({bytes.name, std::string(preamble.substr(0, preamble.find('\0')))});
  Scanner scanner(text, "cC%#");
  Listing listing;
  const std::size_t announced = read_descriptors(scanner, listing);
  read_triangle(bytes, all.substr(digits + preamble.size()), listing);
  if (std::string doubt = doubt_edge_count(listing, announced); !doubt.empty())
    listing.warnings.push_back(std::move(doubt));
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
