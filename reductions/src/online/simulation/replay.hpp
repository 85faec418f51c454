// An offline instance as a stream of arrivals.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "reductions/src/matching/groups.hpp"
#include "reductions/src/matching/input/reading.hpp"
#include "reductions/src/matching/model/model.hpp"
#include "reductions/src/online/allocator.hpp"

namespace fairset::online {

class Replay {
 public:
  /// The problem is the request's. Both must outlive the replay.
  Replay(const MatchRequest& request, const matching::Problem& problem);

  /// With the default policy.
  const OnlineRequest& request() const { return online_; }
  /// The total weight that a fresh allocator gets from the items in this order.
  double run(Allocator allocator, std::span<const std::uint32_t> order) const;
  /// The input of `fairset online` for this order.
  std::string json_lines(std::span<const std::uint32_t> order) const;
  /// The items of a table's first column. Throws InputError unless it lists each once.
  std::vector<std::uint32_t> read_order(const Table& table, std::vector<std::string>& warnings) const;

 private:
  struct Column {
    std::string attribute;
    matching::MemberColumn cells;  ///< its rows are by item, or by pair
  };

  void add_item_column(const std::string& name);
  void find_columns(const std::vector<matching::QuotaRule>& rules);
  void describe(std::uint32_t item, Arrival& arrival) const;

  const MatchRequest& request_;
  const matching::Problem& problem_;
  matching::Groups<std::uint32_t> pairs_of_;
  OnlineRequest online_;
  std::vector<Column> item_columns_;
  std::vector<Column> choice_columns_;
};

/// The shares of the optimum that the paper promises. With unequal weights no online policy is sure of any.
struct Guarantees {
  std::optional<double> any_order;     ///< greedy and ranking
  std::optional<double> random_order;  ///< ranking, as a mean over all orders
};
Guarantees find_guarantees(const matching::Model& model);

}  // namespace fairset::online
