#include "fairset/hardness.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "formats/src/hypergraph/export.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/string_pool.hpp"

namespace fairset {
namespace {

using Json = nlohmann::json;

StringPool item_ids(const NamedHypergraph& instance) {
  StringPool ids;
  for (VertexId vertex : instance.graph.vertices()) {
    const std::string id = instance.vertex_name(vertex).text;
    if (ids.insert({id}) != vertex) {
      throw InputError(fmt::format("two vertices are named {}; rename one", in_quotes(id)));
    }
  }
  return ids;
}

}  // namespace

Json to_matching_problem(const NamedHypergraph& instance) {
  const Export flat(instance, "matching");
  const Hypergraph& graph = flat.graph();
  const StringPool ids = item_ids(instance);
  Json problem = {{"version", 1}, {"items", Json::array()}, {"pairs", Json::array()}};
  for (VertexId vertex : graph.vertices()) {
    problem["items"].push_back({{"id", ids[vertex]}});
    problem["pairs"].push_back({{"item", ids[vertex]}, {"platform", "p"}, {"weight", graph.weight(vertex)}});
  }
  Json classes = Json::array();
  for (EdgeId edge : graph.edges()) {
    Json& quota = classes.emplace_back(Json{{"members", Json::array()}, {"max", flat.finite_capacity(edge)}});
    for (VertexId vertex : graph.members(edge)) quota["members"].push_back(ids[vertex]);
    if (graph.floor(edge) > 0) quota["min"] = graph.floor(edge);
  }
  problem["platforms"].push_back({{"id", "p"}, {"classes", std::move(classes)}});
  return problem;
}

std::vector<VertexId> to_independent_set(const NamedHypergraph& instance, const Json& matching) {
  const StringPool ids = item_ids(instance);
  std::vector<VertexId> chosen;
  for (const Json& pair : matching) {
    const auto id = pair.at("item").get<std::string>();
    const auto vertex = ids.find({id});
    if (!vertex) throw InputError(fmt::format("the item {} is no vertex of this hypergraph", in_quotes(id)));
    chosen.emplace_back(*vertex);
  }
  std::ranges::sort(chosen);
  return chosen;
}

}  // namespace fairset
