#include "fairset/generate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/src/support/limits.hpp"
#include "core/src/support/random.hpp"
#include "formats/src/hypergraph/listing.hpp"

namespace fairset {
namespace {

std::vector<std::uint32_t> numbers_below(std::uint32_t count) {
  std::vector<std::uint32_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

// Moves a uniform sample to the front.
std::span<const std::uint32_t> draw(std::vector<std::uint32_t>& pool, std::uint32_t count, Random& random) {
  for (std::uint32_t index = 0; index < count; ++index) {
    std::swap(pool[index], pool[index + random.below(pool.size() - index)]);
  }
  return {pool.data(), count};
}

}  // namespace

NamedHypergraph generate_random(const RandomShape& shape, const std::string& capacity, std::uint64_t seed) {
  const std::uint32_t max_size = std::min(shape.max_size, shape.vertices);
  if (shape.edges > 0 && shape.min_size > max_size) {
    throw InputError(fmt::format("--min-size {} is above --max-size or --vertices; lower it", shape.min_size));
  }
  if (0.5 * shape.edges * (shape.min_size + max_size) > limits::incidences) {
    throw InputError(
        fmt::format("that makes more than {} incidences; lower --edges or --max-size", limits::incidences));
  }
  Random random(seed);
  Listing listing;
  listing.vertex_count = shape.vertices;
  std::vector<std::uint32_t> pool = numbers_below(shape.vertices);
  for (std::uint32_t edge = 0; edge < shape.edges; ++edge) {
    for (std::uint32_t vertex : draw(pool, random.between(shape.min_size, max_size), random)) {
      listing.members.emplace_back(vertex);
    }
    listing.end_hyperedge();
  }
  listing.weights.resize(shape.vertices);
  for (double& weight : listing.weights) weight = 1 + random.below(shape.max_weight);
  return {build_hypergraph(std::move(listing), "the random hypergraph", {.capacity = capacity}).graph};
}

PlantedGraph generate_planted(std::uint32_t optimum, std::uint64_t seed) {
  constexpr double exponent = 0.8;
  constexpr double tightness = 0.25;  // the share of the pairs between two cliques that one round joins
  const auto size = static_cast<std::uint32_t>(std::lround(std::pow(optimum, exponent)));
  const long rounds = std::lround(-exponent / std::log(1 - tightness) * optimum * std::log(optimum));
  Random random(seed);
  std::vector<std::uint32_t> labels = numbers_below(optimum * size);
  random.shuffle(labels);
  const auto member = [&](std::uint32_t clique, std::uint32_t place) {
    return VertexId(labels[clique * size + place]);
  };

  PlantedGraph planted;
  Listing listing;
  listing.vertex_count = labels.size();
  for (std::uint32_t clique = 0; clique < optimum; ++clique) {
    planted.solution.push_back(member(clique, size - 1));
    for (std::uint32_t one = 0; one < size; ++one) {
      for (std::uint32_t other = 0; other < one; ++other) {
        listing.pairs.push_back({member(clique, one), member(clique, other)});
      }
    }
  }
  std::vector<std::uint32_t> cliques = numbers_below(optimum);
  std::vector<std::uint32_t> allowed = numbers_below(size * size - 1);  // all but the pair of the last places
  for (long round = 0; round < rounds; ++round) {
    const auto ends = draw(cliques, 2, random);
    for (std::uint32_t places : draw(allowed, std::lround(tightness * size * size), random)) {
      listing.pairs.push_back({member(ends[0], places / size), member(ends[1], places % size)});
    }
  }
  make_distinct(listing.pairs);
  planted.graph = build_hypergraph(std::move(listing), "the planted graph", {}).graph;
  std::ranges::sort(planted.solution);
  return planted;
}

}  // namespace fairset
