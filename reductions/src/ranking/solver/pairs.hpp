// The paper's reduction: a vertex for each (item, position) pair, a hyperedge for each item and each position, and for
// each band a chain of nested hyperedges, one for each prefix. Only pairs that an optimum can need become vertices.
#pragma once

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

/// Says whether to keep the pair of a type's item of some rank and a position.
using PairFilter = std::function<bool(std::uint32_t type, int rank, int position)>;

/// By position, and then in the order of plain sorting. Nothing if there are more than `most`.
std::optional<std::vector<Pair>> list_pairs(const Problem& problem, const Model& model, std::size_t most,
                                            const PairFilter& keep = nullptr);
/// As many as the engine can take; more throws InputError.
std::vector<Pair> all_pairs(const Problem& problem, const Model& model);

/// Hyperedge p is position p. The bands' hyperedges follow, and then those of the items.
struct PairGraph {
  enum class Positions { filled, may_stay_empty };
  struct Prefix {
    std::uint32_t band = 0;
    int length = 0;
  };

  /// Where positions may stay empty, negative values are raised until all are positive.
  PairGraph(const Problem& problem, const Model& model, std::vector<Pair> vertices, Positions positions);

  std::vector<Item> ranking(std::span<const VertexId> solution) const;

  int top;
  std::vector<Pair> pairs;       ///< by vertex; soft bands add more vertices
  std::vector<Prefix> prefixes;  ///< by hyperedge − top, for hard bands
  bool raised = false;
  double offset = 0;  ///< with soft bands: a solution weighs this much more than its value less its penalty
  Hypergraph graph;
};

}  // namespace fairset::ranking
