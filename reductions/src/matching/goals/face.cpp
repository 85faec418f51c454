#include "reductions/src/matching/goals/face.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "core/src/model/check.hpp"
#include "core/src/support/random.hpp"

namespace fairset::matching {
namespace {

/// Far above the rounding error of a sum in doubles, relative to the magnitudes in it.
constexpr double rounding_margin = 1e-12;

/// Collects hyperedges, and merges those with the same vertices.
class EdgeMerger {
 public:
  void add(EdgeId origin, std::span<const VertexId> members, Limits limits) {
    std::uint64_t hash = 0;
    for (VertexId vertex : members) hash = mix(hash + vertex + 1);
    const auto [known, is_new] = by_hash_.try_emplace(hash, limits_.size());
    const std::size_t twin = known->second;
    if (is_new || !std::ranges::equal(members_of(twin), members)) {
      members_.insert(members_.end(), members.begin(), members.end());
      starts_.push_back(members_.size());
      limits_.push_back(limits);
      origins_.push_back({origin, origin});
      return;
    }
    if (limits.capacity < limits_[twin].capacity) origins_[twin].of_capacity = origin;
    if (limits.floor > limits_[twin].floor) origins_[twin].of_floor = origin;
    limits_[twin] = {std::max(limits.floor, limits_[twin].floor), std::min(limits.capacity, limits_[twin].capacity)};
  }

  std::vector<Remainder::Origin> finish(HypergraphBuilder& builder) {
    for (std::size_t edge = 0; edge < limits_.size(); ++edge) {
      builder.add_edge(members_of(edge), limits_[edge].capacity, limits_[edge].floor);
    }
    return std::move(origins_);
  }

 private:
  std::span<const VertexId> members_of(std::size_t edge) const {
    return {members_.data() + starts_[edge], members_.data() + starts_[edge + 1]};
  }

  std::unordered_map<std::uint64_t, std::size_t> by_hash_;
  std::vector<VertexId> members_;
  std::vector<std::size_t> starts_{0};
  std::vector<Limits> limits_;
  std::vector<Remainder::Origin> origins_;
};

}  // namespace

std::vector<VertexId> Remainder::restrict(std::span<const VertexId> solution) const {
  std::vector<bool> chosen(vertices.empty() ? 0 : vertices.back() + 1);
  for (VertexId vertex : solution) {
    if (vertex < chosen.size()) chosen[vertex] = true;
  }
  std::vector<VertexId> own;
  for (VertexId vertex : graph.vertices()) {
    if (chosen[vertices[vertex]]) own.push_back(vertex);
  }
  return own;
}

std::vector<double> Remainder::restrict(std::span<const double> weights) const {
  std::vector<double> own(vertices.size());
  std::ranges::transform(vertices, own.begin(), [&](VertexId vertex) { return weights[vertex]; });
  return own;
}

Face::Face(const Hypergraph& graph)
    : graph_(&graph),
      states_(graph.vertex_count()),
      limits_(graph.edge_count()),
      taken_(graph.edge_count()),
      open_(graph.edge_count()) {
  for (EdgeId edge : graph.edges()) {
    limits_[edge] = {graph.floor(edge), graph.capacity(edge)};
    open_[edge] = static_cast<int>(graph.members(edge).size());
  }
}

void Face::fix(VertexId vertex, bool is_taken) {
  if (!is_open(vertex)) return;
  states_[vertex] = is_taken ? State::taken : State::left;
  for (EdgeId edge : graph_->edges_of(vertex)) {
    --open_[edge];
    if (is_taken) ++taken_[edge];
  }
}

void Face::limit(EdgeId edge, Limits limits) {
  limits_[edge] = {std::max(limits_[edge].floor, limits.floor), std::min(limits_[edge].capacity, limits.capacity)};
}

Limits Face::open_limits(EdgeId edge) const {
  return {std::max(0, limits_[edge].floor - taken_[edge]),
          std::min(open_[edge], limits_[edge].capacity - taken_[edge])};
}

bool Face::can_bind(EdgeId edge) const {
  const Limits limits = open_limits(edge);
  return limits.floor > 0 || limits.capacity < open_[edge];
}

void Face::propagate() {
  std::vector<EdgeId> pending;
  const auto is_decided = [this](EdgeId edge) {
    const Limits limits = open_limits(edge);
    return open_[edge] > 0 && (limits.capacity <= 0 || limits.floor >= open_[edge]);
  };
  for (EdgeId first : graph_->edges()) {
    for (pending.assign(1, first); !pending.empty();) {
      const EdgeId edge = pending.back();
      pending.pop_back();
      if (!is_decided(edge)) continue;
      const bool takes_all = open_limits(edge).capacity > 0;
      for (VertexId vertex : graph_->members(edge)) {
        if (!is_open(vertex)) continue;
        fix(vertex, takes_all);
        std::ranges::copy_if(graph_->edges_of(vertex), std::back_inserter(pending), is_decided);
      }
    }
  }
}

double Face::profit(VertexId vertex, std::span<const double> weights, std::span<const double> prices) const {
  long double profit = weights[vertex];
  for (EdgeId edge : prices.empty() ? std::span<const EdgeId>() : graph_->edges_of(vertex)) profit -= prices[edge];
  return static_cast<double>(profit);
}

Face::Bound Face::bound(std::span<const double> weights, std::span<const double> prices) const {
  long double bound = 0;
  double magnitude = 0;
  for (std::size_t edge = 0; edge < prices.size(); ++edge) {
    const Limits limits = open_limits(EdgeId(edge));
    bound += static_cast<long double>(prices[edge]) * (prices[edge] > 0 ? limits.capacity : limits.floor);
    magnitude += std::abs(prices[edge]) * open_[edge];
  }
  for (VertexId vertex : graph_->vertices()) {
    if (states_[vertex] == State::left) continue;
    bound += is_open(vertex) ? std::max(0.0, profit(vertex, weights, prices)) : weights[vertex];
    magnitude += std::abs(weights[vertex]);
  }
  const double error = rounding_margin * magnitude;
  return {static_cast<double>(bound) + error, 2 * error};
}

bool Face::narrow(std::span<const double> weights, std::span<const double> prices, double value) {
  const Bound proven = bound(weights, prices);
  const double room = proven.value - value;
  // A limit that a later fixing makes idle still counts from where the bound took it.
  std::vector<Limits> priced(prices.size());
  for (std::size_t index = 0; index < prices.size(); ++index) {
    const EdgeId edge(index);
    const Limits open = open_limits(edge);
    priced[edge] = {taken_[edge] + open.floor, taken_[edge] + open.capacity};
    if (prices[edge] == 0) continue;
    const int slack = static_cast<int>(std::min<double>(open_[edge], std::floor(room / std::abs(prices[edge]))));
    if (slack >= open.capacity - open.floor) continue;
    limit(edge,
          prices[edge] > 0 ? Limits{priced[edge].capacity - slack, unlimited} : Limits{0, priced[edge].floor + slack});
  }
  double most_loss = 0;
  for (VertexId vertex : graph_->vertices()) {
    if (!is_open(vertex)) continue;
    const double gain = profit(vertex, weights, prices);
    if (std::abs(gain) > room) {
      fix(vertex, gain > 0);
    } else {
      most_loss += std::abs(gain);
    }
  }
  for (std::size_t index = 0; index < prices.size(); ++index) {
    const EdgeId edge(index);
    const Limits open = open_limits(edge);
    most_loss += prices[edge] > 0 ? prices[edge] * (priced[edge].capacity - taken_[edge] - open.floor)
                                  : prices[edge] * (priced[edge].floor - taken_[edge] - open.capacity);
  }
  // No solution that is left is below bound − most_loss, and values are whole.
  return most_loss + 2 * proven.error - room < 1;
}

void Face::freeze(std::span<const double> weights, std::span<const double> prices, std::span<const VertexId> solution,
                  double noise) {
  const std::vector<int> loads = count_loads(*graph_, solution);
  for (std::size_t edge = 0; edge < prices.size(); ++edge) {
    if (prices[edge] > noise) limit(EdgeId(edge), {loads[edge], unlimited});
    if (prices[edge] < -noise) limit(EdgeId(edge), {0, loads[edge]});
  }
  for (VertexId vertex : graph_->vertices()) {
    const double gain = profit(vertex, weights, prices);
    if (std::abs(gain) > noise && std::ranges::binary_search(solution, vertex) == (gain > 0)) fix(vertex, gain > 0);
  }
}

Remainder Face::remainder(std::span<const double> weights, std::size_t first_spare) const {
  Remainder remainder;
  HypergraphBuilder builder;
  const VertexId absent(graph_->vertex_count());
  std::vector<VertexId> local(graph_->vertex_count(), absent);
  const auto binds = [this](EdgeId edge) { return can_bind(edge); };
  for (VertexId vertex : graph_->vertices()) {
    if (states_[vertex] == State::taken) remainder.fixed_weight += weights[vertex];
    if (!is_open(vertex)) continue;
    if (vertex >= first_spare && weights[vertex] == 0 && std::ranges::count_if(graph_->edges_of(vertex), binds) <= 1)
      continue;
    local[vertex] = builder.add_vertex(weights[vertex]);
    remainder.vertices.push_back(vertex);
  }
  EdgeMerger merger;
  std::vector<VertexId> members;
  for (EdgeId edge : graph_->edges()) {
    if (!can_bind(edge)) continue;
    members.clear();
    for (VertexId vertex : graph_->members(edge)) {
      if (local[vertex] != absent) members.push_back(local[vertex]);
    }
    const int size = static_cast<int>(members.size());
    Limits limits = open_limits(edge);
    limits.floor = std::max(0, limits.floor - (open_[edge] - size));
    if (limits.capacity < 0) limits = {size + 1, size};  // the face is empty
    if (limits.floor > 0 || limits.capacity < size) merger.add(edge, members, limits);
  }
  remainder.origins = merger.finish(builder);
  remainder.graph = builder.build();
  return remainder;
}

std::vector<VertexId> Face::lift(const Remainder& remainder, std::span<const VertexId> solution) const {
  std::vector<VertexId> whole;
  for (VertexId vertex : graph_->vertices()) {
    if (states_[vertex] == State::taken) whole.push_back(vertex);
  }
  for (VertexId vertex : solution) whole.push_back(remainder.vertices[vertex]);
  return whole;
}

std::vector<double> Face::lift(const Remainder& remainder, std::span<const double> prices) const {
  std::vector<double> whole(graph_->edge_count());
  for (std::size_t edge = 0; edge < prices.size(); ++edge) {
    const Remainder::Origin& origin = remainder.origins[edge];
    // A floor of 0 proves nothing, and that of the whole may be another.
    if (prices[edge] < 0 && remainder.graph.floor(EdgeId(edge)) == 0) continue;
    whole[prices[edge] > 0 ? origin.of_capacity : origin.of_floor] = prices[edge];
  }
  return whole;
}

}  // namespace fairset::matching
