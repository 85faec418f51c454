#pragma once

#include <algorithm>
#include <deque>

#include "core/src/search/problem.hpp"

namespace fairset::searching {

/// A graph that loses and gains vertices on trial, and remembers which vertices have seen a change.
class RevocableGraph {
 public:
  struct Size {
    std::size_t vertices = 0;
    std::size_t edges = 0;
    double weight = 0;
  };

  explicit RevocableGraph(const Graph& graph)
      : weights_(graph.weights), alive_(graph.vertex_count(), 1), queued_(graph.vertex_count()) {
    for (Vertex vertex : graph.vertices()) {
      lists_.emplace_back(graph.neighbors(vertex).begin(), graph.neighbors(vertex).end());
      degrees_.push_back(graph.degree(vertex));
    }
    size_ = committed_ = {graph.vertex_count(), graph.incidence_count() / 2, weight_of(graph, alive_)};
  }

  /// One more than the highest number of a vertex.
  Vertex end() const { return lists_.size(); }
  const Size& size() const { return size_; }
  const Size& committed_size() const { return committed_; }
  bool alive(Vertex vertex) const { return alive_[vertex]; }
  double weight(Vertex vertex) const { return weights_[vertex]; }
  std::size_t degree(Vertex vertex) const { return degrees_[vertex]; }
  /// The neighbours, ascending, among some that were removed on trial.
  std::span<const Vertex> listed(Vertex vertex) const { return lists_[vertex]; }

  void remove(Vertex vertex) {
    alive_[vertex] = 0;
    size_ = {size_.vertices - 1, size_.edges - degrees_[vertex], size_.weight - weights_[vertex]};
    for (Vertex other : lists_[vertex]) {
      if (!alive_[other]) continue;
      --degrees_[other];
      touch(other);
    }
    changes_.push_back(vertex);
  }

  /// Adds the vertex `end()`. Its neighbours must be alive and ascending.
  void add(double weight, std::vector<Vertex> neighbors) {
    const Vertex vertex = end();
    size_ = {size_.vertices + 1, size_.edges + neighbors.size(), size_.weight + weight};
    for (Vertex other : neighbors) {
      lists_[other].push_back(vertex);
      ++degrees_[other];
    }
    degrees_.push_back(neighbors.size());
    lists_.push_back(std::move(neighbors));
    weights_.push_back(weight);
    alive_.push_back(1);
    queued_.push_back(0);
    touch(vertex);
    changes_.push_back(no_vertex);
  }

  void commit() {
    for (Vertex removed : changes_) {
      if (removed == no_vertex) continue;
      for (Vertex other : lists_[removed]) {
        if (!alive_[other] || lists_[other].size() == degrees_[other]) continue;
        std::erase_if(lists_[other], [&](Vertex vertex) { return !alive_[vertex]; });
      }
    }
    changes_.clear();
    committed_ = size_;
  }

  void revoke() {
    for (Vertex vertex : queue_) queued_[vertex] = 0;
    queue_.clear();
    for (; !changes_.empty(); changes_.pop_back()) changes_.back() == no_vertex ? drop_last() : revive(changes_.back());
    size_ = committed_;
  }

  void touch(Vertex vertex) {
    if (std::exchange(queued_[vertex], 1) == 0) queue_.push_back(vertex);
  }
  Vertex next_changed() {
    while (!queue_.empty()) {
      const Vertex vertex = queue_.front();
      queue_.pop_front();
      queued_[vertex] = 0;
      if (alive_[vertex]) return vertex;
    }
    return no_vertex;
  }

  /// The committed graph on its living vertices, which are `kept`.
  Graph compacted(std::span<const Vertex> kept) const {
    std::vector<Vertex> places(end());
    for (Vertex place = 0; place < kept.size(); ++place) places[kept[place]] = place;
    Graph graph;
    for (Vertex vertex : kept) {
      for (Vertex other : lists_[vertex]) graph.heads.push_back(places[other]);
      graph.close_vertex(weights_[vertex]);
    }
    return graph;
  }

 private:
  void revive(Vertex vertex) {
    alive_[vertex] = 1;
    for (Vertex other : lists_[vertex]) degrees_[other] += alive_[other];
  }

  void drop_last() {
    for (Vertex other : lists_.back()) {
      lists_[other].pop_back();
      --degrees_[other];
    }
    lists_.pop_back();
    weights_.pop_back();
    degrees_.pop_back();
    alive_.pop_back();
    queued_.pop_back();
  }

  std::vector<std::vector<Vertex>> lists_;
  std::vector<double> weights_;
  std::vector<std::uint32_t> degrees_;
  Selection alive_;
  Selection queued_;
  std::deque<Vertex> queue_;
  std::vector<Vertex> changes_;  // since the last commit: a removed vertex, or no_vertex for an added one
  Size size_;
  Size committed_;
};

}  // namespace fairset::searching
