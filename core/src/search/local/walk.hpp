// The random walks that annealing steers. A move puts a vertex in and evicts what stands in its way. One that loses
// weight d is made with probability about exp(−d / temperature). Vertices are tried in order, which is kind to the
// cache and makes a refusal nearly free.
#pragma once

#include <bit>
#include <cmath>
#include <memory>

#include "core/src/search/budget.hpp"
#include "core/src/search/problem.hpp"
#include "core/src/support/random.hpp"

namespace fairset::searching {

/// A feasible selection, empty at first.
class Walk {
 public:
  explicit Walk(std::size_t size) : chosen_(size) {}
  virtual ~Walk() = default;

  /// Tries each vertex once.
  virtual Work sweep(double temperature, Random& random) = 0;
  /// Whether what the walk keeps up to date is right.
  virtual bool agrees_with_recount() const = 0;
  const Selection& selection() const { return chosen_; }
  double weight() const { return weight_; }

 protected:
  Selection chosen_;
  double weight_ = 0;
};

std::unique_ptr<Walk> make_walk(const Graph& graph);
std::unique_ptr<Walk> make_walk(const Hypergraph& graph);
/// Its moves are chains of insertions.
std::unique_ptr<Walk> make_chain_walk(const Graph& graph);

/// Draws the least gain that a move must have.
class Thresholds {
 public:
  Thresholds(double temperature, Random& random)
      : scale_(temperature * std::log(2.0) / (1 << 23)), state_(random.bits()) {}

  double next() {
    state_ = state_ * knuth_multiplier + knuth_increment;
    // A float's bits are nearly its logarithm. The zero is set so that a third of the moves that change nothing are
    // refused, or sweeps would undo each other in step.
    constexpr std::int32_t zero = std::bit_cast<std::int32_t>(0x1p31F * 2 / 3);
    return scale_ * (std::bit_cast<std::int32_t>(static_cast<float>(static_cast<std::int32_t>(state_ >> 33))) - zero);
  }

 private:
  static constexpr std::uint64_t knuth_multiplier = 6364136223846793005;
  static constexpr std::uint64_t knuth_increment = 1442695040888963407;

  double scale_;
  std::uint64_t state_;
};

}  // namespace fairset::searching
