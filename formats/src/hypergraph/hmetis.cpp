// hMETIS: "hyperedges vertices [fmt]", then a line of vertices for each hyperedge. With fmt 1 or 11 each line starts
// with the hyperedge's weight, which is our capacity. With fmt 10 or 11 a line for each vertex's weight follows.
#include <fmt/format.h>

#include "core/src/support/limits.hpp"
#include "formats/src/hypergraph/formats.hpp"

namespace fairset {
namespace {

bool has_data(const Scanner& scanner) { return scanner.has_word() && scanner.rest().front() != '%'; }

void read_capacity(const TextFile& file, Scanner& scanner, Listing& listing) {
  const double weight = scanner.number("a hyperedge weight");
  const auto capacity = to_capacity(weight);
  listing.capacities.push_back(capacity.value_or(0));
  if (capacity || listing.capacity_fault) return;
  listing.capacity_fault.emplace(
      file.name, scanner.line_number(),
      fmt::format("the hyperedge weight {} is no capacity; give a whole number from 0, or use --capacity", weight));
}

}  // namespace

Listing read_hmetis(const TextFile& file) {
  Scanner scanner(file, "%#");
  Listing listing;
  listing.format = "hmetis";
  if (!scanner.next_filled_line()) scanner.fail("the hMETIS header 'hyperedges vertices [fmt]' is missing");
  const std::size_t edge_count = scanner.count("the number of hyperedges", limits::edges);
  listing.vertex_count = scanner.count("the number of vertices", limits::vertices);
  const std::size_t code = has_data(scanner) ? scanner.count("the hMETIS fmt code", SIZE_MAX) : 0;
  if (code > 11 || code % 10 > 1) scanner.fail(fmt::format("the hMETIS fmt code is 0, 1, 10 or 11, not {}", code));
  if (has_data(scanner)) scanner.finish_line();

  for (std::size_t edge = 0; edge < edge_count; ++edge) {
    scanner.next_announced_line(edge, edge_count, "hyperedges");
    if (code % 10 == 1) read_capacity(file, scanner, listing);
    while (has_data(scanner)) listing.members.push_back(scanner.vertex(listing.vertex_count));
    listing.end_hyperedge();
  }
  if (code < 10) {
    scanner.finish_file(edge_count, "hyperedges");
    return listing;
  }
  for (std::size_t vertex = 0; vertex < listing.vertex_count; ++vertex) {
    scanner.next_announced_line(vertex, listing.vertex_count, "vertex weights");
    listing.weights.push_back(scanner.number("a vertex weight"));
    if (has_data(scanner)) scanner.finish_line();
  }
  scanner.finish_file(listing.vertex_count, "vertex weights");
  return listing;
}

void write_hmetis(Export& out) {
  const Hypergraph& graph = out.graph();
  // An empty hyperedge needs a capacity too, or its line would be blank.
  bool has_capacities = false;
  for (EdgeId edge : graph.edges()) has_capacities |= graph.capacity(edge) != 1 || graph.members(edge).empty();
  const bool is_weighted = out.is_weighted();
  const int code = (is_weighted ? 10 : 0) + (has_capacities ? 1 : 0);
  out.print("{} {}{}\n", graph.edge_count(), graph.vertex_count(), code > 0 ? fmt::format(" {}", code) : "");
  for (EdgeId edge : graph.edges()) {
    if (has_capacities) out.print("{}{}", out.finite_capacity(edge), graph.members(edge).empty() ? "" : " ");
    out.print_members(edge);
    out.print("\n");
  }
  for (VertexId vertex : IdRange<VertexId>(is_weighted ? graph.vertex_count() : 0)) {
    out.print("{}\n", graph.weight(vertex));
  }
  if (mirrored_share(TextFile("", out.text, nullptr)) > suspect_share)
    out.text.insert(0, fmt::format("{}\n", hmetis_mark));
  out.prefer_whole_weights();
  out.lose_floors();
  out.lose_names();
}

}  // namespace fairset
