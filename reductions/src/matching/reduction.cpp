#include "reductions/src/matching/reduction.hpp"

#include <algorithm>
#include <map>

#include "reductions/src/matching/figures.hpp"
#include "reductions/src/matching/json_problem.hpp"

namespace fairset::matching {
namespace {

class MatchingReduction : public Reduction {
 public:
  std::string name() const override { return "matching"; }
  std::string summary() const override {
    return "Assign items to platforms, with quotas on any classes of either side";
  }
  std::unique_ptr<Encoding> encode(const nlohmann::json& problem) const override {
    return std::make_unique<JsonMatching>(problem);
  }
};

}  // namespace

JsonMatching::JsonMatching(const nlohmann::json& problem) : encoded_(read_json_problem(problem, ids_, warnings_), 0) {}

nlohmann::json JsonMatching::decode(std::span<const VertexId> solution) const {
  auto pairs = nlohmann::json::array();
  for (const std::uint32_t pair : model().pairs(solution)) {
    const auto id = [&](Side side) { return ids_[side].json(encoded_.problem.member(side, pair)); };
    pairs.push_back({{"item", id(item_side)}, {"platform", id(platform_side)}});
  }
  return pairs;
}

Result JsonMatching::in_own_order(const Solved& solved) const {
  Result result = solved.answer;
  std::vector<VertexId> vertex_of(encoded_.problem.pair_count());
  for (VertexId vertex : IdRange<VertexId>(vertex_of.size())) vertex_of[model().pair(vertex)] = vertex;
  std::vector<VertexId> solution;
  for (const std::uint32_t pair : solved.model.pairs(result.solution)) solution.push_back(vertex_of[pair]);
  if (result.has_answer()) result.solution = model().with_switches(solution);
  std::map<Class, EdgeId> edge_of;
  for (EdgeId edge : hypergraph().edges()) edge_of[model().class_of(edge)] = edge;
  for (EdgeId& edge : result.conflict) edge = edge_of[solved.model.class_of(edge)];
  for (std::size_t edge = 0; edge < result.prices.size(); ++edge) {
    result.prices[edge_of[solved.model.class_of(EdgeId(edge))]] = solved.answer.prices[edge];
  }
  return result;
}

Result JsonMatching::solve(const Options& options) const {
  return in_own_order(*match_problem(encoded_.problem, options).details);
}

DecodedResult JsonMatching::run(const Options& options) const {
  const Matching matching = match_problem(encoded_.problem, options);
  Result result = in_own_order(*matching.details);
  DecodedResult decoded;
  static_cast<Outcome&>(decoded) = matching;
  if (matching.has_answer()) decoded.solution = decode(result.solution);
  decoded.conflict = matching.conflict;
  decoded.vertices = std::move(result.solution);
  decoded.prices = std::move(result.prices);
  decoded.details = further_keys(encoded_.problem, matching);
  if (nlohmann::json proof = proof_json(*matching.details); !proof.is_null()) {
    const std::vector<std::uint32_t> vertices(decoded.vertices.begin(), decoded.vertices.end());
    decoded.evidence = {{"vertices", vertices}, {"goals", std::move(proof)}};
  }
  decoded.warnings = warnings_;
  decoded.warnings.insert(decoded.warnings.end(), matching.warnings.begin(), matching.warnings.end());
  decoded.note = matching.shortage.empty() ? describe_goals(encoded_.problem, matching) : matching.shortage + '\n';
  return decoded;
}

}  // namespace fairset::matching

std::unique_ptr<fairset::Reduction> fairset::matching_reduction() {
  return std::make_unique<matching::MatchingReduction>();
}
