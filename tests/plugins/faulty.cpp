// A plugin with a fault, for the tests of the loader and of the check on a reduction's own solver.
#include <fairset/plugin.hpp>

namespace {

// Two vertices that exclude each other, and a solver that answers whatever the problem tells it to.
class Parrot : public fairset::Encoding {
 public:
  explicit Parrot(const nlohmann::json& problem) {
    fairset::HypergraphBuilder builder;
    builder.add_edge({builder.add_vertex(), builder.add_vertex()}, 1);
    graph_ = builder.build();
    result_.status = fairset::Status::optimal;
    result_.objective = problem.at("objective");
    result_.bound = problem.at("bound");
    for (std::size_t vertex : problem.at("solution")) result_.solution.emplace_back(vertex);
  }
  const fairset::Hypergraph& hypergraph() const override { return graph_; }
  std::string describe(fairset::EdgeId /*edge*/) const override { return "only one"; }
  nlohmann::json decode(std::span<const fairset::VertexId> solution) const override { return solution.size(); }
  fairset::Result solve(const fairset::Options& /*options*/) const override { return result_; }

 private:
  fairset::Hypergraph graph_;
  fairset::Result result_;
};

class ParrotReduction : public fairset::Reduction {
 public:
  std::string name() const override { return "parrot"; }
  std::string summary() const override { return "Repeats an answer"; }
  std::unique_ptr<fairset::Encoding> encode(const nlohmann::json& problem) const override {
    return std::make_unique<Parrot>(problem);
  }
};

}  // namespace

FAIRSET_PLUGIN(registry) { registry.add(std::make_unique<ParrotReduction>()); }
