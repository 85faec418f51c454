// Two solutions differ in regions that do not constrain each other, so the better of the two can be had in each
// region at once. On a large problem a solution that is worse overall nearly always improves the best one somewhere.
#pragma once

#include <atomic>
#include <mutex>

#include "core/src/search/problem.hpp"

namespace fairset::searching {

/// Makes `best` agree with `other` in each region where that loses nothing, and returns the gain.
double absorb(const Graph& graph, Selection& best, const Selection& other);
double absorb(const Hypergraph& graph, Selection& best, const Selection& other);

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

 private:
  const Problem& problem_;
  mutable std::mutex mutex_;
  Selection best_;
  std::atomic<double> weight_ = 0;
};

}  // namespace fairset::searching
