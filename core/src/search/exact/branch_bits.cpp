// At each node, cliques cover as much of the candidates' weight as the best solution leaves room for. A candidate that
// is left over needs no branch if taking it makes some of those cliques unable to give a vertex each (the reasoning of
// Li and Quan's MaxCLQ). Weights are split among cliques, so one vertex may lie in several.
#include <cmath>
#include <deque>
#include <numeric>

#include "core/src/search/bits.hpp"
#include "core/src/search/exact/branch.hpp"

namespace fairset::searching {
namespace {

/// Repeatedly puts last the vertex with the most conflicts left.
std::vector<Vertex> degeneracy_order(const Graph& graph) {
  std::vector<std::int64_t> degrees;
  for (Vertex vertex : graph.vertices()) degrees.push_back(graph.degree(vertex));
  std::vector<Vertex> order(graph.vertex_count());
  std::iota(order.begin(), order.end(), 0);
  for (auto end = order.end(); end != order.begin(); --end) {
    std::iter_swap(end - 1, std::max_element(order.begin(), end,
                                             [&](Vertex one, Vertex other) { return degrees[one] < degrees[other]; }));
    for (Vertex other : graph.neighbors(end[-1])) --degrees[other];
  }
  return order;
}

struct BitSearchTuning {
  double root_steepness = 6;  ///< the work in the first branches of the root grows as this power of their number
  Work node_work = 60;
  Work member_work = 8;  ///< of a clique
  Work look_work = 4;    ///< at a clique, during propagation
  Work forcing_work = 20;
};

class BitSearch {
 public:
  BitSearch(const Graph& graph, double floor, Tree& tree)
      : tree_(tree),
        order_(degeneracy_order(graph)),
        size_(order_.size()),
        words_(words_for(size_)),
        adjacency_(size_, size_),
        cliques_(size_ + 1, size_),
        allowed_(size_ + 1, size_),
        uncovered_(words_),
        scratch_(words_),
        residuals_(size_),
        floor_(floor) {
    std::vector<Vertex> places(size_);
    for (Vertex place = 0; place < size_; ++place) places[order_[place]] = place;
    for (Vertex vertex : order_) {
      weights_.push_back(graph.weight(vertex));
      for (Vertex other : graph.neighbors(vertex)) set_bit(adjacency_[places[vertex]], places[other]);
    }
  }

  std::optional<Selection> run(double share) {
    levels_.emplace_back(words_);
    for (Vertex vertex = 0; vertex < size_; ++vertex) set_bit(levels_[0].candidates.data(), vertex);
    work_ = size_ * size_;
    expand(0, share);
    tree_.budget.spend(work_);
    return std::move(best_);
  }

 private:
  static constexpr BitSearchTuning tuning{};

  struct Level {
    explicit Level(std::size_t words) : candidates(words) {}
    std::vector<Word> candidates;
    std::vector<Vertex> branches;
  };

  void expand(double weight, double share) {
    if (!tree_.budget.spend(std::exchange(work_, tuning.node_work))) return;
    if (weight > floor_) record(weight);
    if (levels_.size() == path_.size() + 1) levels_.emplace_back(words_);
    Level& level = levels_[path_.size()];
    Word* const next = levels_[path_.size() + 1].candidates.data();
    find_branches(level, floor_ - weight);
    if (level.branches.empty()) tree_.explored += share;
    // The small subproblems come first, and each later one may use the vertices before it.
    for (Vertex vertex : level.branches) clear_bit(level.candidates.data(), vertex);
    double index = 0;
    for (Vertex vertex : level.branches) {
      const double part = share * portion(++index, level.branches.size());
      for (std::size_t word = 0; word < words_; ++word) next[word] = level.candidates[word] & ~adjacency_[vertex][word];
      path_.push_back(vertex);
      expand(weight + weights_[vertex], part);
      path_.pop_back();
      if (!tree_.budget.open()) return;
      set_bit(level.candidates.data(), vertex);
    }
  }

  /// The share of a node's work that lies in one branch, counted from 1. At the root they grow steeply.
  double portion(double index, double count) const {
    if (!path_.empty()) return 1 / count;
    return std::pow(index / count, tuning.root_steepness) - std::pow((index - 1) / count, tuning.root_steepness);
  }

  void record(double weight) {
    floor_ = weight;
    best_ = Selection(size_);
    for (Vertex vertex : path_) (*best_)[order_[vertex]] = 1;
  }

  template <class Visit>
  void for_each(const Word* row, Visit visit) const {
    for_each_bit(
        words_, [&](std::size_t word) { return row[word]; }, visit);
  }

  /// Any set of candidates that is heavier than `room` holds one of the branches.
  void find_branches(Level& level, double room) {
    uncovered_ = level.candidates;
    for_each(uncovered_.data(), [&](Vertex vertex) { residuals_[vertex] = weights_[vertex]; });
    shares_.clear();
    while (room > 0 && add_clique(room)) room -= shares_.back();
    level.branches.clear();
    for_each(uncovered_.data(), [&](Vertex vertex) {
      while (residuals_[vertex] > 0 && absorb(vertex, level.candidates.data())) {
      }
      if (residuals_[vertex] > 0) level.branches.push_back(vertex);
    });
  }

  bool add_clique(double share) {
    const std::size_t words = words_;
    Word* const clique = cliques_[shares_.size()];
    std::copy_n(uncovered_.data(), words, clique);
    members_.clear();
    for (std::size_t word = 0; word < words; ++word) {
      Word taken = 0;
      for (Word rest = clique[word]; rest != 0;) {
        const Vertex vertex = 64 * word + std::countr_zero(rest);
        const Word* const row = adjacency_[vertex];
        taken |= rest & -rest;
        rest &= row[word];
        for (std::size_t later = word + 1; later < words; ++later) clique[later] &= row[later];
        members_.push_back(vertex);
        share = std::min(share, residuals_[vertex]);
      }
      clique[word] = taken;
    }
    if (members_.empty()) return false;
    for (Vertex vertex : members_) {
      residuals_[vertex] -= share;
      uncovered_[vertex / 64] &= ~(static_cast<Word>(residuals_[vertex] == 0) << vertex % 64);
    }
    shares_.push_back(share);
    work_ += (members_.size() + 1) * (tuning.member_work + words / 2);
    return true;
  }

  /// Supposes that the vertex is taken and that each clique gives a vertex. If that fails, one of those involved gives
  /// nothing, so their least share covers that much of the vertex's weight.
  bool absorb(Vertex vertex, const Word* candidates) {
    const std::size_t words = words_;
    open_.clear();
    for (std::uint32_t clique = 0; clique < shares_.size(); ++clique) {
      if (shares_[clique] > 0) open_.push_back(clique);
    }
    forced_.clear();
    Word* allowed = allowed_[0];
    for (std::size_t word = 0; word < words; ++word) allowed[word] = candidates[word] & ~adjacency_[vertex][word];
    for (std::size_t next = 0, quiet = 0; quiet < open_.size(); next = next + 1 < open_.size() ? next + 1 : 0) {
      const Word* const clique = cliques_[open_[next]];
      int count = 0;
      for (std::size_t word = 0; word < words; ++word) count += std::popcount(clique[word] & allowed[word]);
      work_ += tuning.look_work + words;
      ++quiet;
      if (count > 1) continue;
      if (count == 0) {
        pay(vertex, open_[next]);
        return true;
      }
      std::size_t at = 0;
      while ((clique[at] & allowed[at]) == 0) ++at;
      const Vertex only = 64 * at + std::countr_zero(clique[at] & allowed[at]);
      forced_.push_back(open_[next]);
      for (std::size_t word = 0; word < words; ++word) allowed[words + word] = allowed[word] & ~adjacency_[only][word];
      allowed += words;
      open_[next] = open_.back();
      open_.pop_back();
      quiet = 0;
      work_ += tuning.forcing_work;
    }
    return false;
  }

  /// Traces which cliques had a part in emptying this one, and moves their least share to the vertex.
  void pay(Vertex vertex, std::uint32_t emptied) {
    open_.assign(1, emptied);
    std::copy_n(cliques_[emptied], words_, scratch_.data());
    for (std::size_t step = forced_.size(); step-- > 0;) {
      Word barred = 0;
      for (std::size_t word = 0; word < words_; ++word) {
        barred |= scratch_[word] & allowed_[step][word] & ~allowed_[step + 1][word];
      }
      if (barred == 0) continue;
      open_.push_back(forced_[step]);
      for (std::size_t word = 0; word < words_; ++word) scratch_[word] |= cliques_[open_.back()][word];
    }
    double share = residuals_[vertex];
    for (std::uint32_t clique : open_) share = std::min(share, shares_[clique]);
    for (std::uint32_t clique : open_) shares_[clique] -= share;
    residuals_[vertex] -= share;
  }

  Tree& tree_;
  std::vector<Vertex> order_;  // vertices are numbered by their place in it
  std::size_t size_;
  std::size_t words_;
  std::vector<double> weights_;
  BitMatrix adjacency_;
  std::deque<Level> levels_;
  std::vector<Vertex> path_;

  BitMatrix cliques_;
  std::vector<double> shares_;  // the weight that each clique covers in each of its vertices
  BitMatrix allowed_;           // row i: the candidates that the first i forced vertices leave
  std::vector<Word> uncovered_;
  std::vector<Word> scratch_;
  std::vector<double> residuals_;
  std::vector<Vertex> members_;
  std::vector<std::uint32_t> open_;
  std::vector<std::uint32_t> forced_;  // cliques whose only allowed vertex had to be taken

  double floor_;
  std::optional<Selection> best_;
  Work work_ = 0;
};

}  // namespace

std::optional<Selection> branch_on_bits(const Graph& graph, double floor, Tree& tree, double share) {
  return BitSearch(graph, floor, tree).run(share);
}

}  // namespace fairset::searching
