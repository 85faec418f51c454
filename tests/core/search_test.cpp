#include <future>

#include "core/src/methods/greedy.hpp"
#include "core/src/model/part.hpp"
#include "core/src/search/exact/bipartite.hpp"
#include "core/src/search/local/heuristic.hpp"
#include "core/src/search/presolve/presolve.hpp"
#include "tests/support/searching.hpp"

using namespace fairset;
using namespace fairset::searching;
using namespace fairset::searching::samples;
using namespace fairset::testing;

TEST_CASE("presolve and crowns keep a graph's optimum, and its cover bounds it", "[search]") {
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    CAPTURE(seed);
    const Hypergraph instance = small_graph(seed, 24);
    Graph graph = as_graph(instance);
    const double best = optimum(graph);
    Trail trail(graph.vertex_count());
    Budget budget(Work{1} << 60, never());
    if (seed % 3 == 0 && remove_crown(graph, trail, budget)) check_kernel(instance, best, graph, trail);
    check_kernel(instance, best, presolve(graph, trail, never()), trail);
  }
}

TEST_CASE("structions keep a graph's optimum, wherever their budget ends", "[search]") {
  int shrunk = 0;
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    CAPTURE(seed);
    const Hypergraph instance = small_graph(seed, 32);
    Graph graph = as_graph(instance);
    const double best = optimum(graph);
    Trail trail(graph.vertex_count());
    if (seed % 2 == 0) graph = presolve(graph, trail, never());
    Budget budget(seed % 3 == 0 ? 1 + 20 * seed : Work{1} << 60, never());
    const Graph kernel = apply_structions(graph, trail, budget);
    shrunk += seed % 2 == 0 && kernel.vertex_count() < graph.vertex_count();
    check_kernel(instance, best, kernel, trail);
    check_kernel(instance, best, presolve(kernel, trail, never()), trail);
  }
  CHECK(shrunk > 50);
}

TEST_CASE("presolve keeps a hypergraph's optimum, and greedy prices bound it", "[search]") {
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    CAPTURE(seed);
    const Hypergraph instance = small_hypergraph(seed);
    Trail trail(instance.vertex_count());
    const double best = optimum(instance);
    check_kernel(instance, best, presolve(instance, trail, never()), trail);
    check_branching(instance, instance, best);
  }
}

TEST_CASE("presolve keeps a hitting set's optimum, and folds some", "[search]") {
  int folded = 0;
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    CAPTURE(seed);
    const int size = 4 + seed % 13;
    const Hypergraph instance =
        as_hitting_set(make_instance(seed, size, size + seed % 17, heaviest_for(seed), 3 + seed % 2));
    Trail trail(size);
    const Hypergraph kernel = presolve(instance, trail, never());
    REQUIRE(is_hitting_set(kernel));
    const double best = hitting_optimum(instance);
    REQUIRE(hitting_optimum(kernel) + trail.offset() == best);
    const Selection nothing(kernel.vertex_count());
    REQUIRE(value(instance, trail.lift(nothing)) >= trail.offset());
    REQUIRE(value(instance, trail.lift(best_above(kernel, 0).value_or(nothing))) == best);
    // Only a fold makes a hyperedge larger.
    for (EdgeId edge : kernel.edges()) folded += kernel.members(edge).size() > 3 + seed % 2;
  }
  CHECK(folded > 10);
}

TEST_CASE("a cover by cliques has the graph's edges and no others", "[search]") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Graph graph = as_graph(small_graph(seed, 60));
    Budget budget(Work{1} << 60, never());
    const Graph again = as_graph(cover_edges(graph, budget).value_or(Hypergraph()));
    REQUIRE((again.starts == graph.starts && again.heads == graph.heads && again.weights == graph.weights));
  }
}

TEST_CASE("every local search reaches the optimum of a small instance", "[search]") {
  const auto check = [](const Hypergraph& instance, const auto& problem, auto make) {
    Elite elite(problem);
    const auto heuristic = make(elite);
    const double best = optimum(problem);
    for (int turn = 0; turn < 2000 && elite.weight() < best; ++turn) heuristic->run(10'000);
    REQUIRE(elite.weight() == best);
    REQUIRE(value(instance, elite.selection()) == best);
  };
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    const auto annealing = [&](auto& elite) { return make_annealing(elite, seed, never()); };
    const auto weighting = [&](auto& elite) { return make_weighting(elite, seed); };
    const Hypergraph instance = make_instance(seed, 25, 100, heaviest_for(seed));
    const Graph graph = as_graph(instance);
    check(instance, graph, annealing);
    check(instance, graph, [&](auto& elite) { return make_chain_annealing(elite, seed, never()); });
    check(instance, graph, weighting);
    check(instance, graph, [&](auto& elite) { return make_weighting(elite, instance, seed); });
    check(instance, graph, [&](auto& elite) { return make_tabu(elite, seed); });
    if (is_uniform(graph)) check(instance, graph, [&](auto& elite) { return make_rotation(elite, seed); });
    const Hypergraph hypergraph = make_instance(seed, 14, 30, heaviest_for(seed), 7, 4);
    check(hypergraph, hypergraph, annealing);
    check(hypergraph, hypergraph, weighting);
    const Hypergraph hitting = as_hitting_set(hypergraph);
    check(hitting, hitting, [&](auto& elite) { return make_hitting(elite, seed); });
  }
}

TEST_CASE("a partition into cliques holds each vertex once", "[search]") {
  for (std::uint64_t seed = 0; seed < 200; seed += 5) {
    const Graph graph = as_graph(small_graph(seed, 60));
    std::vector<Vertex> covered;
    for (const auto& clique : partition_into_cliques(graph).value_or(Cliques())) {
      for (Vertex vertex : clique) {
        const auto is_neighbor = [&](Vertex other) {
          return std::ranges::binary_search(graph.neighbors(vertex), other);
        };
        REQUIRE(std::ranges::count_if(clique, is_neighbor) + 1 == std::ssize(clique));
        covered.push_back(vertex);
      }
    }
    std::ranges::sort(covered);
    REQUIRE(covered.size() == graph.vertex_count());
    REQUIRE(std::ranges::adjacent_find(covered) == covered.end());
  }
}

TEST_CASE("slots find the set that is hidden among cliques, however the vertices are numbered", "[search]") {
  constexpr int slots = 20;
  constexpr int width = 12;
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    HypergraphBuilder builder;
    std::vector<VertexId> all(slots * width);
    for (VertexId& vertex : all) vertex = builder.add_vertex(1);
    random.shuffle(all);
    for (int first = 0; first < slots * width; first += width)
      builder.add_edge(std::span(all).subspan(first, width), 1);
    for (int edge = 0; edge < 3800; ++edge) {
      const auto one = random.below(all.size());
      const auto other = random.below(all.size());
      if (one != other && (one % width != 0 || other % width != 0)) builder.add_edge({all[one], all[other]}, 1);
    }
    const Hypergraph instance = builder.build();
    const Graph graph = as_graph(instance);
    const Cliques cliques = partition_into_cliques(graph).value_or(Cliques());
    REQUIRE(cliques.size() == slots);
    Elite elite(graph);
    make_slots(elite, cliques, seed)->run(1'000'000'000);
    REQUIRE(value(instance, elite.selection()) == slots);
  }
}

TEST_CASE("recombination keeps to the quotas and improves on its parents, with any guide", "[search]") {
  const auto check = [](const Hypergraph& instance, const auto& problem, std::uint64_t seed) {
    Random random(seed);
    Elite elite(problem);
    std::vector<VertexId> order = all_vertices(instance);
    for (int parent = 0; parent < 3; ++parent) {
      random.shuffle(order);
      elite.offer_parent(selected(order.size(), take_in_order(instance, order)));
    }
    const double before = elite.weight();
    std::vector<float> guide(order.size());
    for (float& share : guide) share = random.below(3) / 2.0F;
    if (seed % 2 == 0) elite.offer_guide(components(problem).back(), guide);
    const auto recombination = make_recombination(elite, seed, never());
    for (int turn = 0; turn < 3; ++turn) recombination->run(1);
    REQUIRE(elite.weight() > before);
    REQUIRE(value(instance, elite.selection()) == elite.weight());
  };
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    CAPTURE(seed);
    const Hypergraph strong = make_instance(seed, 300, 900, heaviest_for(seed));
    check(strong, as_graph(strong), seed);
    const Hypergraph hypergraph = make_instance(seed, 300, 400, heaviest_for(seed), 6, 3);
    check(hypergraph, hypergraph, seed);
    const Hypergraph hitting = as_hitting_set(hypergraph);
    check(hitting, hitting, seed);
  }
}

TEST_CASE("with unequal weights, constraint weighting keeps up with annealing", "[search]") {
  const Hypergraph instance = make_instance(1, 500, 1200, 100, 6, 5);
  Elite annealed(instance);
  make_annealing(annealed, 1, never())->run(10'000'000);
  Elite weighted(instance);
  make_weighting(weighted, 1)->run(10'000'000);
  CHECK(weighted.weight() > 0.99 * annealed.weight());
}

TEST_CASE("one thread takes the same path in every run, also beside another solve", "[search]") {
  for (const Hypergraph& instance : {make_instance(1, 2000, 2000, 9, 5), make_instance(2, 2000, 2500, 9, 6, 3)}) {
    const auto path = [&] {
      std::vector<std::pair<double, double>> steps;
      std::atomic<bool> interrupt = false;
      Options options = searching_with(1, false);
      options.interrupt = &interrupt;
      options.progress = [&](const Progress& progress) {
        if (!interrupt) steps.emplace_back(progress.objective.value_or(0), progress.bound);
        interrupt = steps.size() >= 10;
      };
      solve(instance, options);
      return steps;
    };
    auto beside = std::async(std::launch::async, path);
    const auto own = path();
    CHECK(own == beside.get());
  }
}

TEST_CASE("search proves the brute-force optimum for every kind of weight", "[search]") {
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    const auto weights = static_cast<Weights>(seed % 5);
    const Hypergraph instance = random_hypergraph(seed, {14, 20, weights, false, seed % 7 == 0, seed % 2 == 0});
    const Result result = solve(instance, searching_with(2));
    REQUIRE(result.status == Status::optimal);
    REQUIRE(result.objective == Approx(optimum(instance)));
  }
}

TEST_CASE("search agrees with the integer program on meshes, which presolve leaves to structions", "[search]") {
  constexpr std::uint32_t side = 12;
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    HypergraphBuilder builder;
    for (std::uint32_t count = 0; count < side * side; ++count) {
      builder.add_vertex(seed % 2 == 0 ? random.between(4, 6) : 1 + random.fraction());
    }
    for (std::uint32_t corner = 0; corner < side * side; ++corner) {
      const auto at = [&](std::uint32_t down, std::uint32_t right) {
        return VertexId((corner / side + down) % side * side + (corner + right) % side);
      };
      const std::uint32_t slant = random.below(2);
      builder.add_edge({at(0, 0), at(0, 1), at(1, slant)}, 1);
      builder.add_edge({at(1, 0), at(1, 1), at(0, 1 - slant)}, 1);
    }
    const Hypergraph mesh = builder.build();
    Options options = searching_with(1);
    const Result found = solve(mesh, options);
    options.algorithm = "exact";
    const Result exact = solve(mesh, options);
    REQUIRE((found.status == Status::optimal && exact.status == Status::optimal));
    REQUIRE(found.objective == Approx(exact.objective));
  }
}

TEST_CASE("search solves a weighted bipartite graph that is too large to branch on", "[search]") {
  Random random(1);
  HypergraphBuilder builder;
  constexpr int half = 3000;
  // The ends of a perfect matching weigh the same, so one side is optimal.
  double side = 0;
  for (int pair = 0; pair < half; ++pair) {
    const int weight = random.between(1, 9);
    builder.add_edge({builder.add_vertex(weight), builder.add_vertex(weight)}, 1);
    side += weight;
  }
  for (int edge = 0; edge < 6 * half; ++edge) {
    builder.add_edge({VertexId(2 * random.below(half)), VertexId(2 * random.below(half) + 1)}, 1);
  }
  const Result result = solve(builder.build(), searching_with(1));
  CHECK(result.status == Status::optimal);
  CHECK(result.objective == side);
}

TEST_CASE("threads change neither the optimum nor, in a repeatable search, the answer", "[search][threads]") {
  for (const Hypergraph& instance :
       {make_instance(1, 120, 1500, 1), make_instance(2, 130, 450, 20), make_instance(3, 110, 70, 9, 6, 3)}) {
    const Result alone = solve(instance, searching_with(1));
    REQUIRE(alone.status == Status::optimal);
    CHECK(solve(instance, searching_with(3)).solution == alone.solution);
    const Result raced = solve(instance, searching_with(3, false));
    CHECK(raced.status == Status::optimal);
    CHECK(raced.objective == alone.objective);
  }
}

TEST_CASE("search ends at the gap limit, and at an interrupt", "[search]") {
  for (const Hypergraph& instance : {make_instance(1, 3000, 12'000, 9), make_instance(2, 3000, 4000, 9, 6, 3)}) {
    Options options = searching_with(2, false);
    options.gap = 0.3;
    const Result close = solve(instance, options);
    CHECK(close.status == Status::feasible);
    CHECK(close.gap() <= 0.3);

    std::atomic<bool> interrupt = false;
    int reports = 0;
    options.gap = 0;
    options.interrupt = &interrupt;
    options.progress = [&](const Progress&) { interrupt = ++reports >= 5; };
    const Result cut_short = solve(instance, options);
    CHECK(cut_short.status == Status::feasible);
    CHECK(cut_short.bound >= close.objective);
    CHECK(close.bound >= cut_short.objective);
  }
}
