#pragma once

#include <algorithm>
#include <numeric>

#include "core/src/search/problem.hpp"

namespace fairset::searching {

/// The record of a presolve, which turns a solution of the reduced problem into one of the original that is heavier
/// by at least the offset. Vertices are given by their numbers in the problem as it stands.
class Trail {
 public:
  explicit Trail(std::size_t size) : size_(size), numbered_(size), originals_(size) {
    std::iota(originals_.begin(), originals_.end(), 0);
  }

  double offset() const { return offset_; }
  void add_offset(double weight) { offset_ += weight; }

  /// Defers a choice: `if_any` is chosen if one of the `watched` is, and otherwise `if_none`. Either may be no_vertex.
  void defer(std::span<const Vertex> watched, Vertex if_any, Vertex if_none) {
    for (Vertex vertex : watched) watched_.push_back(originals_[vertex]);
    steps_.push_back({static_cast<std::uint32_t>(watched.size()), original(if_any), original(if_none)});
  }
  /// The same, where `if_all` is chosen if all of the `watched` are.
  void defer_to_all(std::span<const Vertex> watched, Vertex if_all, Vertex otherwise) {
    defer(watched, otherwise, if_all);
    steps_.back().looks_for = 0;
  }
  void take(Vertex vertex, double weight) {
    defer({}, no_vertex, vertex);
    add_offset(weight);
  }
  /// Numbers a vertex that a rule has made, after all others.
  Vertex add_vertex() {
    originals_.push_back(numbered_++);
    return originals_.size() - 1;
  }
  /// From now on, vertex i is the one that was kept[i].
  void renumber(std::span<const Vertex> kept) {
    std::vector<Vertex> originals;
    originals.reserve(kept.size());
    for (Vertex vertex : kept) originals.push_back(originals_[vertex]);
    originals_ = std::move(originals);
  }

  Selection lift(const Selection& reduced) const {
    Selection chosen(numbered_);
    for (Vertex vertex = 0; vertex < reduced.size(); ++vertex) chosen[originals_[vertex]] = reduced[vertex];
    auto end = watched_.end();
    for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
      const auto begin = end - step->watched;
      const bool any = std::any_of(begin, end, [&](Vertex vertex) { return chosen[vertex] == step->looks_for; });
      if (const Vertex vertex = any ? step->if_any : step->if_none; vertex != no_vertex) chosen[vertex] = 1;
      end = begin;
    }
    chosen.resize(size_);
    return chosen;
  }

 private:
  struct Step {
    std::uint32_t watched;
    Vertex if_any;
    Vertex if_none;
    std::uint8_t looks_for = 1;
  };
  Vertex original(Vertex vertex) const { return vertex == no_vertex ? vertex : originals_[vertex]; }

  std::size_t size_;
  Vertex numbered_;  // the original vertices, and those made since
  std::vector<Vertex> originals_;
  std::vector<Step> steps_;
  std::vector<Vertex> watched_;
  double offset_ = 0;
};

/// The problem on the ascending vertices `kept`, which the trail then refers to.
template <class Problem>
Problem keep_only(const Problem& problem, const std::vector<Vertex>& kept, Trail& trail) {
  trail.renumber(kept);
  return induced(problem, kept);
}

}  // namespace fairset::searching
