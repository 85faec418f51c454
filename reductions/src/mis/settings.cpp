// The flags of `solve`, `convert` and `generate`.
#include <fmt/format.h>

#include "core/src/methods/methods.hpp"
#include "core/src/support/limits.hpp"
#include "fairset/flags.hpp"
#include "fairset/generate.hpp"
#include "fairset/selection.hpp"
#include "reductions/src/registry/search_flags.hpp"

namespace fairset {

void declare(Settings& settings, SolveRequest& request) {
  settings.topic("Hypergraph");
  settings.text("--format", "NAME", request.format, "The file's format (default: from the content, then the extension)")
      .choices = hypergraph_formats();
  settings.text("--capacity", "RULE", request.capacity,
                "strong (1), weak (all but one), a number, a share such as 50%, or file "
                "(default: file if it has them, weak for hitting sets, else strong)");
  settings.text("--encoding", "NAME", request.encoding, "Such as windows-1252 (default: found from the file)");
  settings.toggle("--unweighted", request.unweighted, "Ignore the file's vertex weights");
  settings.toggle("--transpose", request.transpose, "The rows of a rectangular matrix are vertices, not hyperedges");
  settings.toggle("--complement", request.complement,
                  "Take the complement graph, whose independent sets are the cliques");
  settings.toggle("--dominating", request.dominating,
                  "Take the closed neighbourhoods, so that --cover is a smallest dominating set");
}

void declare(Settings& settings, SolveRequest& request, Options& options) {
  declare(settings, request);
  declare_search(settings, options, engine_algorithms());
  settings.topic("Output");
  settings.toggle("--cover", request.cover,
                  "Print the vertices left out: a vertex cover, hitting set or dominating set");
  settings.toggle("--count", request.count, "Print the number of vertices first, as PACE asks");
}

void declare(Settings& settings, RandomShape& shape) {
  constexpr std::uint64_t heaviest = 1'000'000'000;
  const auto declare_one = [&](const std::string& name, std::uint32_t& target, std::uint64_t least, std::uint64_t most,
                               const char* help) {
    settings.count(name, target, least, most, fmt::format("{} (default {})", help, target));
  };
  declare_one("--vertices", shape.vertices, 0, limits::vertices, "The number of vertices");
  declare_one("--edges", shape.edges, 0, limits::edges, "The number of hyperedges");
  declare_one("--min-size", shape.min_size, 1, limits::vertices, "The fewest vertices in a hyperedge");
  declare_one("--max-size", shape.max_size, 1, limits::vertices, "The most vertices in a hyperedge");
  declare_one("--max-weight", shape.max_weight, 1, heaviest, "Vertex weights are from 1 to this");
}

}  // namespace fairset
