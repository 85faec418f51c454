// What the levels so far leave open. The search and the check of a certificate take the same steps through it, and no
// solver is involved in them: whatever prices they are given, every solution that keeps those levels stays in.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "reductions/src/matching/goals/face.hpp"
#include "reductions/src/matching/goals/ladder.hpp"

namespace fairset::matching {

/// The prices of one level on the ladder's hyperedges, where they are not 0.
using LevelPrices = std::vector<std::pair<EdgeId, double>>;

struct Foothold {
  explicit Foothold(const Ladder& of) : ladder(&of), face(of.graph()) {}

  /// The prices under which each item has the best that it could have by itself.
  std::vector<double> item_prices(std::span<const double> weights) const;
  /// Those, if they prove that the present level cannot exceed `value`.
  std::optional<std::vector<double>> prove_ideal(std::span<const double> weights, double value) const;
  /// Keeps the present level at `value` or more, and says whether the prices did that by themselves.
  bool keep(std::span<const double> weights, std::span<const double> prices, double value);

  const Ladder* ladder;
  Face face;
  std::size_t level = 0;
  std::vector<std::size_t> weighed;  ///< levels that neither the face nor a hyperedge keeps
};

/// The total weight if each item had the best that it could have by itself.
double weight_ceiling(const Ladder& ladder);

struct Confirmed {
  std::size_t goals = 0;  ///< the first so many are proven best
  /// On the weight of the answers that are as good in the goals before the weight.
  double weight_bound = 0;
};

/// What the prices of the first levels prove of a feasible solution of the model.
Confirmed confirm_goals(const Model& model, std::span<const VertexId> solution, std::span<const LevelPrices> prices);

}  // namespace fairset::matching
