// The linear relaxation, solved by coordinate ascent on its augmented Lagrangian.
//
// Each hyperedge has a price y and a penalty p. At load ℓ it charges each of its vertices max(0, y + p(ℓ − capacity)),
// or a negative amount below its floor. A sweep moves each x(v) in [0, 1] in step with (w(v) − charges) / Σ p, and then
// moves the prices most of the way to the charges. A "push" γ adds γ(x − ½) to each slope, which drives x to 0 or 1
// while the rest adapts. Blocks of vertices are visited in a new random order each time; in a fixed order the prices
// oscillate.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/src/support/random.hpp"
#include "fairset/hypergraph.hpp"

namespace fairset {

class Lagrangian {
 public:
  /// The hypergraph must be flat. Copies share it.
  Lagrangian(const Hypergraph& graph, std::uint64_t seed);

  /// `push` is relative to the typical weight. Vertices that are held firmly at 0 or 1 are only looked at now and then.
  void sweep(double push = 0);
  /// Multiplies every penalty.
  void scale_penalties(double factor);
  void set_prices(std::span<const double> prices);
  void reseed(std::uint64_t seed) { random_ = Random(seed); }

  const std::vector<double>& prices() const { return prices_; }
  std::vector<float> values() const;

 private:
  struct Row {
    double level = 0;  // y + p(ℓ − capacity)
    double penalty = 0;
  };
  /// Rows are read four at a time, padded with rows that charge nothing, so that the loop has no branch to mispredict.
  using Quad = std::array<std::uint32_t, 4>;
  /// A vertex that still moves, with all that a sweep reads about it in one place.
  struct Column {
    float weight;
    float step;  // 1 / Σ p
    float value;
    std::uint32_t quads;
  };
  struct Block {
    std::uint32_t column;
    std::uint32_t quad;
  };

  template <bool Floors>
  double charge(std::uint32_t row) const;
  template <bool Floors>
  void choose_active(double push);
  void activate(VertexId vertex, double penalties);
  /// Prefetches the rows of one block, and the columns of the one after it.
  void fetch(Block next, Block after_next) const;
  template <bool Floors>
  void move_active(double push);
  void update_prices();

  const Hypergraph* graph_;
  Random random_;
  double typical_weight_ = 1;
  std::vector<Row> rows_;
  std::vector<double> widths_;  // p(capacity − floor), if there are floors
  std::vector<double> prices_;
  std::vector<float> values_;  // out of date for active vertices

  std::vector<VertexId> active_;
  std::vector<Column> columns_;
  std::vector<Quad> quads_;
  std::vector<Block> blocks_;
  int sweeps_ = 0;
  int next_choice_ = 0;
};

}  // namespace fairset
