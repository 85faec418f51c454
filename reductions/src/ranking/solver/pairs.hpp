// The paper's reduction: a vertex for each (item, position) pair, a hyperedge for each item and each position, and for
// each band a chain of nested hyperedges, one for each prefix. Only pairs that an optimum can need become vertices.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "fairset/hypergraph.hpp"
#include "reductions/src/ranking/solver/model.hpp"

namespace fairset::ranking {

struct Pair {
  Item item = 0;
  std::uint32_t type = 0;
  int position = 0;
};

/// The most items of a type that the prefix ending at a position can hold.
int room(const Model& model, const Type& type, int position);

/// Says whether to keep the pair of a type's item of some rank and a position.
using PairFilter = std::function<bool(std::uint32_t type, int rank, int position)>;

/// By position, and then in the order of plain sorting. Nothing if there are more than `most`.
std::optional<std::vector<Pair>> list_pairs(const Problem& problem, const Model& model, std::size_t most,
                                            const PairFilter& keep = nullptr);
/// As many as the engine can take; more throws InputError.
std::vector<Pair> all_pairs(const Problem& problem, const Model& model);

/// Soft bands as hyperedges. Slack vertices stand for members too few or too many, and may number no more than in a
/// ranking that is known to break the bands least: those of firm rules and those of best-effort ones, each by
/// themselves.
class Slack {
 public:
  /// The ranking may be empty if there are no soft bands.
  Slack(const Model& model, const Sequence& least_broken);

  /// Adds the hyperedge of a soft band's limit at a position.
  void add_limit(HypergraphBuilder& builder, std::span<const VertexId> members, std::uint32_t band, int at);
  /// Adds the hyperedges that ration the slack.
  void finish(HypergraphBuilder& builder) const;
  /// Adds the slack vertices that a ranking needs.
  void complete(const Sequence& sequence, std::vector<VertexId>& solution) const;

 private:
  struct Limit {
    std::uint32_t band;
    int at;
    std::vector<VertexId> slack;
    std::vector<VertexId> stand_ins;  ///< on a maximum: each is chosen unless its slack vertex is, and takes up room
  };

  const Model* model_;
  std::array<std::int64_t, 2> budgets_{};  ///< by Band::is_best_effort
  std::vector<Limit> limits_;
};

/// Whether the hyperedges that cannot be nested, those of windows and soft bands, are small enough to list.
bool can_list(const Model& model, std::span<const Pair> pairs);

/// Hyperedge p is position p. The bands' hyperedges follow, then those of the items, and then any that ration slack.
struct PairGraph {
  enum class Positions { filled, may_stay_empty };
  struct Prefix {
    std::uint32_t band = 0;
    int length = 0;
  };

  /// Where positions may stay empty, negative values are raised until all are positive. `least_broken` is as for Slack,
  /// and the model must outlive this. Throws InputError unless can_list.
  PairGraph(const Problem& problem, const Model& model, std::vector<Pair> vertices, Positions positions,
            const Sequence& least_broken = {});

  std::vector<Item> ranking(std::span<const VertexId> solution) const;

  int top;
  std::vector<Pair> pairs;       ///< by vertex; soft bands add more vertices
  std::vector<Prefix> prefixes;  ///< by hyperedge − top
  std::vector<Item> items;       ///< by hyperedge − top − prefixes.size()
  bool raised = false;
  Slack slack;
  Hypergraph graph;
};

}  // namespace fairset::ranking
