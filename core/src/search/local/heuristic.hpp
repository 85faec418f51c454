// The local searches. Each offers what it finds to the elite, and can be paused and resumed.
#pragma once

#include <memory>

#include "core/src/search/budget.hpp"
#include "core/src/search/exact/cover.hpp"
#include "core/src/search/local/elite.hpp"

namespace fairset::searching {

inline constexpr std::size_t most_below_huge = 250'000;

/// Whether a problem is so large that seconds allow only a few hundred passes over it.
template <class Problem>
bool is_huge(const Problem& problem) {
  return problem.vertex_count() > most_below_huge;
}

/// Below this many vertices, two solutions seldom differ in more than one region.
inline constexpr std::size_t least_to_recombine = 1000;
/// A search that never rests offers a parent each time it has done this much work for each vertex.
inline constexpr Work work_per_parent = 3000;

/// The promise of a method that is all but useless now.
inline constexpr double faint_promise = 0.001;

class Heuristic {
 public:
  virtual ~Heuristic() = default;
  /// Goes on for about this much work, and returns how much it did.
  virtual Work run(Work work) = 0;
  /// The share of its usual time that it now deserves.
  virtual double promise() const { return 1; }
  /// Whether it has anything to do now.
  virtual bool is_ready() const { return true; }
  /// Whether it has planned by the clock to use all the time that is left.
  virtual bool is_final() const { return false; }
};

/// A search whose fresh starts keep ending at the best known weight has found all that it can. One that gets there
/// only now and then may still get further.
class Repeats {
 public:
  void note(double reached, double best) {
    if (best > best_) count_ = 0;
    best_ = best;
    count_ = std::max(0.0, count_ + (reached >= best ? 1 : -miss_weight));
  }
  double promise() const { return std::max(least_promise, 1 / (1 + count_ / halving_count)); }

 private:
  static constexpr double miss_weight = 0.25;  // the repeats that one worse start cancels
  static constexpr double halving_count = 8;   // of the repeats that halve the promise
  static constexpr double least_promise = 0.1;

  double best_ = 0;
  double count_ = 0;
};

/// Simulated annealing in ever longer rounds. On a problem so large that few rounds fit, the last round is stretched
/// to end at the stop.
std::unique_ptr<Heuristic> make_annealing(Elite<Graph>& elite, std::uint64_t seed, const Stop& stop);
std::unique_ptr<Heuristic> make_annealing(Elite<Hypergraph>& elite, std::uint64_t seed, const Stop& stop);
/// The same by chains of insertions, which is the best on sparse graphs and with unequal weights.
std::unique_ptr<Heuristic> make_chain_annealing(Elite<Graph>& elite, std::uint64_t seed, const Stop& stop);

/// Searches the vertices on which the elite and its latest parents disagree.
std::unique_ptr<Heuristic> make_recombination(Elite<Graph>& elite, std::uint64_t seed, const Stop& stop);
std::unique_ptr<Heuristic> make_recombination(Elite<Hypergraph>& elite, std::uint64_t seed, const Stop& stop);

/// Search among overfull solutions, with a growing penalty on each constraint that stays broken.
std::unique_ptr<Heuristic> make_weighting(Elite<Graph>& elite, std::uint64_t seed);
std::unique_ptr<Heuristic> make_weighting(Elite<Hypergraph>& elite, std::uint64_t seed);
std::unique_ptr<Heuristic> make_weighting(Elite<Graph>& elite, const Hypergraph& cliques, std::uint64_t seed);

/// The same for a hitting set, by swaps that are judged as a whole.
std::unique_ptr<Heuristic> make_hitting(Elite<Hypergraph>& elite, std::uint64_t seed);

/// Tabu search by swaps. It keeps an adjacency matrix.
std::unique_ptr<Heuristic> make_tabu(Elite<Graph>& elite, std::uint64_t seed);

/// Restarts that prefer the vertices seen least in local optima, which finds sets hidden among vertices of high
/// degree. It keeps an adjacency matrix.
std::unique_ptr<Heuristic> make_rotation(Elite<Graph>& elite, std::uint64_t seed);

inline constexpr std::uint8_t most_slots = 255;
/// Search with one vertex from each of at most `most_slots` cliques that partition a graph of equal weights.
std::unique_ptr<Heuristic> make_slots(Elite<Graph>& elite, const Cliques& cliques, std::uint64_t seed);

}  // namespace fairset::searching
