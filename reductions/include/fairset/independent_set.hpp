// The heaviest independent set of any Boost graph that lists its vertices and edges. Directions and repeated edges make
// no difference, and a vertex with a loop is never chosen.
//
//     auto best = fairset::independent_set(graph, boost::get(&City::population, graph));
#pragma once

#include <boost/graph/graph_traits.hpp>
#include <boost/property_map/property_map.hpp>
#include <map>
#include <type_traits>
#include <utility>
#include <vector>

#include "fairset/hypergraph.hpp"
#include "fairset/solve.hpp"

#pragma GCC visibility push(default)
namespace fairset {

template <class Vertex>
struct IndependentSet : Outcome {
  std::vector<Vertex> vertices;  ///< in the graph's order
};

namespace detail {

Result solve_graph(const std::vector<double>& weights, std::vector<std::pair<VertexId, VertexId>> edges,
                   const Options& options);

// Not every graph has an index map, and a filtered graph's has gaps.
template <class Vertex>
class VertexIds {
 public:
  VertexId& operator[](const Vertex& vertex) {
    if constexpr (std::is_integral_v<Vertex>) {
      if (static_cast<std::size_t>(vertex) >= ids_.size()) ids_.resize(vertex + 1);
    }
    return ids_[vertex];
  }

 private:
  std::conditional_t<std::is_integral_v<Vertex>, std::vector<VertexId>, std::map<Vertex, VertexId>> ids_;
};

}  // namespace detail

/// `weights` is a readable property map from vertices to numbers.
template <class Graph, class WeightMap>
auto independent_set(const Graph& graph, WeightMap weights, const Options& options = {}) {
  using Vertex = typename boost::graph_traits<Graph>::vertex_descriptor;
  using boost::get;
  std::vector<Vertex> descriptors;
  std::vector<double> numbers;
  detail::VertexIds<Vertex> ids;
  for (auto [vertex, end] = vertices(graph); vertex != end; ++vertex) {
    ids[*vertex] = VertexId(descriptors.size());
    descriptors.push_back(*vertex);
    numbers.push_back(static_cast<double>(get(weights, *vertex)));
  }
  std::vector<std::pair<VertexId, VertexId>> pairs;
  for (auto [edge, end] = edges(graph); edge != end; ++edge) {
    pairs.emplace_back(ids[source(*edge, graph)], ids[target(*edge, graph)]);
  }
  const Result result = detail::solve_graph(numbers, std::move(pairs), options);
  IndependentSet<Vertex> answer{result, {}};
  for (VertexId vertex : result.solution) answer.vertices.push_back(descriptors[vertex]);
  return answer;
}

/// The largest independent set.
template <class Graph>
auto independent_set(const Graph& graph, const Options& options = {}) {
  return independent_set(graph, boost::static_property_map<double>(1), options);
}

}  // namespace fairset
#pragma GCC visibility pop
