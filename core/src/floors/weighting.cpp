#include "core/src/floors/weighting.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <utility>

namespace fairset::floors {
namespace {

/// A step looks at so many vertices of one broken hyperedge, and at so many groups that could gain. Looking at more
/// hyperedges makes the search greedier, and slower to succeed.
constexpr std::size_t vertices_per_step = 24;
constexpr std::size_t groups_per_step = 4;
/// So many of the broken hyperedges gain weight at once.
constexpr std::size_t edges_raised = 32;
/// A cautious search makes only moves that cost less than this, and else adds weight to the one hyperedge.
constexpr double level_cost = 0.5;
/// The way back is barred for 1 to so many steps.
constexpr std::uint32_t longest_ban = 5;

/// Gains of value are measured in typical gains, and cut off at so many, so that weights can outgrow any of them.
constexpr double largest_gain = 64;
/// What a gain counts beside a hyperedge's first weight, whether or not it is needed for the target.
constexpr double value_bias = 0.25;
/// The target is so far above the best value, and its weight rises in steps of this size.
constexpr double target_lead = 0.3;
constexpr double target_weight_step = 0.2;

/// The weights fade to this share when their mean reaches a limit, or one of them could make a sum overflow. A long
/// memory finds a first solution sooner, and a short one better solutions.
constexpr double fading_share = 0.5;
constexpr double mean_weight_to_find = 1000;
constexpr double mean_weight_to_improve = 15;
constexpr int top_weight_limit = 1 << 15;

constexpr Work work_per_step = 150;
constexpr Work work_per_move = 3;
/// Steps slow down as the state outgrows the caches: by the root of the vertices over so many, up to a limit.
constexpr double vertices_in_cache = 4000;
constexpr double greatest_slowness = 6;
constexpr Work work_between_checks = 200'000;

/// Calls `visit` for all the items, or for `most` in a row from a random one.
template <class Visit>
void for_some(const std::vector<std::uint32_t>& items, std::size_t most, Random& random, Visit visit) {
  std::size_t place = items.size() > most ? random.below(items.size()) : 0;
  for (std::size_t left = std::min(most, items.size()); left > 0; --left) {
    visit(items[place]);
    if (++place == items.size()) place = 0;
  }
}

}  // namespace

Weighting::Weighting(const Hypergraph& graph, std::uint64_t seed) : Weighting(graph, seed, find_choices(graph)) {}

Weighting::Weighting(const Hypergraph& graph, std::uint64_t seed, const Choices& choices)
    : graph_(graph),
      random_(seed),
      penalties_(graph, choices.edges),
      taken_(graph.vertex_count()),
      group_of_(graph.vertex_count()),
      is_taken_(graph.vertex_count()),
      barred_until_(graph.vertex_count()),
      lacking_(graph.vertex_count()),
      is_in_best_(graph.vertex_count()),
      changed_(graph.vertex_count()),
      is_cautious_(!is_mostly_exclusive(graph)),
      slowness_(static_cast<Work>(
          std::clamp(std::ceil(std::sqrt(static_cast<double>(graph.vertex_count()) / vertices_in_cache)), 1.0,
                     greatest_slowness))) {
  members_.reserve(graph.vertex_count());
  std::vector<std::uint32_t> last_group(graph.edge_count(), nobody);
  for (EdgeId choice : choices.edges) {
    const auto group = static_cast<std::uint32_t>(groups_.size());
    add_group(graph.members(choice), graph.capacity(choice), graph.floor(choice));
    for (VertexId vertex : graph.members(choice)) {
      for (EdgeId edge : graph.edges_of(vertex)) {
        if (std::exchange(last_group[edge], group) == group && edge != choice) groups_.back().shares_edges = true;
      }
    }
  }
  for (VertexId vertex : graph.vertices()) {
    if (choices.of_vertex[vertex] == Choices::none) add_group({&vertex, 1}, 1, 0);
  }
  measure_groups();
}

void Weighting::add_group(std::span<const VertexId> members, int capacity, int floor) {
  for (VertexId vertex : members) group_of_[vertex] = groups_.size();
  groups_.push_back({.first = static_cast<std::uint32_t>(members_.size()),
                     .size = static_cast<std::uint32_t>(members.size()),
                     .capacity = capacity,
                     .floor = floor});
  members_.insert(members_.end(), members.begin(), members.end());
}

void Weighting::measure_groups() {
  std::vector<double> weights;
  std::vector<double> spreads;
  double magnitude = 0;
  for (Group& group : groups_) {
    weights.clear();
    for (VertexId vertex : members_of(group)) weights.push_back(graph_.weight(vertex));
    if (group.floor < group.capacity) weights.resize(weights.size() + group.capacity - group.floor);  // empty places
    std::ranges::sort(weights, std::greater<>());
    group.ideal = std::accumulate(weights.begin(), weights.begin() + group.capacity, 0.0);
    magnitude += std::max(weights.front(), -weights.back());
    if (weights.front() > weights.back()) spreads.push_back(weights.front() - weights.back());
  }
  is_weighted_ = !spreads.empty();
  if (is_weighted_) {
    std::nth_element(spreads.begin(), spreads.begin() + std::ssize(spreads) / 2, spreads.end());
    unit_ = spreads[spreads.size() / 2];
  }
  least_gain_ = std::max(1e-14 * magnitude, 1e-9 * unit_);  // above what rounding can add to the running value
  for (std::uint32_t group = 0; group < groups_.size(); ++group) review(group);
}

void Weighting::start_from(std::span<const VertexId> vertices) {
  for (VertexId vertex : graph_.vertices()) {
    if (is_taken_[vertex] != 0) flip(vertex);
  }
  for (VertexId vertex : vertices) {
    const Group& group = groups_[group_of_[vertex]];
    if (group.count < group.capacity) flip(vertex);
  }
  for (const Group& group : groups_) {
    while (group.count < group.floor) {
      move_ = {};
      for (VertexId vertex : members_of(group)) {
        if (is_taken_[vertex] == 0) consider(nobody, vertex, penalties_.cost_to_take(vertex));
      }
      flip(VertexId(move_.taken));
    }
  }
}

bool Weighting::run(Work work, Until until, const std::function<bool()>& should_stop) {
  const Work end = this->work() + work;
  bool improved = keep_if_best();
  for (Work next_check = 0; !is_ideal() && !(improved && until == Until::first_solution);) {
    if (this->work() >= next_check) {
      if (this->work() >= end || should_stop()) break;
      next_check = std::min(end, this->work() + work_between_checks);
    }
    step();
    improved = keep_if_best() || improved;
  }
  assert(penalties_.is_consistent());
  return improved;
}

std::vector<VertexId> Weighting::best() const {
  std::vector<VertexId> solution;
  for (VertexId vertex : graph_.vertices()) {
    if (is_in_best_[vertex] != 0) solution.push_back(vertex);
  }
  return solution;
}

void Weighting::step() {
  ++steps_;
  work_ += work_per_step;
  move_ = {};
  const std::vector<std::uint32_t>& broken = penalties_.broken();
  const EdgeId edge(broken.empty() ? 0 : broken[random_.below(broken.size())]);
  if (!broken.empty()) consider_edge(edge);
  if (falls_short()) {
    for_some(lacking_.list(), groups_per_step, random_,
             [this](std::uint32_t group) { consider_gains(groups_[group]); });
  }
  if (is_cautious_ && !has_solution_) {
    if (move_.cost >= level_cost) return add_weight(edge);
  } else if (move_.cost >= 0) {
    raise_weights();
  }
  if (move_.dropped != nobody) {
    flip(VertexId(move_.dropped));
    barred_until_[move_.dropped] = steps_ + 2 + random_.below(longest_ban);
  }
  if (move_.taken != nobody) {
    flip(VertexId(move_.taken));
    if (move_.dropped == nobody) barred_until_[move_.taken] = steps_ + 2 + random_.below(longest_ban);
  }
}

void Weighting::consider_edge(EdgeId edge) {
  const auto members = graph_.members(edge);
  const bool is_overfull = penalties_.is_overfull(edge);
  std::size_t place = members.size() > vertices_per_step ? random_.below(members.size()) : 0;
  std::size_t wanted = vertices_per_step;
  for (std::size_t left = members.size(); left > 0 && wanted > 0; --left, ++work_) {
    const VertexId vertex = members[place];
    if (++place == members.size()) place = 0;
    if ((is_taken_[vertex] != 0) != is_overfull || is_barred(vertex)) continue;
    is_overfull ? consider_dropping(vertex) : consider_taking(vertex);
    --wanted;
  }
}

void Weighting::consider_dropping(VertexId vertex) {
  const Group& group = groups_[group_of_[vertex]];
  const int to_drop = penalties_.cost_to_drop(vertex);
  if (group.count > group.floor) consider(vertex, nobody, to_drop);
  work_ += work_per_move * group.size;
  for (VertexId other : members_of(group)) {
    const int penalty = to_drop + penalties_.cost_to_take(other);
    if (!is_weighted_ && !group.shares_edges && penalty > move_.cost) continue;
    if (is_taken_[other] == 0 && !is_barred(other)) consider(vertex, other, penalty);
  }
}

void Weighting::consider_taking(VertexId vertex) {
  const Group& group = groups_[group_of_[vertex]];
  const int to_take = penalties_.cost_to_take(vertex);
  if (group.count < group.capacity) consider(nobody, vertex, to_take);
  for (VertexId other : taken_of(group)) {
    if (!is_barred(other)) consider(other, vertex, to_take + penalties_.cost_to_drop(other));
  }
}

void Weighting::consider_gains(const Group& group) {
  double lightest = group.count < group.capacity ? 0 : std::numeric_limits<double>::infinity();
  for (VertexId vertex : taken_of(group)) {
    lightest = std::min(lightest, graph_.weight(vertex));
    if (graph_.weight(vertex) >= 0 || group.count == group.floor || is_barred(vertex)) continue;
    consider(vertex, nobody, penalties_.cost_to_drop(vertex));
  }
  work_ += work_per_move * group.size;
  for (VertexId vertex : members_of(group)) {
    if (graph_.weight(vertex) > lightest && is_taken_[vertex] == 0 && !is_barred(vertex)) consider_taking(vertex);
  }
}

inline void Weighting::consider(std::uint32_t dropped, std::uint32_t taken, int penalty) {
  work_ += work_per_move;
  if (dropped != nobody && taken != nobody && groups_[group_of_[taken]].shares_edges) {
    penalty -= penalties_.shared_cost(VertexId(dropped), VertexId(taken));
    work_ += work_per_move * std::ssize(graph_.edges_of(VertexId(taken)));
  }
  double cost = penalty;
  if (is_weighted_) {
    const auto weight_of = [this](std::uint32_t vertex) {
      return vertex == nobody ? 0 : graph_.weight(VertexId(vertex));
    };
    const double gain = std::clamp(weight_of(taken) - weight_of(dropped), -largest_gain * unit_, largest_gain * unit_);
    const double shortfall = target_ - value_;
    const double made_up = has_solution_ ? std::max(0.0, shortfall) - std::max(0.0, shortfall - gain) : 0;
    cost -= (value_bias * gain + target_weight_ * made_up) / unit_;
  }
  if (cost > move_.cost) return;
  move_.equals = cost < move_.cost ? 1 : move_.equals + 1;
  if (move_.equals == 1 || random_.below(move_.equals) == 0) move_ = {dropped, taken, cost, move_.equals};
}

void Weighting::raise_weights() {
  for_some(penalties_.broken(), edges_raised, random_, [this](std::uint32_t edge) { add_weight(EdgeId(edge)); });
  if (falls_short()) target_weight_ += target_weight_step;
}

void Weighting::add_weight(EdgeId edge) {
  penalties_.add_weight(edge, 1);
  const double mean_limit = has_solution_ ? mean_weight_to_improve : mean_weight_to_find;
  if (penalties_.mean_weight() < mean_limit && penalties_.top_weight() < top_weight_limit) return;
  penalties_.fade(fading_share);
  target_weight_ *= fading_share;
}

void Weighting::flip(VertexId vertex) {
  Group& group = groups_[group_of_[vertex]];
  const auto taken = taken_.begin() + group.first;
  is_taken_[vertex] ^= 1;
  if (is_taken_[vertex] != 0) {
    taken[group.count++] = vertex;
    penalties_.take(vertex);
    value_ += graph_.weight(vertex);
  } else {
    --group.count;
    *std::find(taken, taken + group.count, vertex) = taken[group.count];
    penalties_.drop(vertex);
    value_ -= graph_.weight(vertex);
  }
  changed_.set(vertex, is_taken_[vertex] != is_in_best_[vertex]);
  review(group_of_[vertex]);
}

void Weighting::review(std::uint32_t group) {
  if (!is_weighted_) return;
  double value = 0;
  for (VertexId vertex : taken_of(groups_[group])) value += graph_.weight(vertex);
  lacking_.set(group, value < groups_[group].ideal - least_gain_);
}

bool Weighting::keep_if_best() {
  if (!penalties_.broken().empty() || (has_solution_ && value_ < best_value_ + least_gain_)) return false;
  while (!changed_.list().empty()) {
    const std::uint32_t vertex = changed_.list().back();
    is_in_best_[vertex] = is_taken_[vertex];
    changed_.set(vertex, false);
  }
  has_solution_ = true;
  best_value_ = value_;
  target_ = value_ + std::max(least_gain_, target_lead * unit_);
  return true;
}

std::optional<std::vector<VertexId>> repair(const Hypergraph& graph, std::span<const VertexId> vertices, Work work,
                                            std::uint64_t seed, const Stop& stop) {
  Weighting search(graph, seed);
  search.start_from(vertices);
  if (!search.run(work, Weighting::Until::first_solution, [&] { return stop.reached(); })) return std::nullopt;
  return search.best();
}

}  // namespace fairset::floors
