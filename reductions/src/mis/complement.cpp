// The complement of a sparse graph is huge, so a clique is sought in parts. In any order of the vertices, a clique lies
// among the later neighbours of its first vertex. A colouring shows that most of these parts cannot beat the best
// clique so far, as a clique has at most one vertex of each colour. The engine solves the complements of the others.
#include "fairset/complement.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/src/model/check.hpp"
#include "core/src/support/limits.hpp"
#include "fairset/error.hpp"
#include "reductions/src/mis/oriented_graph.hpp"

namespace fairset {
namespace {

void require_graph(const Hypergraph& graph) {
  bool is_graph = !graph.has_floors() && !graph.is_nested();
  for (EdgeId edge : graph.edges()) {
    is_graph &= graph.capacity(edge) == 1 || std::ssize(graph.members(edge)) <= std::max(graph.capacity(edge), 1);
  }
  if (!is_graph) throw InputError("only a graph has a complement: every capacity must be 1, and no floor is allowed");
}

double pairs_among(double count) { return count * (count - 1) / 2; }

// At least the number of pairs of neighbours.
double joined_pairs(const Hypergraph& graph) {
  double pairs = 0;
  for (EdgeId edge : graph.edges()) pairs += graph.capacity(edge) == 1 ? pairs_among(graph.members(edge).size()) : 0;
  return pairs;
}

// The later neighbours of one vertex that are worth taking, heaviest first, and which of them are joined.
struct Neighbourhood {
  VertexId first;
  std::vector<VertexId> members;
  std::vector<bool> matrix;

  bool joined(std::size_t one, std::size_t other) const { return matrix[one * members.size() + other]; }
};

class CliqueSearch {
 public:
  CliqueSearch(const Hypergraph& graph, const Options& options)
      : graph_(graph), options_(options), stop_(options), oriented_(graph, stop_), places_(graph.vertex_count()) {}

  Result run() {
    best_ = solve(HypergraphBuilder().build(), stop_.for_subproblem(options_));  // checks the options
    best_.guarantee.reset();
    best_.algorithm = "colouring";
    for (VertexId vertex : graph_.vertices()) offer({vertex});
    best_.bound = oriented_.order().size() < graph_.vertex_count() ? price_bound(graph_, {}) : solve_parts(screen());
    best_.status = best_.bound <= best_.objective ? Status::optimal : Status::feasible;
    return best_;
  }

 private:
  struct OpenPart {
    double bound;
    VertexId first;
  };

  // Tries a greedy clique in each part, and returns those that might hold a better one.
  std::vector<OpenPart> screen() {
    std::vector<OpenPart> open;
    for (auto first = oriented_.order().rbegin(); first != oriented_.order().rend(); ++first) {
      double bound = graph_.weight(*first);
      for (VertexId other : oriented_.later_neighbours(*first)) bound += std::max(0.0, graph_.weight(other));
      if (bound > best_.objective && !stop_.reached()) {
        const Neighbourhood part = make_part(*first);
        offer_greedy(part);
        bound = colouring_bound(part);
      }
      if (bound > best_.objective) open.push_back({bound, *first});
    }
    return open;
  }

  // Returns the bound that is left.
  double solve_parts(std::vector<OpenPart> open) {
    const auto is_closed = [this](const OpenPart& part) { return part.bound <= best_.objective; };
    std::ranges::stable_sort(open, std::greater<>(), &OpenPart::bound);
    double bound = 0;
    for (std::size_t index = 0; index < open.size() && !is_closed(open[index]); ++index) {
      const bool is_close = open[index].bound - best_.objective <= options_.gap * open[index].bound;
      if (is_close || stop_.reached()) return std::max({bound, open[index].bound, best_.objective});
      // A hard part must leave time for the others.
      const bool is_last = index + 1 == open.size() || is_closed(open[index + 1]);
      bound =
          std::max(bound, std::min(open[index].bound, solve_part(make_part(open[index].first), is_last ? 1 : 0.25)));
    }
    return std::max(bound, best_.objective);
  }

  double solve_part(const Neighbourhood& part, double share_of_time) {
    HypergraphBuilder builder;
    for (std::size_t one = 0; one < part.members.size(); ++one) {
      builder.add_vertex(graph_.weight(part.members[one]));
      for (std::size_t other = 0; other < one; ++other) {
        if (!part.joined(one, other)) builder.add_edge({VertexId(other), VertexId(one)}, 1);
      }
    }
    Options options = stop_.for_subproblem(options_);
    options.time_limit *= share_of_time;
    const Result result = solve(builder.build(), options);
    best_.algorithm = result.algorithm;
    std::vector<VertexId> clique{part.first};
    for (VertexId place : result.solution) clique.push_back(part.members[place]);
    offer(clique);
    return result.status == Status::optimal ? best_.objective : graph_.weight(part.first) + result.bound;
  }

  Neighbourhood make_part(VertexId first) {
    Neighbourhood part{first, {}, {}};
    auto& members = part.members;
    for (VertexId other : oriented_.later_neighbours(first)) {
      if (graph_.weight(other) > 0) members.push_back(other);
    }
    std::ranges::stable_sort(members, std::greater<>(), [this](VertexId vertex) { return graph_.weight(vertex); });
    const std::size_t size = members.size();
    for (std::size_t place = 0; place < size; ++place) places_[members[place]] = place;
    part.matrix.resize(size * size);
    for (std::size_t one = 0; one < size; ++one) {
      for (VertexId neighbour : oriented_.later_neighbours(members[one])) {
        const std::size_t other = places_[neighbour];
        if (other >= size || members[other] != neighbour) continue;
        part.matrix[one * size + other] = true;
        part.matrix[other * size + one] = true;
      }
    }
    return part;
  }

  // A colour weighs as much as the vertex that opened it, its heaviest.
  double colouring_bound(const Neighbourhood& part) const {
    double bound = graph_.weight(part.first);
    std::vector<std::vector<std::size_t>> colours;
    for (std::size_t one = 0; one < part.members.size(); ++one) {
      const auto is_joined = [&](std::size_t other) { return part.joined(one, other); };
      auto colour =
          std::ranges::find_if(colours, [&](const auto& all) { return std::ranges::none_of(all, is_joined); });
      if (colour == colours.end()) {
        colour = colours.emplace(colours.end());
        bound += graph_.weight(part.members[one]);
      }
      colour->push_back(one);
    }
    return bound;
  }

  void offer_greedy(const Neighbourhood& part) {
    std::vector<std::size_t> taken;
    std::vector<VertexId> clique{part.first};
    for (std::size_t one = 0; one < part.members.size(); ++one) {
      if (!std::ranges::all_of(taken, [&](std::size_t other) { return part.joined(one, other); })) continue;
      taken.push_back(one);
      clique.push_back(part.members[one]);
    }
    offer(clique);
  }

  void offer(std::vector<VertexId> clique) {
    const double weight = total_weight(graph_, clique);
    if (weight <= best_.objective) return;
    std::ranges::sort(clique);
    best_.solution = std::move(clique);
    best_.objective = weight;
    if (options_.progress) options_.progress({.objective = weight});
  }

  const Hypergraph& graph_;
  const Options& options_;
  Stop stop_;
  OrientedGraph oriented_;
  std::vector<std::uint32_t> places_;  // in the last part that held the vertex
  Result best_;
};

}  // namespace

Hypergraph complement(const Hypergraph& graph) {
  require_graph(graph);
  if (pairs_among(graph.vertex_count()) - joined_pairs(graph) > limits::edges) {
    throw InputError(fmt::format("the complement has more than {} edges; use a smaller graph", limits::edges));
  }
  HypergraphBuilder builder;
  for (VertexId vertex : graph.vertices()) builder.add_vertex(graph.weight(vertex));
  std::vector<VertexId> joined_to(graph.vertex_count(), VertexId(graph.vertex_count()));
  for (VertexId vertex : graph.vertices()) {
    for_each_neighbour(graph, vertex, [&](VertexId other) { joined_to[other] = vertex; });
    for (std::size_t other = vertex + 1; other < graph.vertex_count(); ++other) {
      if (joined_to[other] != vertex) builder.add_edge({vertex, VertexId(other)}, 1);
    }
  }
  return builder.build();
}

Result maximum_clique(const Hypergraph& graph, const Options& options) {
  require_graph(graph);
  // The complement is built whole if it is not much larger than the graph, or else small and under ten times as large.
  const double joined = joined_pairs(graph);
  const double missing = pairs_among(graph.vertex_count()) - joined;
  if (missing > std::max(3 * joined, std::min(10 * joined, 2e6))) return CliqueSearch(graph, options).run();
  const Stop stop(options);
  const Hypergraph whole = complement(graph);
  Options rest = options;
  if (options.time_limit > 0) rest.time_limit = stop.remaining();
  Result result = solve(whole, rest);
  result.prices.clear();
  return result;
}

std::vector<VertexId> cover(const Hypergraph& graph, std::span<const VertexId> solution) {
  std::vector<VertexId> left_out;
  auto chosen = solution.begin();
  for (VertexId vertex : graph.vertices()) {
    if (chosen != solution.end() && *chosen == vertex) {
      ++chosen;
    } else {
      left_out.push_back(vertex);
    }
  }
  return left_out;
}

}  // namespace fairset
