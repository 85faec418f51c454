// `solve`, `convert` and `generate`, on a graph from a file or from lists.
#include <cstdint>
#include <nlohmann/json.hpp>
#include <utility>

#include "call.hpp"
#include "fairset/flags.hpp"
#include "fairset/generate.hpp"
#include "fairset/hardness.hpp"
#include "fairset/selection.hpp"
#include "module.hpp"

namespace fairset::python {
namespace {

using Indices = std::vector<std::uint32_t>;
using Names = std::vector<std::pair<std::string, bool>>;  // and whether each is a number

std::vector<Name> to_names(const Names& given) {
  std::vector<Name> names;
  names.reserve(given.size());
  for (const auto& [text, is_number] : given) names.push_back({text, is_number});
  return names;
}

struct GraphCall : Call {
  explicit GraphCall(const std::string& command) {
    command == "solve" ? declare(settings, request, options) : declare(settings, request);
    if (command == "generate") declare(settings, shape);
  }

  Presentation run() override {
    Selection selection = select(file, request, options);
    for (const VertexId vertex : selection.listed) {
      listed.push_back(vertex);
      weights.push_back(file.graph.weight(vertex));
    }
    return present(std::move(file), request, std::move(selection));
  }

  Strings read(const std::string& path) {
    file = read_hypergraph(path, request);
    return file.warnings;
  }

  Strings make(std::vector<double> vertex_weights, const Indices& members, std::vector<std::size_t> ends,
               std::vector<int> capacities, std::vector<int> floors, bool is_graph) {
    HypergraphLists lists;
    lists.vertex_count = vertex_weights.size();
    lists.weights = std::move(vertex_weights);
    lists.members = std::vector<VertexId>(members.begin(), members.end());
    lists.ends = std::move(ends);
    lists.capacities = std::move(capacities);
    lists.floors = std::move(floors);
    lists.is_graph = is_graph;
    file = make_hypergraph(std::move(lists), "graph", request);
    return file.warnings;
  }

  /// The hyperedges keep their numbers where they are no longer those that were listed, as in a graph.
  void name(const Names& vertices, const Names& edges) {
    file.vertex_names = to_names(vertices);
    if (edges.size() == file.graph.edge_count() && !file.dominating) file.edge_names = to_names(edges);
  }

  void take_complement() { file = as_requested(std::move(file), request); }

  Indices plant(std::uint32_t optimum, std::uint64_t seed) {
    PlantedGraph planted = generate_planted(optimum, seed);
    file.graph = std::move(planted.graph);
    return {planted.solution.begin(), planted.solution.end()};
  }

  void draw(std::uint64_t seed) { file.graph = generate_random(shape, request.capacity, seed).graph; }
  Strings write(const std::string& path, const std::string& to) const { return write_hypergraph(path, file, to); }
  std::string as_matching_problem() const { return to_matching_problem(file).dump(); }

  SolveRequest request;
  RandomShape shape;
  HypergraphFile file;
  Indices listed;
  std::vector<double> weights;  // of those listed
};

}  // namespace

void bind_graphs(nb::module_& module) {
  nb::class_<GraphCall, Call>(module, "GraphCall")
      .def(nb::init<const std::string&>())
      .def("read", &GraphCall::read, WithoutGil())
      .def("make", &GraphCall::make, WithoutGil())
      .def("name", &GraphCall::name)
      .def("take_complement", &GraphCall::take_complement, WithoutGil())
      .def("plant", &GraphCall::plant, WithoutGil())
      .def("draw", &GraphCall::draw, WithoutGil())
      .def("write", &GraphCall::write, WithoutGil())
      .def("as_matching_problem", &GraphCall::as_matching_problem, WithoutGil())
      .def_ro("listed", &GraphCall::listed)
      .def_ro("weights", &GraphCall::weights);
}

}  // namespace fairset::python
