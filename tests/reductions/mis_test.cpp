// Boost graphs, cliques, the hardness reduction and simultaneous matchings, each against brute force.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/filtered_graph.hpp>
#include <random>
#include <set>

#include "core/src/model/check.hpp"
#include "fairset/complement.hpp"
#include "fairset/hardness.hpp"
#include "fairset/independent_set.hpp"
#include "fairset/registry.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/catch.hpp"

using namespace fairset;
using namespace fairset::testing;
using Json = nlohmann::json;

namespace {

Options one_thread() {
  Options options;
  options.threads = 1;
  return options;
}

DecodedResult run_problem(const std::string& reduction, const Json& problem) {
  return run(*encode(Registry().find(reduction), problem), one_thread());
}

struct Site {
  double profit = 0;
};

struct IsNotZero {
  bool operator()(std::size_t vertex) const { return vertex != 0; }
};

using Matrix = std::vector<std::vector<bool>>;

double heaviest_clique(const Hypergraph& graph, const Matrix& joined, const std::vector<VertexId>& candidates) {
  double best = 0;
  for (VertexId vertex : candidates) {
    std::vector<VertexId> rest;
    std::ranges::copy_if(candidates, std::back_inserter(rest),
                         [&](VertexId other) { return other < vertex && joined[vertex][other]; });
    best = std::max(best, graph.weight(vertex) + heaviest_clique(graph, joined, rest));
  }
  return best;
}

struct RandomSets {
  static constexpr int open = -1;

  std::vector<std::map<int, int>> weights;  // by variable, then value
  std::vector<std::vector<int>> sets;
  bool is_perfect = false;

  explicit RandomSets(std::uint64_t seed) : is_perfect(seed % 2 == 1) {
    std::mt19937_64 random(seed);
    weights.resize(1 + random() % 5);
    sets.resize(random() % 5);
    for (std::size_t variable = 0; variable < weights.size(); ++variable) {
      for (int value = 0; value < 3; ++value) {
        if (random() % 3 > 0) weights[variable][value] = static_cast<int>(random() % 8) - 2;
      }
      for (auto& set : sets) {
        if (random() % 3 > 0) set.push_back(static_cast<int>(variable));
      }
    }
  }

  Json as_json() const {
    Json problem = {{"perfect", is_perfect}, {"sets", sets}};
    for (std::size_t variable = 0; variable < weights.size(); ++variable) {
      Json values = Json::array();
      for (const auto& [value, weight] : weights[variable]) values.push_back({{"id", value}, {"weight", weight}});
      problem["variables"].push_back({{"id", variable}, {"values", values}});
    }
    return problem;
  }

  std::optional<double> worth(const std::vector<int>& values) const {
    for (const auto& set : sets) {
      std::set<int> seen;
      for (int variable : set) {
        if (values[variable] != open && !seen.insert(values[variable]).second) return std::nullopt;
      }
    }
    double total = 0;
    for (std::size_t variable = 0; variable < values.size(); ++variable) {
      if (values[variable] == open && !is_perfect) continue;
      if (!weights[variable].contains(values[variable])) return std::nullopt;
      total += weights[variable].at(values[variable]);
    }
    return total;
  }

  std::optional<double> best(std::vector<int> values = {}) const {
    if (values.size() == weights.size()) return worth(values);
    std::optional<double> found;
    for (values.push_back(open); values.back() < 3; ++values.back()) found = std::max(found, best(values));
    return found;
  }
};

}  // namespace

TEST_CASE("a Boost graph is solved with its own vertices and weights") {
  // Directed, with repeated edges and loops, and without an index map.
  using Graph = boost::adjacency_list<boost::listS, boost::listS, boost::directedS, Site>;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    Graph graph;
    HypergraphBuilder same;
    std::vector<Graph::vertex_descriptor> sites(1 + random() % 10);
    for (auto& site : sites) {
      site = boost::add_vertex({static_cast<double>(random() % 20) / 2 - 2}, graph);
      same.add_vertex(graph[site].profit);
    }
    for (std::size_t edge = random() % 20; edge > 0; --edge) {
      const VertexId from(random() % sites.size());
      const VertexId to(random() % sites.size());
      boost::add_edge(sites[from], sites[to], graph);
      same.add_edge({from, to}, from == to ? 0 : 1);
    }
    const auto best = independent_set(graph, boost::get(&Site::profit, graph), one_thread());
    double profit = 0;
    for (auto site : best.vertices) {
      profit += graph[site].profit;
      for (auto other : best.vertices) REQUIRE_FALSE(boost::edge(site, other, graph).second);
    }
    REQUIRE(best.status == Status::optimal);
    REQUIRE(best.objective == profit);
    REQUIRE(brute_force(same.build()) == profit);
  }
}

TEST_CASE("a filtered Boost graph keeps its vertices' numbers") {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> ring(6);
  for (std::size_t vertex = 0; vertex < 6; ++vertex) boost::add_edge(vertex, (vertex + 1) % 6, ring);
  const auto path = boost::make_filtered_graph(ring, boost::keep_all(), IsNotZero());
  CHECK(independent_set(path).vertices == std::vector<std::size_t>{1, 3, 5});
}

TEST_CASE("the heaviest clique is found, whether or not the complement is built") {
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    // A dense corner, in a graph that is sparse as a whole for odd seeds.
    const std::size_t size = seed % 2 == 0 ? 12 : 70;
    HypergraphBuilder builder;
    Matrix joined(size, std::vector<bool>(size));
    std::vector<VertexId> all;
    for (std::size_t one = 0; one < size; ++one) {
      all.push_back(builder.add_vertex(seed % 4 < 2 ? 1 : static_cast<double>(random() % 12) - 2));
      for (std::size_t other = 0; other < one; ++other) {
        joined[one][other] = random() % 100 < (one < 14 ? 65 : 3);
        if (joined[one][other]) builder.add_edge({VertexId(other), VertexId(one)}, 1);
      }
    }
    const Hypergraph graph = builder.build();
    const Result result = maximum_clique(graph, one_thread());
    REQUIRE(result.status == Status::optimal);
    REQUIRE(result.objective == heaviest_clique(graph, joined, all));
    REQUIRE(result.objective == total_weight(graph, result.solution));
    REQUIRE(is_feasible(complement(graph), result.solution));

    Options hurried = one_thread();
    hurried.time_limit = 0;
    REQUIRE(maximum_clique(graph, hurried).bound >= result.objective);
  }
}

TEST_CASE("the hardness reduction keeps the optimum, and its answer leads back") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    const NamedHypergraph instance{random_hypergraph(seed, {.weights = static_cast<Weights>(seed % 2),
                                                            .floors = seed % 3 == 0,
                                                            .nested = seed % 5 == 0,
                                                            .strong = seed % 4 < 2})};
    const auto optimum = brute_force(instance.graph);
    const DecodedResult result = run_problem("matching", to_matching_problem(instance));
    REQUIRE(result.status == (optimum ? Status::optimal : Status::infeasible));
    if (!optimum) continue;
    const std::vector<VertexId> chosen = to_independent_set(instance, result.solution);
    REQUIRE(result.objective == *optimum);
    REQUIRE(is_feasible(instance.graph, chosen));
    REQUIRE(total_weight(instance.graph, chosen) == *optimum);
  }
}

TEST_CASE("simultaneous matchings agree with brute force") {
  std::size_t infeasible = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    const RandomSets timetable(seed);
    const auto optimum = timetable.best();
    const DecodedResult result = run_problem("simultaneous", timetable.as_json());
    REQUIRE(result.status == (optimum ? Status::optimal : Status::infeasible));
    if (!optimum) {
      ++infeasible;
      REQUIRE_FALSE(result.conflict.empty());
      continue;
    }
    std::vector<int> values(timetable.weights.size(), RandomSets::open);
    for (const Json& pair : result.solution) {
      REQUIRE(std::exchange(values.at(pair["variable"]), pair["value"].get<int>()) == RandomSets::open);
    }
    REQUIRE(result.objective == *optimum);
    REQUIRE(timetable.worth(values) == optimum);
  }
  CHECK(infeasible > 20);
}
