#include "core/src/weights/penalties.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "core/src/weights/magnitudes.hpp"
#include "core/src/weights/recount.hpp"

namespace fairset {

std::string penalty_note(std::span<const double> all_weights, std::span<const double> chosen_weights, Status status) {
  const auto penalty = least_penalty(all_weights);
  if (!penalty) return "";
  std::vector<double> taken;
  std::vector<double> others;
  for (const double weight : chosen_weights) (weight <= *penalty ? taken : others).push_back(weight);
  if (taken.empty()) return "";
  return fmt::format("{} {} {}, worth {:.12g}; the rest of it is worth {:.12g}.",
                     status == Status::optimal ? "Even the best answer has to take" : "This answer takes", taken.size(),
                     taken.size() == 1 ? "penalty" : "penalties", exact_sum(taken), exact_sum(others));
}

std::string penalty_note(const Hypergraph& graph, const Result& result) {
  if (std::ranges::none_of(result.solution, [&](VertexId vertex) { return graph.weight(vertex) < 0; })) return "";
  std::vector<double> all(graph.vertex_count());
  for (VertexId vertex : graph.vertices()) all[vertex] = graph.weight(vertex);
  std::vector<double> chosen(result.solution.size());
  std::ranges::transform(result.solution, chosen.begin(), [&](VertexId vertex) { return all[vertex]; });
  return penalty_note(all, chosen, result.status);
}

}  // namespace fairset
