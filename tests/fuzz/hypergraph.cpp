// Every graph and hypergraph format, the choice between them, capacity rules, and JSON.
#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "formats/src/hypergraph/formats.hpp"
#include "formats/src/text/json_file.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace fairset::fuzz {
namespace {

/// A header may rightly declare millions of vertices, which would only slow the search. Counts of ten digits are past
/// the limits, and are tried.
bool may_be_large(std::string_view text) {
  while (!text.empty()) {
    text.remove_prefix(std::min(text.find_first_of("123456789"), text.size()));
    const std::size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
    if (digits >= 5 && digits <= 9) return true;
    text.remove_prefix(digits);
  }
  return false;
}

void check(const HypergraphFile& file) {
  const Hypergraph& graph = file.graph;
  require(file.vertex_names.empty() || file.vertex_names.size() == graph.vertex_count());
  require(file.edge_names.empty() || file.edge_names.size() == graph.edge_count());
  for (const VertexId vertex : graph.vertices()) require(std::isfinite(graph.weight(vertex)));
  for (const EdgeId edge : graph.edges()) {
    for (const VertexId vertex : graph.members(edge)) require(vertex < graph.vertex_count());
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  constexpr std::array<const char*, 8> formats = {"", "hmetis", "pace", "dimacs", "metis", "mtx", "edgelist", "hif"};
  constexpr std::array<const char*, 4> capacities = {"", "weak", "50%", "file"};
  constexpr std::array<const char*, 4> names = {"input", "input.hgr", "input.graph", "input.csv"};
  std::string_view input = as_text(data, size);
  const unsigned choice = take_choice(input);
  HypergraphReadOptions options{formats[choice & 7], capacities[choice >> 3 & 3]};
  options.transpose = (choice & 32) != 0;
  options.dominating = options.transpose && options.format != "mtx";
  unless_refused([&] {
    auto listing = read_binary_dimacs(as_file(input));
    if (listing && !may_be_large(input)) check(build_hypergraph(std::move(*listing), "input", options));
  });
  unless_refused([&] {
    TextFile file = decode(as_file(input));
    file.name = names[choice >> 6];
    if (options.format == "hif") unless_refused([&] { parse_json(file.text(), file.name); });
    if (!may_be_large(file.text())) check(build_hypergraph(read_listing(file, options), file.name, options));
  });
  return 0;
}

}  // namespace fairset::fuzz
