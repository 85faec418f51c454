#include "fairset/run.hpp"

#include "core/src/methods/methods.hpp"
#include "core/src/support/stop.hpp"
#include "fairset/flags.hpp"
#include "fairset/hypergraph_file.hpp"
#include "reductions/src/registry/search_flags.hpp"

namespace fairset {

void declare(Settings& settings, RunRequest& request, Options& options) {
  settings.text("reduction", "NAME", request.reduction, "One of those that 'fairset reductions' lists").is_required =
      true;
  declare_search(settings, options, engine_algorithms(), "The method (default auto); a reduction may have more");
  settings.topic("Output");
  settings
      .text("--hypergraph", "FILE", request.hypergraph, "Also write the problem's hypergraph, in a format of 'convert'")
      .values = nullptr;
}

DecodedResult run(const Registry& registry, const RunRequest& request, const Options& options) {
  const Stop stop(options);
  const std::string& path = request.source.path;
  const std::string name = path.empty() ? "problem" : path == "-" ? "standard input" : path;
  const auto encoding = encode(registry.find(request.reduction), request.problem, name);
  const Options rest = stop.for_the_rest(options);
  std::vector<std::string> warnings;
  if (!request.hypergraph.empty()) warnings = write_hypergraph(request.hypergraph, {encoding->hypergraph()});
  DecodedResult result = run(*encoding, rest);
  result.warnings.insert(result.warnings.begin(), warnings.begin(), warnings.end());
  return result;
}

}  // namespace fairset
