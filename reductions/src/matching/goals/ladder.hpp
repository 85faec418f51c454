// The goals as one hypergraph and a list of levels, each a weighting of its vertices to be maximised in turn.
//
// A goal on loads gives each owner a vertex for each unit of its capacity, which is chosen when the unit is unused: a
// hyperedge holds the owner's pairs and units, and takes exactly as many as there are units. Level k of `placed` wants
// few k-th units of items. `even` gives a platform's k-th unit the weight 2k − 1, which is what it adds to the square.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/src/model/weight_grid.hpp"
#include "reductions/src/matching/model/model.hpp"

namespace fairset::matching {

struct Level {
  struct Term {
    VertexId vertex;
    double weight = 1;
  };

  std::size_t goal = 0;  ///< in Problem::goals; their number for the weight that breaks the last ties
  std::vector<Term> terms = {};
  bool is_weight = false;
  /// Whether the weights are whole and of like size. Those of the total weight are then in units of Ladder::grid.
  bool is_plain = true;
  /// If the weights are all 1 or all −1: a hyperedge over the terms, without limits, by which the level can be kept.
  std::optional<EdgeId> edge = {};
};

class Ladder {
 public:
  /// The model must outlive this.
  explicit Ladder(const Model& model);

  const Model& model() const { return model_; }
  /// The model's vertices and hyperedges, with the same ids, and then more. Its weights mean nothing.
  const Hypergraph& graph() const { return graph_; }
  /// Without those that the earlier ones settle.
  const std::vector<Level>& levels() const { return levels_; }
  const WeightGrid& grid() const { return grid_; }

  /// A weight for each vertex.
  std::vector<double> weights(const Level& level) const;
  /// The pairs among these vertices, with the switches and the unused units that suit them; ascending.
  std::vector<VertexId> complete(std::span<const VertexId> vertices) const;
  /// Of each level; exact for the plain ones.
  std::vector<double> values(std::span<const VertexId> solution) const;

 private:
  struct Units {
    std::uint32_t first = 0;
    int count = 0;
  };

  void add_units(HypergraphBuilder& builder, Side side);
  void add_levels(Goal goal, std::size_t index);
  void add_placed(std::size_t index);
  void add_ranks(std::size_t index, bool best_first);
  void add_weight(std::size_t index);
  template <class Weigh>
  void add_for_pairs(std::size_t index, const Weigh& weigh);

  const Model& model_;
  const Problem& problem_;
  WeightGrid grid_;
  std::array<std::vector<Units>, 2> units_;  // of each member; empty for a side that needs none
  std::vector<Level> levels_;
  bool is_count_settled_ = false;
  bool is_profile_settled_ = false;
  Hypergraph graph_;
};

}  // namespace fairset::matching
