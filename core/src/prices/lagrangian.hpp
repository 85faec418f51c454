// The linear relaxation, solved by coordinate ascent on its augmented Lagrangian.
//
// Each hyperedge has a price y and a penalty p. At load ℓ it charges each of its vertices max(0, y + p(ℓ − capacity)),
// or a negative amount below its floor. A sweep moves each x(v) in [0, 1] by (w(v) − charges) / Σ p, and then moves
// the prices half way to the charges. A "push" γ adds γ(x − ½) to each slope, which drives x to 0 or 1 while the
// rest adapts. Blocks of vertices are visited in a new random order each time; in a fixed order the prices oscillate.
#pragma once

#include <cstdint>
#include <vector>

#include "core/src/random.hpp"
#include "fairset/hypergraph.hpp"

namespace fairset {

class Lagrangian {
 public:
  /// The hypergraph must be flat. Copies share it.
  Lagrangian(const Hypergraph& graph, std::uint64_t seed);

  /// `push` is relative to the typical weight. Most sweeps skip the vertices that are held firmly at 0 or 1.
  void sweep(double push = 0);
  /// Multiplies every penalty.
  void scale_penalties(double factor);
  void reseed(std::uint64_t seed) { random_ = Random(seed); }

  const std::vector<double>& prices() const { return prices_; }
  float value(VertexId vertex) const { return columns_[vertex].value; }
  double objective() const;
  std::size_t active() const { return active_.size(); }

 private:
  struct Row {
    double level = 0;  // y + p(ℓ − capacity)
    double penalty = 0;
  };
  struct Column {
    float weight = 0;
    float step = 0;  // 1 / Σ p
    float value = 0;
  };

  template <bool Floors>
  float move(VertexId vertex, double push);
  template <bool Floors>
  void move_all(double push);
  template <bool Floors>
  void move_active(double push);
  void update_prices();

  const Hypergraph* graph_;
  Random random_;
  double typical_weight_ = 1;
  std::vector<Row> rows_;
  std::vector<double> widths_;  // p(capacity − floor), if there are floors
  std::vector<double> prices_;
  std::vector<Column> columns_;
  std::vector<VertexId> active_;
  std::vector<std::uint32_t> blocks_;
  int sweeps_ = 0;
};

}  // namespace fairset
