#pragma once

#include <algorithm>
#include <cassert>
#include <deque>

#include "core/src/search/budget.hpp"
#include "core/src/search/presolve/trail.hpp"

namespace fairset::searching {

struct EditingTuning {
  std::size_t most_cached = 100'000;  ///< the lists of more vertices do not fit the cache
  Work miss_work = 12;                ///< of reaching a list then
  Work insertion_work = 8;
  std::size_t shifts_per_work = 16;  ///< neighbours that an insertion moves in one step
  std::size_t thin_degree = 2;       ///< up to which lasting changes are examined first, as they are cheap and pay most
};

/// A graph that presolve edits, and that remembers which vertices have seen a change.
class EditableGraph {
 public:
  /// Edits on trial can be revoked until they are committed. They may only remove and add vertices.
  enum class Edits { lasting, on_trial };
  struct Size {
    std::size_t vertices = 0;
    std::size_t edges = 0;
    double weight = 0;
    bool operator==(const Size&) const = default;
  };

  EditableGraph(const Graph& graph, Edits edits);

  /// One more than the highest number of a vertex.
  Vertex end() const { return lists_.size(); }
  const Size& size() const { return size_; }
  const Size& committed_size() const { return committed_; }
  bool alive(Vertex vertex) const { return alive_[vertex]; }
  double weight(Vertex vertex) const { return weights_[vertex]; }
  std::size_t degree(Vertex vertex) const { return degrees_[vertex]; }
  Work work() const { return work_; }
  void count(Work work) { work_ += work; }

  /// Ascending. Not while edits are on trial.
  std::span<const Vertex> neighbors(Vertex vertex) {
    assert(changes_.empty());
    auto& list = lists_[vertex];
    work_ += miss_ + list.size();
    if (list.size() != degrees_[vertex]) std::erase_if(list, [&](Vertex other) { return !alive_[other]; });
    return list;
  }
  /// The neighbours among some removed vertices: sweeping those out of a hub at every look would be quadratic.
  std::span<const Vertex> listed(Vertex vertex) {
    work_ += miss_;
    return changes_.empty() && lists_[vertex].size() > 2 * degree(vertex) ? neighbors(vertex) : lists_[vertex];
  }
  bool adjacent(Vertex one, Vertex other) const {
    return std::binary_search(lists_[one].begin(), lists_[one].end(), other);
  }

  void remove(Vertex vertex);
  /// Adds the vertex `end()`. Its neighbours must be alive and ascending.
  void add(double weight, std::vector<Vertex> neighbors);
  /// Removes the vertex if that leaves it no weight.
  void add_weight(Vertex vertex, double change);
  void connect(Vertex one, Vertex other);

  void commit();
  void revoke();

  void touch_all();
  /// The next changed vertex: a thin one if there is any, and others only if `any_degree`.
  Vertex next_changed(bool any_degree = true);

  /// The graph on the living vertices, which the trail then refers to.
  Graph finish(Trail& trail);

 private:
  static constexpr EditingTuning tuning{};
  static constexpr std::uint8_t in_thin = 1;
  static constexpr std::uint8_t in_thick = 2;

  void touch(Vertex vertex);
  void insert(Vertex vertex, Vertex other);
  void revive(Vertex vertex);
  void drop_last();
  bool agrees_with_recount() const;

  bool on_trial_;
  Work miss_;
  std::vector<std::vector<Vertex>> lists_;  // ascending
  std::vector<double> weights_;
  std::vector<std::uint32_t> degrees_;
  Selection alive_;
  std::vector<std::uint8_t> queued_;
  std::deque<Vertex> thin_;
  std::deque<Vertex> thick_;
  std::vector<Vertex> changes_;  // on trial: a removed vertex, or no_vertex for an added one
  Size size_;
  Size committed_;
  Work work_ = 0;
};

}  // namespace fairset::searching
