// The independent set problem itself, from JSON or from a Boost graph.
#include "fairset/field.hpp"
#include "fairset/hypergraph_file.hpp"
#include "fairset/independent_set.hpp"
#include "formats/src/hypergraph/listing.hpp"
#include "reductions/src/registry/built_in.hpp"

namespace fairset {
namespace {

class MisEncoding : public Encoding {
 public:
  explicit MisEncoding(const Field& problem) : has_vertex_list_(problem.find("vertices").has_value()) {
    for (const Field& vertex : problem.list("vertices")) {
      ids_.add(vertex.main_value({"id", "weight"}));
      builder_.add_vertex(vertex.number("weight", 1));
    }
    for (const Field& edge : problem["edges"].list()) add_edge(edge);
    named_.graph = builder_.build();
    for (VertexId vertex : named_.graph.vertices()) named_.vertex_names.push_back({ids_.text(vertex)});
  }

  const Hypergraph& hypergraph() const override { return named_.graph; }
  std::string describe(EdgeId edge) const override { return named_.describe(edge); }

  nlohmann::json decode(std::span<const VertexId> solution) const override {
    auto chosen = nlohmann::json::array();
    for (VertexId vertex : solution) chosen.push_back(ids_.json(vertex));
    return chosen;
  }

 private:
  void add_edge(const Field& edge) {
    std::vector<VertexId> members;
    for (const Field& id : edge.main_value({"members", "capacity", "floor", "name"}).list()) {
      const std::size_t known = ids_.size();
      members.emplace_back(has_vertex_list_ ? ids_.find(id) : ids_.find_or_add(id));
      if (ids_.size() > known) builder_.add_vertex();
    }
    const bool is_loop = members.size() == 2 && members[0] == members[1];
    const EdgeId added = builder_.add_edge(members, edge.count("capacity", is_loop ? 0 : 1), edge.count("floor", 0));
    named_.edge_names.push_back({edge.text("name", std::to_string(added + 1))});
  }

  bool has_vertex_list_;
  Ids ids_{"vertex"};
  HypergraphBuilder builder_;
  NamedHypergraph named_;
};

class MisReduction : public Reduction {
 public:
  std::string name() const override { return "mis"; }
  std::string summary() const override { return "The heaviest independent set of a graph or hypergraph"; }
  std::unique_ptr<Encoding> encode(const nlohmann::json& problem) const override {
    return std::make_unique<MisEncoding>(Field(problem, {"vertices", "edges"}));
  }
};

}  // namespace

std::unique_ptr<Reduction> mis_reduction() { return std::make_unique<MisReduction>(); }

Result detail::solve_graph(const std::vector<double>& weights, std::vector<std::pair<VertexId, VertexId>> edges,
                           const Options& options) {
  Listing listing;
  listing.vertex_count = weights.size();
  listing.weights = weights;
  listing.pairs.reserve(edges.size());
  for (const auto& [first, second] : std::exchange(edges, {})) listing.pairs.push_back({first, second});
  make_distinct(listing.pairs);
  const HypergraphFile built = build_hypergraph(std::move(listing), "graph", {});
  return solve(built.graph, options);
}

}  // namespace fairset
