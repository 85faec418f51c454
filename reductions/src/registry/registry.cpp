#include "fairset/registry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/src/model/check.hpp"
#include "core/src/support/tolerance.hpp"
#include "core/src/weights/penalties.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/registry/built_in.hpp"

namespace fairset {

Registry::Registry() {
  add(ranking_reduction());
  add(matching_reduction());
  add(simultaneous_reduction());
  add(mis_reduction());
}

namespace {

// How far a solver's own sum may be from the weight of its solution: less than a unit, where doubles add exactly.
double allowed_error(const Hypergraph& graph, std::span<const VertexId> solution, double weight) {
  double magnitude = 0;
  bool is_whole = true;
  for (VertexId vertex : solution) {
    magnitude += std::abs(graph.weight(vertex));
    is_whole = is_whole && graph.weight(vertex) == std::floor(graph.weight(vertex));
  }
  const double rounding = magnitude * static_cast<double>(solution.size() + 4) * std::numeric_limits<double>::epsilon();
  const double error = relative_tolerance * std::abs(weight) + rounding;
  return is_whole && magnitude < 0x1p53 ? std::min(error, 0.5) : error;
}

// What is wrong with a result that a reduction's own solver returned, or "".
std::string find_fault(const Encoding& encoding, const Result& result) {
  const Hypergraph& graph = encoding.hypergraph();
  if (std::ranges::any_of(result.conflict, [&](EdgeId edge) { return edge >= graph.edge_count(); })) {
    return "names a hyperedge that does not exist";
  }
  if (!result.has_answer()) return "";
  const auto& solution = result.solution;
  if (std::ranges::adjacent_find(solution) != solution.end()) return "holds a vertex twice";
  if (!solution.empty() && solution.back() >= graph.vertex_count()) return "holds a vertex that does not exist";
  if (const auto edge = broken_edge(graph, solution)) return "breaks a rule: " + encoding.describe(*edge);
  const double weight = total_weight(graph, solution);
  const double tolerance = allowed_error(graph, solution, weight);
  if (!(std::abs(weight - result.objective) <= tolerance)) {
    return fmt::format("is worth {}, not {}", weight, result.objective);
  }
  if (!(result.bound >= weight - tolerance)) return "is worth more than its bound";
  if (result.status == Status::optimal && result.bound > weight + tolerance) return "is called optimal below its bound";
  return "";
}

}  // namespace

void Registry::add(std::unique_ptr<Reduction> reduction) {
  if (!reduction || reduction->name().empty()) throw InputError("a reduction has no name; give it one");
  for (const auto& known : reductions_) {
    if (known->name() != reduction->name()) continue;
    throw InputError(fmt::format("there is already a reduction named {}; rename one, or load it only once",
                                 in_quotes(known->name())));
  }
  reductions_.push_back(std::move(reduction));
}

const Reduction& Registry::find(const std::string& name) const {
  std::vector<std::string> names;
  for (const auto& reduction : reductions_) {
    if (names.emplace_back(reduction->name()) == name) return *reduction;
  }
  throw InputError(fmt::format("no reduction named {} is built in or loaded with --plugin; {}", in_quotes(name),
                               did_you_mean(name, names)));
}

std::unique_ptr<Encoding> encode(const Reduction& reduction, const nlohmann::json& problem, const std::string& source) {
  try {
    auto encoding = reduction.encode(problem);
    if (!encoding) throw std::logic_error(fmt::format("the reduction {} returned no encoding", reduction.name()));
    return encoding;
  } catch (const InputError& error) {
    throw InputError(source, 0, error.what());
  } catch (const nlohmann::json::exception& error) {
    const std::string_view message = error.what();  // "[json.exception.out_of_range.403] key 'bids' not found"
    throw InputError(source, 0,
                     fmt::format("not a valid {} problem:{}", reduction.name(), message.substr(message.find(']') + 1)));
  }
}

DecodedResult run(const Encoding& encoding, const Options& options) {
  const auto* pipeline = dynamic_cast<const Pipeline*>(&encoding);
  return pipeline != nullptr ? pipeline->run(options) : run_on_hypergraph(encoding, options);
}

DecodedResult run_on_hypergraph(const Encoding& encoding, const Options& options) {
  Result result = encoding.solve(options);
  std::ranges::sort(result.solution);
  if (const std::string fault = find_fault(encoding, result); !fault.empty()) {
    throw std::logic_error("the reduction's own solver is at fault: its answer " + fault);
  }
  DecodedResult decoded;
  static_cast<Outcome&>(decoded) = result;
  if (result.has_answer()) decoded.solution = encoding.decode(result.solution);
  for (EdgeId edge : result.conflict) decoded.conflict.push_back(encoding.describe(edge));
  decoded.note = penalty_note(encoding.hypergraph(), result);
  if (!decoded.note.empty()) decoded.note += '\n';
  decoded.vertices = std::move(result.solution);
  decoded.prices = std::move(result.prices);
  return decoded;
}

}  // namespace fairset
