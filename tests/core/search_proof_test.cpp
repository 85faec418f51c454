#include <tuple>

#include "core/src/search/exact/cores.hpp"
#include "core/src/search/exact/gains.hpp"
#include "core/src/search/exact/proofs.hpp"
#include "tests/support/searching.hpp"

using namespace fairset;
using namespace fairset::searching;
using namespace fairset::searching::samples;
using namespace fairset::testing;

namespace {

/// A random formula of three literals to a clause, as an independent set: an edge for each variable, and a triangle for
/// each clause. It has a vertex in each of those just if the formula can be satisfied.
struct Formula {
  Formula(std::uint64_t seed, int variables, int clauses) : variable_count(variables) {
    Random random(seed);
    HypergraphBuilder builder;
    for (int variable = 0; variable < variables; ++variable)
      builder.add_edge({builder.add_vertex(), builder.add_vertex()}, 1);
    for (int clause = 0; clause < clauses; ++clause) {
      const std::array corners{builder.add_vertex(), builder.add_vertex(), builder.add_vertex()};
      for (int corner = 0; corner < 3; ++corner) {
        literals.push_back(random.below(2 * variables));
        builder.add_edge({corners[corner], corners[(corner + 1) % 3]}, 1);
        builder.add_edge({corners[corner], VertexId(literals.back() ^ 1)}, 1);
      }
    }
    graph = builder.build();
  }

  bool can_be_satisfied() const {
    for (unsigned values = 0; values < 1U << variable_count; ++values) {
      const auto holds = [&](std::size_t place) { return (values >> literals[place] / 2 & 1) == literals[place] % 2; };
      std::size_t place = 0;
      while (place < literals.size() && (holds(place) || holds(place + 1) || holds(place + 2))) place += 3;
      if (place == literals.size()) return true;
    }
    return false;
  }

  int variable_count;
  std::vector<unsigned> literals;
  Hypergraph graph;
};

/// Runs a method until it has nothing left to do.
void exhaust(Heuristic& heuristic) {
  for (int turn = 0; turn < 100'000 && heuristic.is_ready(); ++turn) heuristic.run(100'000);
  REQUIRE_FALSE(heuristic.is_ready());
}

}  // namespace

TEST_CASE("branching on bits finds the optimum exactly when it is above the floor", "[search]") {
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    const Hypergraph instance = small_graph(seed, 32);
    check_branching(instance, as_graph(instance), optimum(as_graph(instance)));
  }
}

TEST_CASE("branching with reductions agrees with branching on bits", "[search]") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const Hypergraph instance = make_instance(seed, 80, 200 + 3 * seed, heaviest_for(seed));
    const Graph graph = as_graph(instance);
    Budget budget(Work{1} << 60, never());
    Tree tree{budget, never()};
    check_branching(instance, graph, value(instance, branch_on_bits(graph, 0, tree).value_or(Selection(80))));
  }
}

TEST_CASE("branching on a sparse graph finds the optimum exactly when it is above the floor", "[search]") {
  const auto best_sparse = [](const Graph& graph, double floor) {
    Budget budget(Work{1} << 60, never());
    Tree tree{budget, never()};
    return branch_on_sparse(graph, floor, tree);
  };
  for (std::uint64_t seed = 0; seed < 420; ++seed) {
    CAPTURE(seed);
    // Enumeration for the small ones, and the other search for those that take several words.
    const bool is_small = seed < 400;
    const int size = is_small ? 4 + seed % 28 : 70 + 3 * (seed - 400);
    const Hypergraph instance =
        make_instance(seed, size, size * (is_small ? 1 + seed % 5 : 2), 1, seed % 11 == 0 ? 10 : 3);
    Graph graph = as_graph(instance);
    for (double& weight : graph.weights) weight = 3;
    Budget budget(Work{1} << 60, never());
    Tree tree{budget, never()};
    const Selection nothing(size);
    const double best = is_small ? optimum(graph) : weight_of(graph, branch_on_bits(graph, 0, tree).value_or(nothing));
    REQUIRE_FALSE(best_sparse(graph, best));
    for (const double floor : {-5.0, best - 1})
      REQUIRE(3 * value(instance, best_sparse(graph, floor).value_or(nothing)) == best);
  }
}

TEST_CASE("the search for small covers finds the optimum exactly when it is above the floor", "[search]") {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const int size = random.between(3, 22);
    HypergraphBuilder builder;
    for (int vertex = 0; vertex < size; ++vertex) builder.add_vertex(random.between(1, heaviest_for(seed)));
    // Some fill their last word exactly.
    for (int edge = seed % 4 == 0 ? 128 : random.between(1, 200); edge > 0; --edge) {
      std::vector<VertexId> members{VertexId(random.below(size))};
      for (int vertex = 0; vertex < size; ++vertex) {
        if (VertexId(vertex) != members[0] && random.below(10) < 3 + seed % 3) members.emplace_back(vertex);
      }
      builder.add_edge(members, std::ssize(members) - 1);
    }
    const Hypergraph instance = builder.build();
    const auto best_cover = [&](double floor) {
      Budget budget(Work{1} << 60, never());
      Tree tree{budget, never()};
      return branch_on_cover(instance, floor, tree);
    };
    const double best = hitting_optimum(instance);
    REQUIRE_FALSE(best_cover(best));
    for (const double floor : {-1.0, best - 1}) {
      const auto found = best_cover(floor);
      REQUIRE((found && value(instance, *found) == best));
    }
  }
}

TEST_CASE("the fastest kernels give what the portable ones give", "[search]") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const std::size_t count = random.between(1, 40);
    const std::size_t stride = count + set_padding;
    std::vector<Word> open(seed % 10 == 0 ? 70 : random.between(1, 5));
    std::vector<Word> table(open.size() * stride);
    for (Word& word : open) word = std::array{Word{0}, ~Word{0}, random.bits()}[seed % 20 == 0 ? 1 : random.below(3)];
    for (Word& word : table) word = seed % 20 == 0 ? ~Word{0} : random.bits();
    std::vector<std::uint32_t> picked(count);
    for (std::uint32_t& set : picked) set = random.below(count);
    std::size_t columns = 0;
    for (Word word : open) columns += std::popcount(word);

    const auto results = [&](const GainKernels& kernels) {
      std::vector<std::uint32_t> gains(stride);
      const std::uint32_t most = kernels.count({table.data(), stride}, count, open, gains.data());
      std::vector<std::int32_t> scores(stride);
      const auto least = static_cast<std::int32_t>(gains[0]);
      kernels.score(scores.data(), gains.data(), count, {0, least - 3, 5});
      const std::size_t top = kernels.score(scores.data(), gains.data(), count, {5 * least, 0, 2});
      gains.resize(count);
      scores.resize(count);
      std::vector<Word> squeezed((words_for(columns) + 1) * stride);
      kernels.squeeze({table.data(), stride}, picked, open, squeezed.data(), stride);
      return std::tuple(most, top, gains, scores, squeezed);
    };
    REQUIRE((results(fastest_kernels()) == results(portable_kernels())));
  }
}

TEST_CASE("core-guided search ends at the optimum with weights, capacities and floors, and no bound is below it",
          "[search]") {
  constexpr double none = -std::numeric_limits<double>::infinity();
  int infeasible = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Hypergraph plain = make_instance(seed, random.between(3, 12), random.between(1, 24), heaviest_for(seed),
                                           2 + seed % 6, 1 + seed % 4);
    HypergraphBuilder builder;
    for (VertexId vertex : plain.vertices())
      builder.add_vertex(plain.weight(vertex) + (seed % 7 == 0 && vertex % 3 == 0 ? 0x1p48 : 0));
    for (EdgeId edge : plain.edges()) {
      const bool has_floor = seed % 3 == 0 && random.below(3) == 0;
      builder.add_edge(plain.members(edge), plain.capacity(edge),
                       has_floor ? random.between(1, plain.capacity(edge)) : 0);
    }
    const Hypergraph instance = builder.build();
    const double best = brute_force(instance).value_or(none);
    infeasible += best == none;
    // What it is told of other solutions makes wishes hard.
    const double told = std::array{none, best - 1, best - 3, best}[seed / 5 % 4];
    CoreSearch search(instance, seed, never());
    double found = none;
    while (!search.is_finished()) {
      search.run(1, told);
      REQUIRE(search.bound() >= best);
      if (const auto solution = search.take_solution()) found = value(instance, *solution);
    }
    REQUIRE(search.bound() == best);
    if (told < best) REQUIRE(found == best);
  }
  CHECK(infeasible > 5);
}

TEST_CASE("core-guided search proves each component of a graph or a hitting set", "[search]") {
  const auto check = [](const Hypergraph& instance, const auto& problem) {
    Elite elite(problem);
    std::vector<Component<std::decay_t<decltype(problem)>>> parts;
    for (auto& vertices : components(problem)) parts.emplace_back(elite, std::move(vertices));
    exhaust(*make_core_guided(std::span(parts), 0, never()));
    for (const auto& part : parts) REQUIRE(part.bound() == part.weight());
    Options options = searching_with(1);
    options.algorithm = "exact";
    REQUIRE(value(instance, elite.selection()) == solve(instance, options).objective);
  };
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    const Hypergraph strong = make_instance(seed, 60, 70, heaviest_for(seed), 3);
    check(strong, as_graph(strong));
    const Hypergraph hitting = as_hitting_set(make_instance(seed, 60, 90, heaviest_for(seed), 4));
    check(hitting, hitting);
  }
}

TEST_CASE("the tight question finds a vertex in each clique of a partition, or lowers the bound", "[search]") {
  int satisfied = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const Formula formula(seed, 10, 46);
    Incumbent incumbent(formula.graph, searching_with(1), never());
    exhaust(*make_tight_question(incumbent, formula.graph, 1));
    const bool is_satisfiable = formula.can_be_satisfied();
    satisfied += is_satisfiable;
    REQUIRE(incumbent.bound() == (is_satisfiable ? 56 : 55));
    REQUIRE(incumbent.proven() == is_satisfiable);
  }
  CHECK((satisfied > 5 && satisfied < 35));
}

TEST_CASE("the tight question's bound holds for any weights and capacities", "[search]") {
  int proven = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    const Hypergraph instance = seed % 2 == 0 ? small_hypergraph(seed) : small_graph(seed, 12);
    Incumbent incumbent(instance, searching_with(1), never());
    exhaust(*make_tight_question(incumbent, instance, 1));
    REQUIRE(incumbent.bound() >= optimum(instance));
    REQUIRE(incumbent.proven() == incumbent.has_solution());
    proven += incumbent.proven();
  }
  CHECK((proven > 50 && proven < 350));
}
