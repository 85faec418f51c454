#include "core/src/prices/lagrangian.hpp"

#include <algorithm>
#include <cmath>

namespace fairset {
namespace {

/// Vertices are visited in blocks of this size, and within a block in steps that are prime to it.
constexpr std::uint32_t block_size = 64;
constexpr std::uint32_t step_in_block = 9;
// Several, so that padding does not make each vertex wait for the one before.
constexpr std::uint32_t padding_rows = 16;
/// The penalty on a capacity of 1, relative to the typical weight.
constexpr double unit_penalty = 0.6;
/// A vertex is left out of the sweeps if its slope would carry it this far past the end that it is at.
constexpr double settled_margin = 0.15;
/// Settled vertices are looked at again after this many sweeps, at first and at most.
constexpr int first_sweeps_unseen = 5;
constexpr int most_sweeps_unseen = 20;
/// Keeps the step of a vertex in no hyperedge finite; relative to the typical weight.
constexpr double least_penalty_sum = 1e-6;
/// Past this many active vertices, a sweep fetches memory ahead.
constexpr std::size_t most_columns_in_cache = 200'000;
/// How much of the way to its charge a price moves after a sweep.
constexpr double price_step = 0.8;
/// How far a vertex moves, relative to the step that would be best if nothing else moved.
constexpr double over_relaxation = 1.4;

/// max(0, number), without a branch.
double positive_part(double number) { return 0.5 * (number + std::abs(number)); }

}  // namespace

Lagrangian::Lagrangian(const Hypergraph& graph, std::uint64_t seed)
    : graph_(&graph),
      random_(seed),
      rows_(graph.edge_count() + padding_rows),
      widths_(graph.has_floors() ? rows_.size() : 0),
      prices_(graph.edge_count()),
      values_(graph.vertex_count()) {
  double magnitude = 0;
  double weighted = 0;  // A count weighs few vertices, and its prices are no smaller for that.
  for (VertexId vertex : graph.vertices()) {
    magnitude += std::abs(graph.weight(vertex));
    weighted += graph.weight(vertex) != 0 ? 1 : 0;
  }
  if (magnitude > 0) typical_weight_ = magnitude / weighted;

  for (EdgeId edge : graph.edges()) {
    const int size = static_cast<int>(graph.members(edge).size());
    const int capacity = std::min(graph.capacity(edge), size);
    const int expected_load = std::max(1, capacity < size ? capacity : graph.floor(edge));
    const double penalty = unit_penalty * typical_weight_ / std::sqrt(expected_load);
    rows_[edge] = {-penalty * capacity, penalty};
    if (graph.has_floors()) widths_[edge] = penalty * (capacity - graph.floor(edge));
  }
  active_.reserve(graph.vertex_count());
  columns_.reserve(graph.vertex_count());
  quads_.reserve(graph.vertex_count());
}

template <bool Floors>
double Lagrangian::charge(std::uint32_t row) const {
  const double level = rows_[row].level;
  if constexpr (Floors) return positive_part(level) - positive_part(-level - widths_[row]);
  return positive_part(level);
}

template <bool Floors>
void Lagrangian::choose_active(double push) {
  for (std::size_t index = 0; index < active_.size(); ++index) values_[active_[index]] = columns_[index].value;
  active_.clear();
  columns_.clear();
  quads_.clear();
  blocks_.clear();
  for (std::size_t start = 0; start < values_.size(); start += block_size) {
    for (std::uint32_t offset = 0; offset < block_size; ++offset) {
      // Neighbours tend to share a row. Spread apart, their updates can overlap in the processor.
      const VertexId vertex(start + offset * step_in_block % block_size);
      if (vertex >= values_.size()) continue;
      const double value = values_[vertex];
      double slope = graph_->weight(vertex) + push * (value - 0.5);
      double penalties = least_penalty_sum * typical_weight_;
      for (EdgeId edge : graph_->edges_of(vertex)) {
        slope -= charge<Floors>(edge);
        penalties += rows_[edge].penalty;
      }
      const double outward_slope = slope * (2 * value - 1);
      if (value * (1 - value) > 0 || outward_slope < settled_margin * penalties) activate(vertex, penalties);
    }
  }
}

void Lagrangian::activate(VertexId vertex, double penalties) {
  if (columns_.size() % block_size == 0) {
    blocks_.push_back({static_cast<std::uint32_t>(columns_.size()), static_cast<std::uint32_t>(quads_.size())});
  }
  const auto edges = graph_->edges_of(vertex);
  const auto padding = static_cast<std::uint32_t>(prices_.size() + columns_.size() % padding_rows);
  const auto row = [&](std::size_t index) -> std::uint32_t { return index < edges.size() ? +edges[index] : padding; };
  for (std::size_t index = 0; index < edges.size(); index += 4) {
    quads_.push_back({row(index), row(index + 1), row(index + 2), row(index + 3)});
  }
  columns_.push_back({static_cast<float>(graph_->weight(vertex)), static_cast<float>(over_relaxation / penalties),
                      values_[vertex], static_cast<std::uint32_t>((edges.size() + 3) / 4)});
  active_.push_back(vertex);
}

void Lagrangian::fetch(Block next, Block after_next) const {
  constexpr std::size_t per_cache_line = 4;
  for (std::size_t offset = 0; offset < block_size; offset += per_cache_line) {
    __builtin_prefetch(&columns_[std::min(after_next.column + offset, columns_.size() - 1)]);
    __builtin_prefetch(quads_.data() + std::min(after_next.quad + offset, quads_.size()));
  }
  for (std::size_t quad = next.quad; quad < std::min<std::size_t>(next.quad + block_size, quads_.size()); ++quad) {
    for (const std::uint32_t row : quads_[quad]) __builtin_prefetch(&rows_[row], 0, 2);
  }
}

template <bool Floors>
void Lagrangian::move_active(double push) {
  random_.shuffle(blocks_);
  for (std::size_t turn = 0; turn < blocks_.size(); ++turn) {
    const Block block = blocks_[turn];
    if (columns_.size() > most_columns_in_cache && turn + 2 < blocks_.size())
      fetch(blocks_[turn + 1], blocks_[turn + 2]);
    const Quad* next = quads_.data() + block.quad;
    const std::size_t count = std::min<std::size_t>(block_size, columns_.size() - block.column);
    for (Column& column : std::span(columns_).subspan(block.column, count)) {
      const std::span<const Quad> quads(next, column.quads);
      next += column.quads;
      double slope = column.weight + push * (column.value - 0.5);
      for (const Quad& quad : quads) {
        slope -=
            (charge<Floors>(quad[0]) + charge<Floors>(quad[1])) + (charge<Floors>(quad[2]) + charge<Floors>(quad[3]));
      }
      const double wanted = positive_part(column.value + slope * column.step);
      const auto value = static_cast<float>(wanted - positive_part(wanted - 1));
      const double change = static_cast<double>(value) - column.value;
      column.value = value;
      for (const Quad& quad : quads) {
        const std::array rows{&rows_[quad[0]], &rows_[quad[1]], &rows_[quad[2]], &rows_[quad[3]]};
        const auto moved = [&](int index) { return rows[index]->level + rows[index]->penalty * change; };
        const std::array levels{moved(0), moved(1), moved(2), moved(3)};
        for (int index = 0; index < 4; ++index) rows[index]->level = levels[index];
      }
    }
  }
}

void Lagrangian::sweep(double push) {
  push *= typical_weight_;
  if (sweeps_++ == next_choice_) {
    graph_->has_floors() ? choose_active<true>(push) : choose_active<false>(push);
    next_choice_ += std::min(first_sweeps_unseen + sweeps_ / 2, most_sweeps_unseen);
  }
  graph_->has_floors() ? move_active<true>(push) : move_active<false>(push);
  update_prices();
}

void Lagrangian::update_prices() {
  for (std::size_t edge = 0; edge < prices_.size(); ++edge) {
    const double moved = prices_[edge] + price_step * (rows_[edge].level - prices_[edge]);
    double price = positive_part(moved);
    if (!widths_.empty()) price -= positive_part(-moved - price_step * widths_[edge]);
    rows_[edge].level += price - prices_[edge];
    prices_[edge] = price;
  }
}

void Lagrangian::scale_penalties(double factor) {
  for (std::size_t edge = 0; edge < prices_.size(); ++edge) {
    rows_[edge] = {prices_[edge] + (rows_[edge].level - prices_[edge]) * factor, rows_[edge].penalty * factor};
  }
  for (double& width : widths_) width *= factor;
  for (Column& column : columns_) column.step = static_cast<float>(column.step / factor);
}

void Lagrangian::set_prices(std::span<const double> prices) {
  for (std::size_t edge = 0; edge < prices_.size(); ++edge) {
    rows_[edge].level += prices[edge] - prices_[edge];
    prices_[edge] = prices[edge];
  }
}

std::vector<float> Lagrangian::values() const {
  std::vector<float> values = values_;
  for (std::size_t index = 0; index < active_.size(); ++index) values[active_[index]] = columns_[index].value;
  return values;
}

}  // namespace fairset
