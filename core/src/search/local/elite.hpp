// Two solutions differ in regions that do not constrain each other, so the better of the two can be had in each
// region at once. On a large problem a solution that is worse overall nearly always improves the best one somewhere.
#pragma once

#include <atomic>
#include <cassert>
#include <deque>
#include <mutex>

#include "core/src/search/problem.hpp"

namespace fairset::searching {

/// Makes `best` agree with `other` in each region where that loses nothing, and returns the gain.
double absorb(const Graph& graph, Selection& best, const Selection& other);
double absorb(const Hypergraph& graph, Selection& best, const Selection& other);

/// So many of the latest solutions are kept to be recombined.
inline constexpr std::size_t most_parents = 24;

/// The best solution of a problem, made of all that were offered. Threads may share it.
template <class Problem>
class Elite {
 public:
  explicit Elite(const Problem& problem) : problem_(problem), best_(problem.vertex_count()) {}

  const Problem& problem() const { return problem_; }
  double weight() const { return weight_; }
  Selection selection() const {
    const std::lock_guard lock(mutex_);
    return best_;
  }
  Selection selection_within(std::span<const Vertex> part) const {
    const std::lock_guard lock(mutex_);
    Selection selection;
    for (Vertex vertex : part) selection.push_back(best_[vertex]);
    return selection;
  }

  /// Takes what is good in a feasible solution, and says whether that gained anything.
  bool offer(const Selection& other) {
    const std::lock_guard lock(mutex_);
    const double gain = absorb(problem_, best_, other);
    weight_ = weight_ + gain;
    assert(weight_ == weight_of(problem_, best_));
    return gain > 0;
  }

  /// The same for a solution of one component, whose vertices are `part`. It is taken whole or not at all.
  void offer_within(std::span<const Vertex> part, const Selection& other) {
    const std::lock_guard lock(mutex_);
    double gain = 0;
    for (std::size_t index = 0; index < part.size(); ++index) {
      gain += (other[index] - best_[part[index]]) * problem_.weight(VertexId(part[index]));
    }
    if (gain <= 0) return;
    for (std::size_t index = 0; index < part.size(); ++index) best_[part[index]] = other[index];
    weight_ = weight_ + gain;
  }

  /// Offers a solution at which a search has come to rest, and keeps it for a while to be recombined.
  void offer_parent(const Selection& parent) {
    offer(parent);
    const std::lock_guard lock(mutex_);
    if (parents_.size() == most_parents) parents_.pop_back();
    parents_.push_front(parent);
    ++parents_seen_;
  }
  std::size_t parents_seen() const { return parents_seen_; }
  /// The vertices on which one of the last `count` parents differs from this solution.
  Selection disputed(const Selection& solution, std::size_t count) const {
    const std::lock_guard lock(mutex_);
    Selection differs(solution.size());
    for (std::size_t index = 0; index < std::min(count, parents_.size()); ++index) {
      const Selection& parent = parents_[index];
      for (std::size_t vertex = 0; vertex < parent.size(); ++vertex)
        differs[vertex] |= parent[vertex] ^ solution[vertex];
    }
    return differs;
  }

  /// Takes the values of a linear relaxation that is nearly tight on the vertices `part`.
  void offer_guide(std::span<const Vertex> part, std::span<const float> values) {
    const std::lock_guard lock(mutex_);
    if (guide_.empty()) guide_.assign(best_.begin(), best_.end());
    for (std::size_t index = 0; index < part.size(); ++index) guide_[part[index]] = values[index];
  }
  /// Empty if there is none.
  std::vector<float> guide() const {
    const std::lock_guard lock(mutex_);
    return guide_;
  }

 private:
  const Problem& problem_;
  mutable std::mutex mutex_;
  Selection best_;
  std::atomic<double> weight_ = 0;
  std::vector<float> guide_;
  std::deque<Selection> parents_;  // the newest first
  std::atomic<std::size_t> parents_seen_ = 0;
};

}  // namespace fairset::searching
