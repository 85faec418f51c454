#include "fairset/hypergraph_file.hpp"

#include <unistd.h>

#include <cstdio>
#include <fstream>
#include <random>
#include <set>

#include "fairset/files.hpp"
#include "formats/src/text/sha256.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/catch.hpp"

using namespace fairset;
using namespace fairset::testing;

namespace {

struct Trip {
  HypergraphFile file;
  std::vector<std::string> losses;
};

// Each write is flushed, which on a disk would make thousands of trips take a minute.
std::string scratch_path() {
  const std::string folder = access("/dev/shm", W_OK) == 0 ? "/dev/shm" : P_tmpdir;
  return folder + "/fairset-test-" + std::to_string(getpid());
}

// The format is never named when reading, so every trip tests detection too.
Trip round_trip(const NamedHypergraph& instance, const std::string& extension) {
  const std::string path = scratch_path() + extension;
  Trip trip;
  trip.losses = write_hypergraph(path, instance);
  trip.file = read_hypergraph(path);
  std::remove(path.c_str());
  return trip;
}

using Rule = std::tuple<std::set<std::string>, int, int>;

// The hyperedges that restrict the choice, by the names of their vertices.
std::multiset<Rule> rules_of(const NamedHypergraph& instance) {
  const Hypergraph& graph = instance.graph;
  std::multiset<Rule> rules;
  for (EdgeId edge : graph.edges()) {
    std::set<std::string> names;
    for (VertexId vertex : graph.members(edge)) names.insert(instance.vertex_name(vertex).text);
    const int size = static_cast<int>(names.size());
    if (graph.capacity(edge) >= size && graph.floor(edge) == 0) continue;
    rules.emplace(names, std::min(graph.capacity(edge), size), graph.floor(edge));
  }
  return rules;
}

std::vector<double> weights_of(const Hypergraph& graph) {
  std::vector<double> weights;
  for (VertexId vertex : graph.vertices()) weights.push_back(graph.weight(vertex));
  return weights;
}

Hypergraph random_graph(std::uint64_t seed, bool is_weighted) {
  std::mt19937_64 random(seed);
  HypergraphBuilder builder;
  const std::size_t size = random() % 9;
  const std::size_t density = 1 + random() % 9;
  for (std::size_t one = 0; one < size; ++one) {
    builder.add_vertex(is_weighted ? static_cast<double>(random() % 40) / 4 - 2 : 1);
    for (std::size_t other = 0; other < one; ++other) {
      if (random() % 10 < density) builder.add_edge({VertexId(other), VertexId(one)}, 1);
    }
  }
  return builder.build();
}

}  // namespace

TEST_CASE("a graph survives every format") {
  for (const std::string extension :
       {".hgr", ".gr", ".hs", ".col", ".graph", ".mtx", ".edges", ".csv", ".tsv", ".json", ".graph.gz"}) {
    const bool is_edge_list = extension == ".edges" || extension.ends_with("sv");
    const bool holds_weights = !is_edge_list && extension != ".gr" && extension != ".hs" && extension != ".mtx";
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
      CAPTURE(extension, seed);
      const NamedHypergraph original{random_graph(seed, holds_weights && seed % 2 == 1)};
      const Trip trip = round_trip(original, extension);
      REQUIRE(rules_of(trip.file) == rules_of(original));
      if (!is_edge_list || trip.losses.empty()) REQUIRE(weights_of(trip.file.graph) == weights_of(original.graph));
    }
  }
}

TEST_CASE("a hypergraph survives hMETIS and HIF exactly") {
  for (const std::string extension : {".hgr", ".json"}) {
    for (std::uint64_t seed = 0; seed < 600; ++seed) {
      CAPTURE(extension, seed);
      const NamedHypergraph original{random_hypergraph(seed, {.vertices = 6,
                                                              .weights = static_cast<Weights>(seed % 5),
                                                              .floors = extension == ".json",
                                                              .strong = seed % 3 == 0})};
      const Trip trip = round_trip(original, extension);
      REQUIRE(rules_of(trip.file) == rules_of(original));
      REQUIRE(weights_of(trip.file.graph) == weights_of(original.graph));
    }
  }
}

TEST_CASE("a format keeps the optimum, or warns") {
  for (const std::string extension : {".hgr", ".gr", ".hs", ".col", ".graph", ".mtx", ".edges", ".json"}) {
    std::size_t silent = 0;
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
      CAPTURE(extension, seed);
      const NamedHypergraph original{random_hypergraph(seed, {.vertices = 5,
                                                              .edges = 4,
                                                              .weights = static_cast<Weights>(seed % 2),
                                                              .floors = seed % 3 == 0,
                                                              .nested = seed % 5 == 0,
                                                              .strong = seed % 7 < 3})};
      const Trip trip = round_trip(original, extension);
      if (!trip.losses.empty()) continue;
      ++silent;
      REQUIRE(brute_force(trip.file.graph) == brute_force(original.graph));
    }
    CHECK(silent > 0);
  }
}

TEST_CASE("names that repeat do not merge in HIF", "[formats]") {
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    CAPTURE(seed);
    NamedHypergraph original{random_hypergraph(seed, {.vertices = 6, .floors = true, .nested = seed % 2 == 0})};
    original.vertex_names.assign(original.graph.vertex_count(), {"pair"});
    original.edge_names.assign(original.graph.edge_count(), {"rule #3"});
    const Trip trip = round_trip(original, ".json");
    REQUIRE(trip.file.graph.vertex_count() == original.graph.vertex_count());
    REQUIRE(brute_force(trip.file.graph) == brute_force(original.graph));
  }
}

TEST_CASE("lists in memory follow the rules of a file", "[formats]") {
  HypergraphLists lists{.vertex_count = 3};
  for (const std::size_t vertex : {0, 1, 1, 0, 1, 2}) lists.members.emplace_back(vertex);
  lists.ends = {2, 6};
  CHECK(make_hypergraph(lists, "lists", {.capacity = "weak"}).describe(EdgeId(1)) ==
        "hyperedge 2 (1, 2, 3) holds at most 2");
  CHECK_THROWS_WITH(make_hypergraph(lists, "lists", {.dominating = true}), mentions("needs a plain graph"));
  lists.ends = {2, 4, 6};
  for (const bool is_graph : {false, true}) {
    lists.is_graph = is_graph;
    CHECK(make_hypergraph(lists, "lists").graph.edge_count() == (is_graph ? 2 : 3));
    const HypergraphFile dominating = make_hypergraph(lists, "lists", {.dominating = true});
    CHECK(dominating.dominating);
    CHECK(brute_force(dominating.graph) == 2);
  }
  lists.vertex_count = 2;
  CHECK_THROWS_WITH(make_hypergraph(lists, "lists"), mentions("not a vertex"));
}

TEST_CASE("a source keeps the digest of the bytes first read", "[formats]") {
  const std::string path = scratch_path();
  // A large file is hashed at once, and a small one when asked.
  for (const std::size_t padding : {0, 9'000'000}) {
    const std::string text = "p td 2 1\n1 2\nc" + std::string(padding, ' ');
    write_file(path, text);
    const Source source = read_hypergraph(path).source;
    std::ofstream(path) << "changed";
    Sha256 hash;
    hash.add(text);
    CHECK(source.path == path);
    CHECK(source.sha256() == hash.finish());
  }
  std::remove(path.c_str());
  CHECK_THROWS_WITH(read_hypergraph("/dev/null", {.format = "edgelist"}).source.sha256(), mentions("read again"));
}

TEST_CASE("an hMETIS file of ours is not taken for METIS") {
  // Its lines, 2 4 / 1 3 / 2 4 / 1 3, are also those of a ring in METIS.
  HypergraphBuilder builder;
  for (int vertex = 0; vertex < 4; ++vertex) builder.add_vertex();
  for (std::size_t first : {1, 0, 1, 0}) builder.add_edge({VertexId(first), VertexId(first + 2)}, 1);
  const NamedHypergraph original{builder.build()};
  CHECK(rules_of(round_trip(original, ".hgr").file) == rules_of(original));
}

TEST_CASE("awkward names survive edge lists and HIF") {
  const std::vector<std::string> names = {"source", "target", "New York", "a,b", "x;y", "say \"hi\"", "#1", "%",
                                          "{",      "p",      "e",        "Zoë", "007", "7",          "",   "a|b"};
  for (const std::string extension : {".edges", ".csv", ".tsv", ".json"}) {
    for (std::size_t start = 0; start < names.size(); ++start) {
      CAPTURE(extension, start);
      HypergraphBuilder builder;
      NamedHypergraph original;
      for (std::size_t index = 0; index < names.size(); ++index) {
        original.vertex_names.push_back({names[(start + index) % names.size()]});
        const VertexId vertex = builder.add_vertex();
        if (index > 0) builder.add_edge({VertexId(index - 1), vertex}, 1);
      }
      original.graph = builder.build();
      const Trip trip = round_trip(original, extension);
      CHECK(trip.losses.empty());
      CHECK(rules_of(trip.file) == rules_of(original));
    }
  }
}
