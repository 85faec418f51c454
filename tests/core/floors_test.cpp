#include <algorithm>
#include <vector>

#include "core/src/floors/turns.hpp"
#include "core/src/model/check.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/catch.hpp"

namespace {

using namespace fairset;

/// Variables with `values` values each, so vertex variable · values + value.
struct Assignment {
  Assignment(int variables, int values, int floor, Random* weights = nullptr) : values(values) {
    for (int variable = 0; variable < variables; ++variable) {
      std::vector<VertexId> options;
      options.reserve(values);
      for (int value = 0; value < values; ++value) {
        options.push_back(builder.add_vertex(weights != nullptr ? weights->between(-3, 9) : 1));
      }
      builder.add_edge(options, 1, floor);
    }
  }

  void forbid(int variable, int value) { builder.add_edge({VertexId(variable * values + value)}, 0); }

  void limit(const std::vector<int>& set, int capacity = 1) {
    for (int value = 0; value < values; ++value) {
      std::vector<VertexId> members;
      members.reserve(set.size());
      for (int variable : set) members.emplace_back(variable * values + value);
      builder.add_edge(members, capacity);
    }
  }

  int values;
  HypergraphBuilder builder;
};

/// Half are random hypergraphs, some nested; half are tight little timetables, on which counting draws conclusions.
Hypergraph small_floored(std::uint64_t seed) {
  if (seed % 2 == 0) {
    const auto weights = static_cast<testing::Weights>(seed % 5);
    return testing::random_hypergraph(
        seed, {.vertices = 10, .edges = 8, .weights = weights, .floors = true, .nested = seed % 3 == 0});
  }
  Random random(seed);
  Assignment timetable(4, random.between(2, 3), 1, &random);
  for (int sets = random.between(1, 3); sets > 0; --sets) {
    std::vector<int> set{0, 1, 2, 3};
    random.shuffle(set);
    set.resize(random.between(2, 4));
    timetable.limit(set, set.size() == 4 ? 2 : 1);
  }
  for (int holes = random.between(0, 3); holes > 0; --holes) {
    timetable.forbid(random.between(0, 3), random.between(0, timetable.values - 1));
  }
  return timetable.builder.build();
}

/// Every clash is between variables whose numbers differ modulo `values`, so there is a solution.
Hypergraph planted_timetable(int variables, int values, int floor, Random* weights = nullptr) {
  Random random(7);
  Assignment timetable(variables, values, floor, weights);
  for (int clashes = 0; clashes < 4 * variables * values;) {
    const int one = random.between(0, variables - 1);
    const int other = random.between(0, variables - 1);
    if (one % values == other % values) continue;
    timetable.limit({one, other});
    ++clashes;
  }
  return timetable.builder.build();
}

/// An empty Latin square in which `order` cells of each row and column must differ in `values` values.
Hypergraph latin_square(int order, int values) {
  Assignment square(order * order, values, 1);
  for (int line = 0; line < order; ++line) {
    std::vector<int> row(order);
    std::vector<int> column(order);
    for (int place = 0; place < order; ++place) {
      row[place] = line * order + place;
      column[place] = place * order + line;
    }
    square.limit(row);
    square.limit(column);
  }
  return square.builder.build();
}

Options unhurried(const std::string& algorithm = "auto") {
  Options options;
  options.algorithm = algorithm;
  options.time_limit = 600;
  options.threads = 1;
  return options;
}

}  // namespace

TEST_CASE("the clauses have a model just if brute force finds a solution, and cores are minimal", "[floors]") {
  const Stop stop(unhurried());
  int refuted = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    const Hypergraph graph = small_floored(seed);
    const Hypergraph flat = flatten(graph);
    floors::Clauses clauses(flat, {}, {});
    const bool is_met = clauses.solve(floors::endless) == sat::Answer::satisfiable;
    REQUIRE(is_met == testing::brute_force(graph).has_value());
    const auto core = floors::find_core(flat, all_edges(flat), floors::endless / 4, stop);
    REQUIRE(core.has_value() != is_met);
    if (!core) {
      REQUIRE(is_feasible(graph, clauses.solution()));
      continue;
    }
    ++refuted;
    REQUIRE((core->is_minimal && !testing::can_meet(graph, core->edges)));
    for (EdgeId edge : core->edges) {
      std::vector<EdgeId> rest = core->edges;
      std::erase(rest, edge);
      REQUIRE(testing::can_meet(graph, rest));
    }
  }
  CHECK((refuted > 50 && refuted < 300));
}

TEST_CASE("local search reaches the optimum of brute force, and finds nothing where there is nothing", "[floors]") {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    const Hypergraph graph = small_floored(seed);
    const Hypergraph flat = flatten(graph);
    const auto optimum = testing::brute_force(graph);
    floors::Weighting search(flat, seed);
    search.start_from({});
    const bool found =
        search.run(floors::millisecond / 2, floors::Weighting::Until::work_is_done, [] { return false; });
    if (optimum) REQUIRE(found);
    if (!found) continue;
    // The search keeps its choices and counts every other hyperedge, so what it finds is a solution.
    REQUIRE(is_feasible(graph, search.best()));
    REQUIRE(total_weight(graph, search.best()) == Approx(optimum.value_or(-1e9)).margin(1e-9));
  }
}

TEST_CASE("penalties equal a recount, wide hyperedges included", "[floors]") {
  Random random(3);
  HypergraphBuilder builder;
  std::vector<VertexId> vertices(150);
  for (VertexId& vertex : vertices) vertex = builder.add_vertex();
  for (int size : {2, 3, 5, 9, 40, 120, 150}) {
    random.shuffle(vertices);
    builder.add_edge(std::span(vertices).first(size), size / 2, size / 2 - size % 2);
  }
  const Hypergraph graph = builder.build();
  floors::Penalties penalties(graph, {});
  std::vector<bool> is_taken(vertices.size());
  for (int step = 0; step < 1000; ++step) {
    const VertexId vertex(random.below(vertices.size()));
    is_taken[vertex] ? penalties.drop(vertex) : penalties.take(vertex);
    is_taken[vertex].flip();
    penalties.add_weight(EdgeId(random.below(graph.edge_count())), 1);
    if (step % 100 == 99) penalties.fade(0.5);
    REQUIRE(penalties.is_consistent());
  }
}

TEST_CASE("tightening keeps the optimum", "[floors]") {
  int counted = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    const Hypergraph graph = flatten(small_floored(seed));
    const floors::Choices choices = floors::find_choices(graph);
    const floors::Tightened tightened(graph, choices);
    const auto optimum = testing::brute_force(graph);
    const auto rest = tightened.is_infeasible() ? std::nullopt : testing::brute_force(tightened.graph());
    REQUIRE(rest.has_value() == optimum.has_value());
    if (!rest || !optimum) continue;
    counted += tightened.implied_floors() > 0 ? 1 : 0;
    REQUIRE(*rest + total_weight(graph, tightened.lift({})) == Approx(*optimum).margin(1e-9));
    REQUIRE(price_bound(graph, floors::price_choices(graph, choices)) >= *optimum - 1e-9);
  }
  CHECK(counted > 20);
}

TEST_CASE("search honours floors, and proves what brute force finds", "[floors]") {
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    CAPTURE(seed);
    const Hypergraph graph = small_floored(seed);
    const auto optimum = testing::brute_force(graph);
    const Result result = solve(graph, unhurried("search"));
    REQUIRE(result.status == (optimum ? Status::optimal : Status::infeasible));
    if (optimum) REQUIRE(result.objective == Approx(*optimum).margin(1e-9));
  }
}

TEST_CASE("counting sees that a row uses every value, or has too few", "[floors]") {
  const Hypergraph square = latin_square(12, 12);
  CHECK(floors::Tightened(square, floors::find_choices(square)).implied_floors() == 2 * 12 * 12);
  const Hypergraph cramped = latin_square(12, 11);
  CHECK(floors::Tightened(cramped, floors::find_choices(cramped)).is_infeasible());
}

TEST_CASE("repair meets floors that only a chain of exchanges can", "[floors]") {
  // Item i starts on platform i and may move to i + 1. The last platform is short, and only the first can spare one.
  constexpr int items = 8;
  HypergraphBuilder builder;
  std::vector<std::vector<VertexId>> platforms(items + 1);
  std::vector<VertexId> start;
  for (int item = 0; item < items; ++item) {
    platforms[item].push_back(start.emplace_back(builder.add_vertex(2)));
    platforms[item + 1].push_back(builder.add_vertex(1));
    builder.add_edge({platforms[item].back(), platforms[item + 1].back()}, 1, 1);
  }
  for (int platform = 1; platform <= items; ++platform) builder.add_edge(platforms[platform], unlimited, 1);
  const Hypergraph graph = builder.build();
  const auto mended = floors::repair(graph, start, 100 * floors::millisecond, 1, Stop(unhurried()));
  CHECK(is_feasible(graph, mended.value_or(start)));
}

TEST_CASE("guesses complete a Latin square, and claim nothing where there is none", "[floors]") {
  const Hypergraph square = latin_square(9, 9);
  const floors::Tightened tightened(square, floors::find_choices(square));
  REQUIRE(floors::Guesses::suit(tightened.graph()));
  const auto solution = floors::Guesses(tightened.graph(), {}, 0).run(1000 * floors::millisecond);
  CHECK(is_feasible(square, tightened.lift(solution.value_or(std::vector<VertexId>()))));
  const Hypergraph cramped = latin_square(4, 3);
  CHECK_FALSE(floors::Guesses(cramped, {}, 0).run(20 * floors::millisecond));
}

TEST_CASE("the engine fills a tight timetable, with floors or without, and the same way each time",
          "[floors][threads]") {
  const Hypergraph graph = planted_timetable(90, 5, GENERATE(0, 1));
  const Result result = solve(graph, unhurried());
  CHECK((result.status == Status::optimal && result.objective == 90));
  CHECK(price_bound(graph, result.prices) == Approx(90));
  Options threaded = unhurried();
  threaded.threads = 3;
  CHECK(solve(graph, threaded).solution == solve(graph, threaded).solution);
}

TEST_CASE("an odd cycle hidden in a timetable is the whole conflict", "[floors]") {
  Assignment timetable(200, 2, 1);
  for (int variable = 0; variable < 199; ++variable) timetable.limit({variable, variable + 1});
  timetable.limit({50, 110});
  const Result result = solve(timetable.builder.build(), unhurried());
  CHECK(result.status == Status::infeasible);
  CHECK(result.conflict.size() == 3 * 61);
}

TEST_CASE("a solver that was stopped while its clauses were written claims nothing", "[floors]") {
  bool stopped = true;
  const Hypergraph graph = latin_square(4, 3);
  floors::Clauses clauses(graph, {}, {.should_stop = [&] { return stopped; }});
  stopped = false;
  CHECK(clauses.solve(floors::endless) == sat::Answer::unknown);
}
