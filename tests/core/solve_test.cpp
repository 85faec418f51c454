#include "fairset/solve.hpp"

#include <future>

#include "core/src/model/check.hpp"
#include "core/src/model/weight_grid.hpp"
#include "core/src/support/random.hpp"
#include "fairset/error.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/catch.hpp"

using namespace fairset;
using namespace fairset::testing;

namespace {

Options with(const std::string& algorithm) {
  Options options;
  options.algorithm = algorithm;
  options.threads = 1;
  return options;
}

Shape varied_shape(std::uint64_t seed, bool floors) {
  return {
      .vertices = 11, .edges = 9, .weights = static_cast<Weights>(seed % 5), .floors = floors, .nested = seed % 3 == 0};
}

void check_against_brute_force(const Hypergraph& graph, const Result& result) {
  const auto optimum = brute_force(graph);
  if (!optimum) {
    REQUIRE(result.status == Status::infeasible);
    REQUIRE_FALSE(can_meet(graph, result.conflict));
    return;
  }
  REQUIRE(result.status == Status::optimal);
  REQUIRE(is_feasible(graph, result.solution));
  REQUIRE(total_weight(graph, result.solution) == Approx(*optimum).margin(1e-9).epsilon(1e-9));
  REQUIRE(result.objective == Approx(*optimum).margin(1e-9).epsilon(1e-9));
  REQUIRE(price_bound(graph, result.prices) >= *optimum - 1e-9);
}

/// Two families, each a random partition with a coarser one above it.
Hypergraph two_laminar_families(std::uint64_t seed) {
  Random random(seed);
  HypergraphBuilder builder;
  const int count = random.between(1, 12);
  for (int vertex = 0; vertex < count; ++vertex) {
    builder.add_vertex(seed % 2 == 0 ? random.between(-2, 9) / 4.0 : random.fraction());
  }
  for (int family = 0; family < 2; ++family) {
    std::vector<std::vector<VertexId>> groups(6);
    for (int vertex = 0; vertex < count; ++vertex) {
      const auto leaf = random.below(4);
      groups[leaf].emplace_back(vertex);
      groups[4 + leaf / 2].emplace_back(vertex);
    }
    for (const auto& group : groups) builder.add_edge(group, random.between(1, 3), random.below(6) == 0 ? 1 : 0);
  }
  return builder.build();
}

Hypergraph large_bipartite_matching(int side) {
  Random random(1);
  HypergraphBuilder builder;
  std::vector<std::vector<VertexId>> stars(2 * side);
  for (int pair = 0; pair < 5 * side; ++pair) {
    const VertexId vertex = builder.add_vertex(random.between(1, 100));
    stars[pair / 5].push_back(vertex);
    stars[side + random.below(side)].push_back(vertex);
  }
  for (const auto& star : stars) builder.add_edge(star, 1);
  return builder.build();
}

}  // namespace

TEST_CASE("the exact methods equal brute force, and name true conflicts") {
  const std::string algorithm = GENERATE("auto", "exact", "prices");
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    CAPTURE(algorithm, seed);
    const Hypergraph graph = random_hypergraph(seed, varied_shape(seed, seed % 2 == 0));
    check_against_brute_force(graph, solve(graph, with(algorithm)));
  }
}

TEST_CASE("a conflict has no hyperedge to spare") {
  int conflicts = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const Hypergraph graph = random_hypergraph(seed, varied_shape(seed, true));
    const Result result = solve(graph, with("auto"));
    conflicts += result.conflict.size() > 1 ? 1 : 0;
    for (std::size_t index = 0; index < result.conflict.size(); ++index) {
      std::vector<EdgeId> rest = result.conflict;
      rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(index));
      REQUIRE(can_meet(graph, rest));
    }
  }
  CHECK(conflicts > 10);
}

TEST_CASE("two laminar families are found and solved as a flow, whose prices prove it") {
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    const Hypergraph graph = two_laminar_families(seed);
    const Result result = solve(graph, with("flow"));
    check_against_brute_force(graph, result);
    if (!result.has_answer()) continue;
    REQUIRE(price_bound(graph, result.prices) == Approx(result.objective).margin(1e-9));
    REQUIRE(solve(graph).algorithm == "flow");
  }
}

TEST_CASE("the paper's algorithms meet their guarantees") {
  const std::string algorithm = GENERATE("greedy", "degree");
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    CAPTURE(algorithm, seed);
    const Hypergraph graph = random_hypergraph(seed, varied_shape(seed, false));
    const Result result = solve(graph, with(algorithm));
    const double optimum = brute_force(graph).value_or(-1);
    REQUIRE(is_feasible(graph, result.solution));
    REQUIRE(result.bound >= optimum - 1e-9);
    if (algorithm == "greedy" || seed % 5 == 0) REQUIRE(result.guarantee);
    REQUIRE(result.objective >= result.guarantee.value_or(0) * optimum - 1e-9);
  }
}

TEST_CASE("greedy's ratio is tight on a star") {
  HypergraphBuilder builder;
  const VertexId centre = builder.add_vertex();
  for (int leaf = 0; leaf < 4; ++leaf) builder.add_edge({centre, builder.add_vertex()}, 1);
  const Hypergraph star = builder.build();
  const Result greedy = solve(star, with("greedy"));
  CHECK(greedy.objective == 1);
  CHECK(greedy.guarantee == 0.25);
  CHECK(solve(star, with("degree")).objective == 4);
  CHECK_THROWS_WITH(solve(star, with("flow")), mentions("laminar"));
}

TEST_CASE("a long chain of nested hyperedges is solved in its nested form") {
  HypergraphBuilder builder;
  for (int position = 0; position < 400; ++position) {
    const EdgeId prefix = builder.add_edge({builder.add_vertex(position % 2 + 1)}, (position + 2) / 2, position / 4);
    if (position > 0) builder.nest(EdgeId(position - 1), prefix);
  }
  const Result result = solve(builder.build());
  CHECK(result.status == Status::optimal);
  CHECK(result.objective == 400);
}

TEST_CASE("decimal weights add up exactly") {
  HypergraphBuilder builder;
  builder.add_vertex(0.1);
  builder.add_vertex(0.2);
  builder.add_vertex(9 * 0.001);
  const Hypergraph graph = builder.build();
  CHECK(solve(graph).objective == 0.309);
  CHECK(WeightGrid(graph).round_down(0.3099) == 0.309);
}

TEST_CASE("invalid instances and options are refused") {
  HypergraphBuilder builder;
  const VertexId vertex = builder.add_vertex();
  CHECK_THROWS_AS(builder.add_vertex(std::numeric_limits<double>::quiet_NaN()), InputError);
  CHECK_THROWS_AS(builder.add_edge({VertexId(1)}, 1), InputError);
  CHECK_THROWS_AS(builder.add_edge({vertex}, -1), InputError);
  const EdgeId inner = builder.add_edge({vertex}, 1, 1);
  const EdgeId outer = builder.add_edge({vertex}, 1);
  CHECK_THROWS_AS(builder.nest(outer, inner), InputError);

  const Hypergraph floored = HypergraphBuilder(builder).build();
  CHECK_THROWS_WITH(solve(floored, with("greedy")), mentions("lower quotas"));
  CHECK_THROWS_WITH(solve(floored, with("fastest")), mentions("no algorithm"));
  builder.nest(inner, outer);
  CHECK_THROWS_WITH(builder.build(), mentions("listed twice"));
}

TEST_CASE("an interrupted search returns an answer and claims no proof") {
  const Hypergraph graph = large_bipartite_matching(500);
  const double optimum = solve(graph).objective;
  for (const char* algorithm : {"flow", "exact", "prices", "search"}) {
    CAPTURE(algorithm);
    std::atomic<bool> interrupt = false;
    Options options = with(algorithm);
    options.interrupt = &interrupt;
    options.progress = [&](const Progress&) { interrupt = true; };
    const Result result = solve(graph, options);
    CHECK(result.status == Status::feasible);
    CHECK(result.objective < optimum);
    CHECK(result.bound >= optimum);
  }
}

TEST_CASE("two solves run at once", "[threads]") {
  const auto solve_many = [](const std::string& algorithm) {
    std::vector<double> objectives;
    Options options = with(algorithm);
    options.threads = 2;
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
      objectives.push_back(solve(random_hypergraph(seed, {.vertices = 30, .edges = 20}), options).objective);
    }
    return objectives;
  };
  for (const char* algorithm : {"auto", "exact"}) {
    auto other = std::async(std::launch::async, solve_many, algorithm);
    CHECK(solve_many("exact") == other.get());
  }
}
