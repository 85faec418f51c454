#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "fairset/error.hpp"
#include "fairset/hypergraph_file.hpp"

namespace fairset {

/// An edge of a graph, or a loop.
struct VertexPair {
  VertexId first;
  VertexId second;
  bool is_loop() const { return first == second; }
  bool operator==(const VertexPair&) const = default;
};

/// Puts the lower end of each pair first, sorts the pairs and drops repeats, in close to linear time.
void make_distinct(std::vector<VertexPair>& pairs);

/// What a file says, before a capacity rule is applied. A graph fills `pairs`, a hypergraph `members` and `ends`.
struct Listing {
  static constexpr int not_stated = -1;  ///< in `capacities`

  std::size_t vertex_count = 0;
  std::vector<double> weights;  ///< vertices past its end weigh 1
  /// Why `weights` cannot be used, which matters only if they are wanted.
  std::optional<InputError> weight_fault;
  std::vector<Name> vertex_names;

  std::vector<VertexPair> pairs;  ///< distinct

  std::vector<VertexId> members;
  std::vector<std::size_t> ends;  ///< of each hyperedge in `members`
  std::vector<int> capacities;    ///< one for each hyperedge, or none
  std::vector<int> floors;        ///< likewise
  std::vector<Name> edge_names;
  /// Why `capacities` cannot be used, which matters only if they are wanted.
  std::optional<InputError> capacity_fault;
  bool is_hitting_set = false;
  bool asks_to_dominate = false;

  std::string format;
  std::vector<std::string> notes;  ///< warnings that already name the file
  std::vector<std::string> warnings;

  void end_hyperedge() { ends.push_back(members.size()); }
  /// Fills `members` and `ends` from (hyperedge, vertex) pairs in any order.
  void group_incidences(const std::vector<std::pair<EdgeId, VertexId>>& incidences, std::size_t edge_count);
};

/// The capacity that a number in a file stands for, if it is whole and not negative.
std::optional<int> to_capacity(double number);

/// Applies the options. `file` is the name for messages.
HypergraphFile build_hypergraph(Listing listing, const std::string& file, const HypergraphReadOptions& options);

}  // namespace fairset
