#include "core/src/search/local/walk.hpp"

namespace fairset::searching {
namespace {

/// A vertex's weight less that of its chosen neighbours.
double count_gain(const Graph& graph, const Selection& chosen, Vertex vertex) {
  double gain = graph.weight(vertex);
  for (Vertex other : graph.neighbors(vertex)) gain -= chosen[other] * graph.weight(other);
  return gain;
}

class GraphWalk final : public Walk {
 public:
  explicit GraphWalk(const Graph& graph) : Walk(graph.vertex_count()), graph_(graph), gains_(graph.weights) {}

  Work sweep(double temperature, Random& random) override {
    Thresholds thresholds(temperature, random);
    const double* const gains = gains_.data();
    const Vertex size = graph_.vertex_count();
    Work work = size;
    for (Vertex vertex = 0; vertex < size; ++vertex) {
      if (gains[vertex] > thresholds.next()) work += insert(vertex);
    }
    return work;
  }

  bool agrees_with_recount() const override {
    for (Vertex vertex : graph_.vertices()) {
      if (gains_[vertex] != (chosen_[vertex] ? barred : count_gain(graph_, chosen_, vertex))) return false;
    }
    return weight_ == weight_of(graph_, chosen_);
  }

 private:
  static constexpr Work insertion_work = 30;

  Work insert(Vertex vertex) {
    const double weight = graph_.weight(vertex);
    double* const gains = gains_.data();
    Work work = insertion_work + graph_.degree(vertex);
    weight_ += gains[vertex];
    for (Vertex other : graph_.neighbors(vertex)) {
      if (gains[other] == barred) {
        const double evicted = graph_.weight(other);
        for (Vertex freed : graph_.neighbors(other)) gains[freed] += evicted;
        gains[other] = evicted;
        chosen_[other] = 0;
        work += graph_.degree(other);
      }
      gains[other] -= weight;
    }
    gains[vertex] = barred;
    chosen_[vertex] = 1;
    return work;
  }

  static constexpr double barred = -std::numeric_limits<double>::infinity();

  const Graph& graph_;
  std::vector<double> gains_;  // a vertex's weight less that of its chosen neighbours; barred if it is chosen
};

struct ChainTuning {
  double equal_depth = 0.3;  ///< the mean loss that a chain may pass through, in weights of a vertex
  double unequal_depth = 0.7;
  double own_share = 0.8;       ///< of that weight is the first vertex's, and the rest the mean of those chosen
  std::size_t most_flips = 24;  ///< after which a chain may only gain
  Work vertex_work = 3;
  Work step_work = 20;
};

/// A move is a chain of insertions, each the best of those that the evictions so far have made easier. It is judged
/// as a whole, and so crosses the barriers that unequal weights raise between good solutions.
class ChainWalk final : public Walk {
 public:
  explicit ChainWalk(const Graph& graph)
      : Walk(graph.vertex_count()),
        graph_(graph),
        uniform_(is_uniform(graph)),
        gains_(graph.weights),
        moved_(graph.vertex_count()) {}

  Work sweep(double temperature, Random& random) override {
    Thresholds thresholds(temperature, random);
    Thresholds depths(uniform_ ? tuning.equal_depth : tuning.unequal_depth, random);
    const double unit = std::max(1.0, weight_ / std::max<std::size_t>(count_, 1));
    work_ = tuning.vertex_work * graph_.vertex_count();
    for (Vertex vertex : graph_.vertices()) {
      if (chosen_[vertex]) continue;
      // Both limits go by the vertex's own weight, so that heavy and light regions thaw alike.
      const double scale = graph_.weight(vertex);
      const double depth = depths.next() * (tuning.own_share * scale + (1 - tuning.own_share) * unit);
      if (gains_[vertex] > depth)
        try_chain(vertex, std::min(0.0, depth), std::min(0.0, thresholds.next() * scale / unit));
    }
    return work_;
  }

  bool agrees_with_recount() const override {
    for (Vertex vertex : graph_.vertices()) {
      if (gains_[vertex] != count_gain(graph_, chosen_, vertex)) return false;
    }
    return weight_ == weight_of(graph_, chosen_);
  }

 private:
  static constexpr ChainTuning tuning{};

  /// The chain may sink to `depth` on its way, and is kept if it ends at `threshold` or above.
  void try_chain(Vertex vertex, double depth, double threshold) {
    const double before = weight_;
    flips_.clear();
    candidates_.clear();
    while (vertex != no_vertex) {
      insert(vertex, depth);
      const double change = weight_ - before;
      const bool may_sink = change < threshold && flips_.size() < tuning.most_flips;
      vertex = best_candidate(may_sink ? std::min(0.0, depth - change) : 0);
    }
    for (Vertex flipped : flips_) moved_[flipped] = 0;
    if (weight_ - before >= threshold) return;
    for (Vertex flipped : flips_) flip(flipped);
  }

  Vertex best_candidate(double least) {
    Vertex best = no_vertex;
    for (Vertex candidate : candidates_) {
      if (gains_[candidate] <= least || moved_[candidate]) continue;
      least = gains_[candidate];
      best = candidate;
    }
    work_ += tuning.step_work + candidates_.size();
    return best;
  }

  void insert(Vertex vertex, double depth) {
    const std::size_t first = flips_.size();
    double* const gains = gains_.data();
    const double weight = graph_.weight(vertex);
    for (Vertex other : graph_.neighbors(vertex)) {
      gains[other] -= weight;
      if (chosen_[other]) flips_.push_back(other);
    }
    for (Vertex evicted : std::span(flips_).subspan(first)) {
      const double freed = graph_.weight(evicted);
      for (Vertex other : graph_.neighbors(evicted)) {
        if ((gains[other] += freed) > depth) candidates_.push_back(other);
      }
      note_flip(evicted);
      moved_[evicted] = 1;
    }
    flips_.push_back(vertex);
    note_flip(vertex);
    moved_[vertex] = 1;
  }

  void flip(Vertex vertex) {
    const double change = chosen_[vertex] ? graph_.weight(vertex) : -graph_.weight(vertex);
    double* const gains = gains_.data();
    for (Vertex other : graph_.neighbors(vertex)) gains[other] += change;
    note_flip(vertex);
  }

  void note_flip(Vertex vertex) {
    const int sign = (chosen_[vertex] ^= 1) ? 1 : -1;
    weight_ += sign * graph_.weight(vertex);
    count_ += sign;
    work_ += tuning.step_work + graph_.degree(vertex);
  }

  const Graph& graph_;
  bool uniform_;
  std::vector<double> gains_;  // a vertex's weight less that of its chosen neighbours
  Selection moved_;            // in this chain
  std::vector<Vertex> flips_;
  std::vector<Vertex> candidates_;
  std::size_t count_ = 0;
  Work work_ = 0;
};

}  // namespace

std::unique_ptr<Walk> make_walk(const Graph& graph) { return std::make_unique<GraphWalk>(graph); }
std::unique_ptr<Walk> make_chain_walk(const Graph& graph) { return std::make_unique<ChainWalk>(graph); }

}  // namespace fairset::searching
