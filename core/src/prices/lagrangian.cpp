#include "core/src/prices/lagrangian.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace fairset {
namespace {

constexpr std::uint32_t block_size = 64;

}  // namespace

Lagrangian::Lagrangian(const Hypergraph& graph, std::uint64_t seed)
    : graph_(&graph),
      random_(seed),
      rows_(graph.edge_count()),
      prices_(graph.edge_count()),
      columns_(graph.vertex_count()) {
  double magnitude = 0;
  for (VertexId vertex : graph.vertices()) magnitude += std::abs(graph.weight(vertex));
  if (magnitude > 0) typical_weight_ = magnitude / static_cast<double>(graph.vertex_count());

  if (graph.has_floors()) widths_.resize(graph.edge_count());
  for (EdgeId edge : graph.edges()) {
    const int size = static_cast<int>(graph.members(edge).size());
    const int capacity = std::min(graph.capacity(edge), size);
    const int expected_load = std::max(1, capacity < size ? capacity : graph.floor(edge));
    const double penalty = 0.3 * typical_weight_ / std::pow(expected_load, 0.5);
    rows_[edge] = {-penalty * capacity, penalty};
    if (graph.has_floors()) widths_[edge] = penalty * (capacity - graph.floor(edge));
  }
  for (VertexId vertex : graph.vertices()) {
    double penalties = 1e-6 * typical_weight_;
    for (EdgeId edge : graph.edges_of(vertex)) penalties += rows_[edge].penalty;
    columns_[vertex] = {static_cast<float>(graph.weight(vertex)), static_cast<float>(1 / penalties), 0};
  }
}

/// Returns where the vertex would go if it were not held within [0, 1].
template <bool Floors>
inline float Lagrangian::move(VertexId vertex, double push) {
  Column& column = columns_[vertex];
  const auto edges = graph_->edges_of(vertex);
  double charges = 0;  // twice over: a + |a| is 2 max(0, a), without a branch
  for (EdgeId edge : edges) {
    const double level = rows_[edge].level;
    charges += level + std::abs(level);
    if constexpr (Floors) charges += level + widths_[edge] - std::abs(level + widths_[edge]);
  }
  const double slope = column.weight + push * (column.value - 0.5) - 0.5 * charges;
  const auto wanted = static_cast<float>(column.value + slope * column.step);
  const float value = std::min(std::max(wanted, 0.0F), 1.0F);
  const double change = static_cast<double>(value) - column.value;
  if (change == 0) return wanted;
  column.value = value;
  for (EdgeId edge : edges) rows_[edge].level += rows_[edge].penalty * change;
  return wanted;
}

template <bool Floors>
void Lagrangian::move_all(double push) {
  const float margin = 0.3;
  const std::uint32_t count = columns_.size();
  blocks_.resize((count + block_size - 1) / block_size);
  std::iota(blocks_.begin(), blocks_.end(), 0);
  random_.shuffle(blocks_);
  std::vector<std::uint64_t> loose(blocks_.size());
  for (const std::uint32_t block : blocks_) {
    std::uint64_t bits = 0;
    for (std::uint32_t index = block * block_size; index < std::min(count, (block + 1) * block_size); ++index) {
      const float wanted = move<Floors>(VertexId(index), push);
      bits |= static_cast<std::uint64_t>(std::abs(wanted - 0.5F) < 0.5F + margin) << index % block_size;
    }
    loose[block] = bits;
  }
  active_.clear();
  for (std::size_t block = 0; block < loose.size(); ++block) {
    for (std::uint64_t bits = loose[block]; bits != 0; bits &= bits - 1) {
      active_.emplace_back(block * block_size + std::countr_zero(bits));
    }
  }
}

template <bool Floors>
void Lagrangian::move_active(double push) {
  const std::uint32_t count = active_.size();
  blocks_.resize((count + block_size - 1) / block_size);
  std::iota(blocks_.begin(), blocks_.end(), 0);
  random_.shuffle(blocks_);
  for (const std::uint32_t block : blocks_) {
    for (std::uint32_t index = block * block_size; index < std::min(count, (block + 1) * block_size); ++index) {
      move<Floors>(active_[index], push);
    }
  }
}

void Lagrangian::sweep(double push) {
  push *= typical_weight_;
  const bool all = sweeps_ < 8 || sweeps_ % std::min(2 + sweeps_ / 16, 10) == 0;
  ++sweeps_;
  if (graph_->has_floors()) {
    all ? move_all<true>(push) : move_active<true>(push);
  } else {
    all ? move_all<false>(push) : move_active<false>(push);
  }
  update_prices();
}

void Lagrangian::update_prices() {
  const double alpha = 0.5;
  for (std::size_t edge = 0; edge < rows_.size(); ++edge) {
    const double halfway = prices_[edge] + alpha * (rows_[edge].level - prices_[edge]);
    double price = std::max(0.0, halfway);
    if (!widths_.empty()) price += std::min(0.0, halfway + alpha * widths_[edge]);
    rows_[edge].level += price - prices_[edge];
    prices_[edge] = price;
  }
}

void Lagrangian::scale_penalties(double factor) {
  for (std::size_t edge = 0; edge < rows_.size(); ++edge) {
    rows_[edge] = {prices_[edge] + (rows_[edge].level - prices_[edge]) * factor, rows_[edge].penalty * factor};
  }
  for (double& width : widths_) width *= factor;
  for (Column& column : columns_) column.step = static_cast<float>(column.step / factor);
}

double Lagrangian::objective() const {
  double total = 0;
  for (const Column& column : columns_) total += static_cast<double>(column.weight) * column.value;
  return total;
}

}  // namespace fairset
