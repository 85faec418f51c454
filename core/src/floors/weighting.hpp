// Local search through infeasible states. The choices (see choices.hpp) always hold, and the other hyperedges may
// break at a penalty. Each step makes the cheapest move that eases a broken hyperedge: it takes a vertex, drops one,
// or exchanges two of one choice. The way back is barred for a few steps, and whenever no move lowers the penalty, the
// broken hyperedges gain weight. Once there is a solution, "be worth more than the best" is one more rule of this kind.
#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "core/src/floors/choices.hpp"
#include "core/src/floors/penalties.hpp"
#include "core/src/support/random.hpp"
#include "core/src/support/stop.hpp"

namespace fairset::floors {

class Weighting {
 public:
  /// The hypergraph must be flat, and outlive this.
  Weighting(const Hypergraph& graph, std::uint64_t seed);

  /// Moves to these vertices, or as near as the choices allow. They may break any hyperedge. Call it before `run`.
  void start_from(std::span<const VertexId> vertices);

  enum class Until { first_solution, work_is_done };
  /// Goes on from where it was, and says whether it found a solution better than all before. How the work is divided
  /// among calls does not change the path.
  bool run(Work work, Until until, const std::function<bool()>& should_stop);

  std::vector<VertexId> best() const;
  /// Whether it has a solution in which every choice has its best vertices.
  bool is_ideal() const { return has_solution_ && penalties_.broken().empty() && lacking_.list().empty(); }
  Work work() const { return slowness_ * (work_ + penalties_.work()); }

 private:
  static constexpr std::uint32_t nobody = -1;

  /// A choice, or a vertex that is in none.
  struct Group {
    std::uint32_t first = 0;  ///< in `members_` and `taken_`
    std::uint32_t size = 1;
    int count = 0;
    int capacity = 1;
    int floor = 0;
    bool shares_edges = false;  ///< whether another hyperedge holds two of its vertices
    double ideal = 0;           ///< the most that it can be worth
  };
  struct Move {
    std::uint32_t dropped = nobody;
    std::uint32_t taken = nobody;
    double cost = std::numeric_limits<double>::infinity();
    std::uint32_t equals = 0;  ///< how many moves of this cost have been seen
  };

  Weighting(const Hypergraph& graph, std::uint64_t seed, const Choices& choices);
  void add_group(std::span<const VertexId> members, int capacity, int floor);
  void measure_groups();
  std::span<const VertexId> members_of(const Group& group) const { return {&members_[group.first], group.size}; }
  std::span<const VertexId> taken_of(const Group& group) const {
    return {&taken_[group.first], static_cast<std::size_t>(group.count)};
  }

  void step();
  void consider_edge(EdgeId edge);
  void consider_dropping(VertexId vertex);
  void consider_taking(VertexId vertex);
  void consider_gains(const Group& group);
  void consider(std::uint32_t dropped, std::uint32_t taken, int penalty);
  void raise_weights();
  void add_weight(EdgeId edge);
  void flip(VertexId vertex);
  void review(std::uint32_t group);
  bool keep_if_best();
  bool is_barred(VertexId vertex) const { return barred_until_[vertex] > steps_; }
  bool falls_short() const { return has_solution_ && value_ < target_; }

  const Hypergraph& graph_;
  Random random_;
  Penalties penalties_;
  std::vector<Group> groups_;
  std::vector<VertexId> members_;  // group after group
  std::vector<VertexId> taken_;    // each group's come first in its range
  std::vector<std::uint32_t> group_of_;
  std::vector<std::uint8_t> is_taken_;
  std::vector<std::int64_t> barred_until_;
  IndexSet lacking_;  // the groups that are worth less than they can be

  bool is_weighted_ = false;  // whether any move changes the value
  double unit_ = 1;           // a typical change of value
  double least_gain_ = 0;
  double value_ = 0;
  double best_value_ = 0;
  double target_ = 0;
  double target_weight_ = 1;
  bool has_solution_ = false;
  std::vector<std::uint8_t> is_in_best_;
  IndexSet changed_;  // the vertices in which the state differs from the best

  // Where large quotas overlap, one bad move breaks several, so the search for a first solution waits for the weights.
  bool is_cautious_;
  Work slowness_;
  Move move_;
  std::int64_t steps_ = 0;
  Work work_ = 0;
};

/// Mends the hyperedges that `vertices` break, losing little weight. Nothing if that fails within `work`.
std::optional<std::vector<VertexId>> repair(const Hypergraph& graph, std::span<const VertexId> vertices, Work work,
                                            std::uint64_t seed, const Stop& stop);

}  // namespace fairset::floors
