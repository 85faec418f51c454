#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "core/src/weights/exact_weights.hpp"
#include "fairset/solve.hpp"

namespace fairset {

/// By how much an answer may beat one that is called optimal: 0 where a double holds the objective's count of grains.
Wide tolerance_at(const Wide& objective, const Wide& grain);

/// The best solution and the best bound under exact weights. It does for uneven weights what Incumbent does for even
/// ones, and alone decides what is proven. Numbers are in the units of the weights.
class Standing {
 public:
  /// `weights` has one for each vertex, and replaces the hypergraph's own.
  Standing(const Hypergraph& graph, ExactWeights weights, std::function<void(const Progress&)> progress = nullptr);

  const Hypergraph& graph() const { return graph_; }
  const ExactWeights& weights() const { return weights_; }
  /// The vertices that some optimum keeps to (see Useful), and how many of them are of each kind.
  const std::vector<VertexId>& useful() const { return useful_; }
  const std::vector<std::uint32_t>& counts() const { return counts_; }
  /// Every objective is a multiple of this.
  const Wide& grain() const { return grain_; }
  /// For each kind, whether it can be part of an answer as good as the best, under the assumption if there is one.
  std::vector<bool> open_kinds() const;

  /// Keeps a feasible solution, less its useless vertices, if it is better.
  void offer(std::span<const VertexId> solution);
  /// Takes a bound on the better answers that use only open kinds.
  void offer_bound(const Wide& bound);
  /// Takes a proof that there is no answer, under the assumption if there is one.
  void offer_infeasibility();
  /// Takes the bound that these prices prove, and keeps them unless earlier ones were clearly better.
  void offer_prices(std::vector<double> prices);

  /// Looks only for answers without the weights at or below this negative one, until the assumption is dropped.
  void assume_none_below(const Wide& penalty);
  void drop_assumption();
  bool has_assumption() const { return assumption_.has_value(); }

  bool has_solution() const { return has_solution_; }
  const std::vector<VertexId>& solution() const { return solution_; }
  const std::vector<double>& prices() const { return prices_; }
  const Wide& objective() const { return objective_; }
  /// Under the assumption, if there is one; and so are the three questions below.
  const Wide& bound() const { return assumption_ ? assumption_->bound : bound_; }
  bool is_infeasible() const { return assumption_ ? assumption_->is_infeasible : is_infeasible_; }
  bool is_proven() const { return has_solution_ && bound() <= objective_; }
  bool is_within_tolerance() const { return has_solution_ && bound() <= objective_ + tolerance(); }
  bool is_within_gap(double gap) const;
  Wide tolerance() const { return tolerance_at(objective_, grain_); }
  /// A bound that is above the objective stays so as a double.
  double bound_as_weight() const;

 private:
  struct Assumption {
    Wide penalty;
    Wide bound;
    Wide others;  // bounds the answers that take a penalty
    bool is_infeasible = false;
  };

  std::optional<Wide> bound_from(double priced) const;
  void lower_bound_to(const Wide& bound);
  void report() const;

  const Hypergraph& graph_;
  ExactWeights weights_;
  std::function<void(const Progress&)> progress_;
  std::vector<VertexId> useful_;
  std::vector<std::uint32_t> counts_;
  std::vector<double> ceilings_;  // for each vertex: no less than its weight, or left_out
  Wide grain_;
  Wide positive_total_ = 0;

  bool has_solution_ = false;
  bool is_infeasible_ = false;
  std::vector<VertexId> solution_;
  Wide objective_ = 0;
  Wide bound_;
  std::vector<double> prices_;
  double priced_bound_ = 0;
  std::optional<Assumption> assumption_;
};

}  // namespace fairset
