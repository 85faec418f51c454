#include "fairset/hypergraph_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>

#include "fairset/files.hpp"
#include "formats/src/hypergraph/formats.hpp"
#include "formats/src/packing/archive.hpp"
#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset {
namespace {

Listing read_bytes_as_listing(TextFile bytes, const std::string& path, const HypergraphReadOptions& options) {
  const auto may_be = [&](std::string_view format) { return options.format.empty() || options.format == format; };
  if (auto listing = may_be("dimacs") ? read_binary_dimacs(bytes) : std::nullopt) return std::move(*listing);
  if (may_be("edgelist") && is_zip(bytes.text())) {
    TableOptions table_options;
    table_options.sheet = InputPath(path).sheet;
    return read_edge_table(parse_table(std::move(bytes), table_options));
  }
  const TextFile file = decode(std::move(bytes), options.encoding);
  Listing listing = read_listing(file, options);
  listing.notes.insert(listing.notes.begin(), file.notes.begin(), file.notes.end());
  return listing;
}

}  // namespace

Name NamedHypergraph::vertex_name(VertexId vertex) const {
  return vertex_names.empty() ? Name{std::to_string(vertex + 1), true} : vertex_names.at(vertex);
}

Name NamedHypergraph::edge_name(EdgeId edge) const {
  return edge_names.empty() ? Name{std::to_string(edge + 1), true} : edge_names.at(edge);
}

std::string NamedHypergraph::describe(EdgeId edge) const {
  constexpr std::size_t shown = 6;
  const auto members = graph.members(edge);
  std::string text = fmt::format("hyperedge {} (", edge_name(edge).text);
  for (std::size_t index = 0; index < members.size() && index <= shown; ++index) {
    text += (index > 0 ? ", " : "") + (index < shown ? vertex_name(members[index]).text : "...");
  }
  text += ") holds ";
  const int floor = graph.floor(edge);
  const int capacity = graph.capacity(edge);
  if (floor == capacity) return text + fmt::format("exactly {}", floor);
  if (floor == 0) return text + fmt::format("at most {}", capacity);
  text += fmt::format("at least {}", floor);
  return capacity == unlimited ? text : text + fmt::format(" and at most {}", capacity);
}

HypergraphFile read_hypergraph(const std::string& path, const HypergraphReadOptions& options) {
  Source source;
  TextFile bytes = read_bytes(path, &source);
  const std::string name = bytes.name;
  // The source holds the bytes until they are hashed. Those of a large file are hashed beside the parsing, so that they
  // do not stay in memory beside the hypergraph.
  constexpr std::size_t most_held_bytes = 8 << 20;
  std::future<std::string> hashing;
  if (bytes.text().size() > most_held_bytes) {
    hashing = std::async(std::launch::async | std::launch::deferred, source.sha256);
  }
  Listing listing = read_bytes_as_listing(std::move(bytes), path, options);
  if (hashing.valid()) hashing.wait();
  HypergraphFile result = build_hypergraph(std::move(listing), name, options);
  result.source = std::move(source);
  return result;
}

HypergraphFile make_hypergraph(HypergraphLists lists, const std::string& name, const HypergraphReadOptions& options) {
  const auto require = [&](bool holds, const char* message) {
    if (!holds) throw InputError(name, 0, message);
  };
  const auto fits = [](const auto& list, std::size_t count) { return list.empty() || list.size() == count; };
  const std::size_t edge_count = lists.is_graph ? 0 : lists.ends.size();
  require(fits(lists.weights, lists.vertex_count), "give one weight for each vertex");
  require(fits(lists.capacities, edge_count), "give one capacity for each hyperedge");
  require(fits(lists.floors, edge_count), "give one floor for each hyperedge");
  require(std::ranges::all_of(lists.capacities, [](int capacity) { return capacity >= 0; }), "a capacity is negative");
  require(std::ranges::all_of(lists.members, [&](VertexId vertex) { return vertex < lists.vertex_count; }),
          "a member is not a vertex");
  Listing listing;
  listing.vertex_count = lists.vertex_count;
  listing.weights = std::move(lists.weights);
  if (lists.is_graph) {
    require(lists.members.size() % 2 == 0, "an edge has only one end");
    listing.pairs.reserve(lists.members.size() / 2);
    for (std::size_t at = 0; at < lists.members.size(); at += 2) {
      listing.pairs.push_back({lists.members[at], lists.members[at + 1]});
    }
    make_distinct(listing.pairs);
  } else {
    require(std::ranges::is_sorted(lists.ends) && (edge_count == 0 ? 0 : lists.ends.back()) == lists.members.size(),
            "the ends of the hyperedges must rise to the number of members");
    listing.members = std::move(lists.members);
    listing.ends = std::move(lists.ends);
    listing.capacities = std::move(lists.capacities);
    listing.floors = std::move(lists.floors);
  }
  return build_hypergraph(std::move(listing), name, options);
}

std::vector<std::string> write_hypergraph(const std::string& path, const NamedHypergraph& instance,
                                          const std::string& format) {
  const std::string extension = extension_of(path);
  const std::string chosen = !format.empty() ? format : extension == ".txt" ? "edgelist" : format_of_extension(path);
  const Format* found = find_format(chosen);
  if (found == nullptr) {
    const std::string cause = chosen.empty() ? fmt::format("the name {} tells no format", in_quotes(path))
                                             : fmt::format("there is no format {}", in_quotes(chosen));
    throw InputError(
        fmt::format("{}; end the name in .json, .hgr or .lp, or give convert --to {}", cause, list_formats(true)));
  }
  Export out(instance, chosen, extension);
  found->write(out);
  write_file(path, out.text);
  return std::move(out.warnings);
}

}  // namespace fairset
