// The one way from a problem to a Matching, and what stands behind that for its tables, reports and certificates.
#pragma once

#include <string>
#include <vector>

#include "fairset/reduction.hpp"
#include "reductions/src/matching/solver/algorithms.hpp"

namespace fairset::matching {

class Encoded : public Encoding {
 public:
  /// The seed draws the lottery, and so orders the hypergraph.
  Encoded(Problem read, std::uint64_t seed) : problem(std::move(read)), model(problem, seed), seed(seed) {}
  Encoded(const Encoded&) = delete;
  Encoded& operator=(const Encoded&) = delete;

  const Hypergraph& hypergraph() const override { return model.graph(); }
  std::string describe(EdgeId edge) const override { return model.describe_conflict({&edge, 1}).front(); }
  nlohmann::json decode(std::span<const VertexId> solution) const override;
  Result solve(const Options& options) const override { return matching::solve(model, options); }

  const Problem problem;
  const Model model;
  const std::uint64_t seed;
};

struct Solved : Encoded {
  using Encoded::Encoded;

  Answer answer;
};

/// The goals' values for a solution of the model, and the figures that go with them.
void measure_matching(const Model& model, std::span<const VertexId> solution, std::size_t proven_goals,
                      Matching& matching);

/// All of `match` that follows the reading. `why` and `hypergraph` are as in MatchRequest.
Matching match_problem(Problem problem, const Options& options, const std::string& why = "",
                       const std::string& hypergraph = "");

}  // namespace fairset::matching
