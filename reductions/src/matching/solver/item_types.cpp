// Items that take one platform each, and whose pairs have the same weights and lie in the same classes, are of one
// type. Their k hyperedges of capacity 1 are merged into one of capacity k. That makes their vertices alike, so the
// engine counts them with one integer variable for each platform; the counts are then dealt out to the items.
#include <algorithm>
#include <bit>
#include <map>
#include <stdexcept>

#include "core/src/model/check.hpp"
#include "core/src/support/stop.hpp"
#include "reductions/src/matching/solver/algorithms.hpp"

namespace fairset::matching {
namespace {

class ItemTypes {
 public:
  explicit ItemTypes(const Model& model) : model_(model), graph_(model.graph()) {
    std::map<std::vector<std::uint64_t>, std::size_t> types;
    for (EdgeId edge : graph_.edges()) {
      const std::size_t fresh = merged_.size();
      const std::size_t type = is_plain_item(edge) ? types.try_emplace(signature(edge), fresh).first->second : fresh;
      if (type == fresh) merged_.emplace_back();
      merged_[type].push_back(edge);
    }
  }

  bool merges_any() const { return merged_.size() < graph_.edge_count(); }

  Hypergraph merged_graph() const {
    HypergraphBuilder builder;
    for (VertexId vertex : graph_.vertices()) builder.add_vertex(graph_.weight(vertex));
    for (const std::vector<EdgeId>& edges : merged_) {
      std::vector<VertexId> members;
      for (EdgeId edge : edges) members.insert(members.end(), graph_.members(edge).begin(), graph_.members(edge).end());
      const int count = static_cast<int>(edges.size());
      builder.add_edge(members, count * graph_.capacity(edges.front()), count * graph_.floor(edges.front()));
    }
    return builder.build();
  }

  Result lift(Result result) const {
    std::vector<EdgeId> conflict;
    for (EdgeId type : result.conflict) conflict.insert(conflict.end(), merged_[type].begin(), merged_[type].end());
    result.conflict = std::move(conflict);
    std::vector<double> prices(result.prices.empty() ? 0 : graph_.edge_count());
    for (std::size_t type = 0; type < result.prices.size(); ++type) {
      for (EdgeId edge : merged_[type]) prices[edge] = result.prices[type];
    }
    result.prices = std::move(prices);
    if (result.has_answer()) result.solution = deal_out(result.solution);
    return result;
  }

 private:
  /// Whether this is an item's only hyperedge on its vertices, with room for one.
  bool is_plain_item(EdgeId edge) const {
    if (model_.class_of(edge).side != item_side || graph_.capacity(edge) != 1 || graph_.floor(edge) > 1) return false;
    return std::ranges::all_of(graph_.members(edge), [&](VertexId vertex) {
      return std::ranges::all_of(graph_.edges_of(vertex), [&](EdgeId other) {
        return other == edge || model_.class_of(other).side == platform_side;
      });
    });
  }

  std::vector<VertexId> by_platform(EdgeId edge) const {
    std::vector<VertexId> vertices(graph_.members(edge).begin(), graph_.members(edge).end());
    std::ranges::sort(vertices, {}, [this](VertexId vertex) {
      return model_.problem().id(platform_side, model_.member(platform_side, vertex));
    });
    return vertices;
  }

  std::vector<std::uint64_t> signature(EdgeId edge) const {
    std::vector<std::uint64_t> words{static_cast<std::uint64_t>(graph_.floor(edge))};
    for (VertexId vertex : by_platform(edge)) {
      const auto others = graph_.edges_of(vertex).subspan(1);  // the items' hyperedges come first
      words.push_back(std::bit_cast<std::uint64_t>(graph_.weight(vertex)));
      words.push_back(others.size());
      words.insert(words.end(), others.begin(), others.end());
    }
    return words;
  }

  std::vector<VertexId> deal_out(const std::vector<VertexId>& solution) const {
    std::vector<bool> chosen(graph_.vertex_count());
    for (VertexId vertex : solution) chosen[vertex] = true;
    for (const std::vector<EdgeId>& items : merged_) {
      if (items.size() == 1) continue;
      std::vector<std::size_t> choices;  // places in by_platform
      for (EdgeId item : items) {
        const std::vector<VertexId> vertices = by_platform(item);
        for (std::size_t place = 0; place < vertices.size(); ++place) {
          if (chosen[vertices[place]]) choices.push_back(place);
          chosen[vertices[place]] = false;
        }
      }
      for (std::size_t turn = 0; turn < choices.size(); ++turn) chosen[by_platform(items[turn])[choices[turn]]] = true;
    }
    std::vector<VertexId> dealt;
    for (VertexId vertex : graph_.vertices()) {
      if (chosen[vertex]) dealt.push_back(vertex);
    }
    if (!is_feasible(graph_, dealt)) throw std::logic_error("internal error: an answer breaks a quota");
    return dealt;
  }

  const Model& model_;
  const Hypergraph& graph_;
  std::vector<std::vector<EdgeId>> merged_;  // the hyperedges behind each one of the merged hypergraph
};

}  // namespace

Result solve_over_item_types(const Model& model, const Options& options) {
  const Stop stop(options);
  const ItemTypes types(model);
  if (!types.merges_any()) return solve(model.graph(), stop.for_the_rest(options));
  const Hypergraph merged = types.merged_graph();
  return types.lift(solve(merged, stop.for_the_rest(options)));
}

}  // namespace fairset::matching
