#include "formats/src/hypergraph/export.hpp"

#include <cmath>

#include "core/src/model/part.hpp"
#include "core/src/support/limits.hpp"

namespace fairset {

Export::Export(const NamedHypergraph& instance, std::string format, std::string extension)
    : extension(std::move(extension)), instance_(instance), format_(std::move(format)) {
  if (instance.graph.is_nested()) flat_ = flatten(instance.graph);
}

int Export::finite_capacity(EdgeId edge) const {
  if (graph().capacity(edge) != unlimited) return graph().capacity(edge);
  return std::max<int>(graph().members(edge).size(), graph().floor(edge));
}

bool Export::is_weighted() const {
  for (VertexId vertex : graph().vertices()) {
    if (graph().weight(vertex) != 1) return true;
  }
  return false;
}

bool Export::is_graph() const {
  for (EdgeId edge : graph().edges()) {
    if (graph().capacity(edge) > 1 || std::ssize(graph().members(edge)) != graph().capacity(edge) + 1) return false;
  }
  return true;
}

std::vector<VertexPair> Export::as_pairs() {
  std::vector<VertexPair> pairs;
  std::size_t dropped = 0;
  std::size_t cliques = 0;
  for (EdgeId edge : graph().edges()) {
    const auto members = graph().members(edge);
    const int capacity = graph().capacity(edge);
    if (capacity == 0) {
      for (VertexId vertex : members) pairs.push_back({vertex, vertex});
    } else if (capacity == 1) {
      if (pairs.size() + members.size() * (members.size() - 1) / 2 > limits::edges) {
        throw InputError(fmt::format("as a graph this has more than {} edges; write hmetis or hif", limits::edges));
      }
      for (auto first = members.begin(); first != members.end(); ++first) {
        for (auto second = first + 1; second != members.end(); ++second) pairs.push_back({*first, *second});
      }
      if (members.size() > 2) ++cliques;
    } else if (capacity < std::ssize(members)) {
      ++dropped;
    }
  }
  if (cliques > 0) {
    lose(fmt::format("hyperedges; those of capacity 1 ({}) become cliques, to the same effect", cliques));
  }
  if (dropped > 0) lose_rule(fmt::format("capacities above 1; such hyperedges ({}) are left out", dropped));
  make_distinct(pairs);
  return pairs;
}

void Export::print_members(EdgeId edge) {
  const char* separator = "";
  for (VertexId vertex : graph().members(edge)) print("{}{}", std::exchange(separator, " "), vertex + 1);
}

void Export::lose(std::string_view what) { warnings.push_back(fmt::format("{} cannot hold {}", format_, what)); }

void Export::lose_rule(std::string_view what) {
  lose(fmt::format("{}, so the optimum may differ (.json, .lp and .mps hold everything)", what));
}

void Export::lose_weights() {
  if (is_weighted()) lose_rule("vertex weights; they are left out");
}

void Export::lose_floors() {
  if (graph().has_floors()) lose_rule("floors; they are left out");
}

void Export::lose_names() {
  for (VertexId vertex : IdRange<VertexId>(instance_.vertex_names.size())) {
    if (instance_.vertex_names[vertex].text == std::to_string(vertex + 1)) continue;
    return lose("vertex names; the vertices are numbered from 1 in the order of their first mention");
  }
}

void Export::prefer_whole_weights() {
  for (VertexId vertex : graph().vertices()) {
    const double weight = graph().weight(vertex);
    if (weight >= 0 && weight == std::floor(weight)) continue;
    return lose("negative or decimal weights in its standard form; they are written, but other programs may balk");
  }
}

}  // namespace fairset
